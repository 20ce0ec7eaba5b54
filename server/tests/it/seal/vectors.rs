//! The hashing and the proofs, against the vectors of transparency-dev/merkle.

use std::path::Path;

use carecircle::audit::seal::Frontier;
use data_encoding::HEXLOWER;
use serde_json::Value;
use tlog_tiles::{Hash, check_record, check_tree, record_hash};

use crate::support::public_data;

/// The leaves of the tree that the vectors are about.
const LEAVES: [&str; 8] = [
    "",
    "00",
    "10",
    "2021",
    "3031",
    "40414243",
    "5051525354555657",
    "606162636465666768696a6b6c6d6e6f",
];

fn vectors(folder: &Path) -> Vec<Value> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let read = |path: &Path| serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    paths.flat_map(|path| if path.is_dir() { vectors(&path) } else { vec![read(&path)] }).collect()
}

fn hash(value: &Value) -> Option<Hash> {
    Hash::parse_hash(value.as_str()?).ok()
}

fn proof(vector: &Value) -> Option<Vec<Hash>> {
    vector["proof"].as_array().into_iter().flatten().map(hash).collect()
}

fn root_of_first(leaves: &Value) -> Option<Hash> {
    let mut frontier = Frontier::default();
    for leaf in &LEAVES[..leaves.as_u64()? as usize] {
        frontier.push(record_hash(&HEXLOWER.decode(leaf.as_bytes()).unwrap()));
    }
    Some(frontier.root())
}

#[test]
fn inclusion() {
    let Some(folder) = public_data("merkle/inclusion") else { return };
    let vectors = vectors(&folder);
    assert!(vectors.len() > 90);
    for v in &vectors {
        let check = || {
            let (size, index) = (v["treeSize"].as_u64()?, v["leafIdx"].as_u64()?);
            check_record(&proof(v)?, size, hash(&v["root"])?, index, hash(&v["leafHash"])?).ok()
        };
        assert_eq!(v["wantErr"], check().is_none(), "{v}");
        if v["desc"] == "happy path" {
            assert_eq!(root_of_first(&v["treeSize"]), hash(&v["root"]), "{v}");
        }
    }
}

#[test]
fn consistency() {
    let Some(folder) = public_data("merkle/consistency") else { return };
    let vectors = vectors(&folder);
    assert!(vectors.len() > 90);
    // Where a root does not matter, the vectors put a phrase in its place.
    let root = |value: &Value| hash(value).or(Some(record_hash(value.as_str()?.as_bytes())));
    for v in &vectors {
        let check = || {
            let (old, new) = (v["size1"].as_u64()?, v["size2"].as_u64()?);
            check_tree(&proof(v)?, new, root(&v["root2"])?, old, root(&v["root1"])?).ok()
        };
        assert_eq!(v["wantErr"], check().is_none(), "{v}");
        if v["desc"] == "happy path" {
            assert_eq!(root_of_first(&v["size1"]), hash(&v["root1"]), "{v}");
            assert_eq!(root_of_first(&v["size2"]), hash(&v["root2"]), "{v}");
        }
    }
}
