//! The RFC 6962 tree as it is stored: each leaf's row holds the hashes that the leaf completes.
//! `tlog_tiles` does the hashing and the proofs.

use std::{cell::RefCell, collections::HashMap, sync::LazyLock};

use sqlx::FromRow;
use tlog_tiles::{EMPTY_HASH, Hash, HashReader, node_hash, split_stored_hash_index};

use super::Checkpoint;
use crate::{
    audit::EventId,
    db::{Conn, Json, Sql, packed::Packed},
};

/// A row of `audit_leaves`.
#[derive(Debug, Clone, FromRow)]
pub(super) struct Sealed {
    #[sqlx(try_from = "i64")]
    pub leaf_index: u64,
    pub event_id: EventId,
    pub salt: String,
    pub hashes: String,
}

impl Sealed {
    pub fn new(leaf_index: u64, event_id: EventId, salt: String, hashes: &[Hash]) -> Self {
        let hashes = hashes.iter().map(Hash::to_string).collect::<Vec<_>>().join(" ");
        Self { leaf_index, event_id, salt, hashes }
    }

    /// The hash of the subtree of this height that ends here. Height 0 is the leaf.
    pub fn hash(&self, height: usize) -> Option<Hash> {
        Hash::parse_hash(self.hashes.split(' ').nth(height)?).ok()
    }

    pub async fn at(conn: &mut Conn, leaf_index: u64) -> sqlx::Result<Option<Self>> {
        let query = sqlx::query_as("SELECT * FROM audit_leaves WHERE leaf_index = $1");
        query.bind(leaf_index.cast_signed()).fetch_optional(conn).await
    }

    pub async fn insert(conn: &mut Conn, leaves: Vec<Self>) -> sqlx::Result<()> {
        static INSERT: LazyLock<Packed> = LazyLock::new(|| {
            Packed::new(
                "INSERT INTO audit_leaves (leaf_index, event_id, salt, hashes)
                 SELECT CAST(value ->> 0 AS BIGINT), CAST(value ->> 1 AS BIGINT), value ->> 2,
                     value ->> 3
                 FROM jsonb_array_elements($1::jsonb)",
            )
        });
        let rows: Vec<_> =
            leaves.iter().map(|it| (it.leaf_index, it.event_id, &it.salt, &it.hashes)).collect();
        sqlx::query(INSERT.on(conn)).bind(Json(rows)).execute(conn).await.map(drop)
    }
}

/// The right-hand edge of a tree. At most 64 hashes are all that it takes to go on from there.
#[derive(Debug, Clone, Default)]
pub struct Frontier {
    size: u64,
    /// The roots of the complete subtrees, largest first.
    peaks: Vec<Hash>,
}

impl Frontier {
    pub fn size(&self) -> u64 {
        self.size
    }

    /// Adds a leaf. Returns its hash, and then that of each subtree which it completes.
    pub fn push(&mut self, leaf: Hash) -> Vec<Hash> {
        let kept = self.peaks.len() - self.size.trailing_ones() as usize;
        let (mut top, mut completed) = (leaf, vec![leaf]);
        for left in self.peaks.drain(kept..).rev() {
            top = node_hash(left, top);
            completed.push(top);
        }
        self.peaks.push(top);
        self.size += 1;
        completed
    }

    pub fn root(&self) -> Hash {
        let peaks = self.peaks.iter().rev().copied();
        peaks.reduce(|right, left| node_hash(left, right)).unwrap_or(EMPTY_HASH)
    }

    /// `None` unless the stored hashes lead to the root that was signed.
    pub(super) async fn load(conn: &mut Conn, signed: &Checkpoint) -> sqlx::Result<Option<Self>> {
        let indexes = tlog_tiles::sub_tree_index(0, signed.size, Vec::new());
        let peaks = compute(conn, |stored| stored.read_hashes(&indexes)).await?;
        let frontier = peaks.map(|peaks| Self { size: signed.size, peaks });
        Ok(frontier.filter(|frontier| frontier.root() == signed.root))
    }
}

pub(super) async fn prove_inclusion(
    conn: &mut Conn,
    leaf_index: u64,
    checkpoint: &Checkpoint,
) -> sqlx::Result<Option<Vec<Hash>>> {
    compute(conn, |stored| tlog_tiles::prove_record(checkpoint.size, leaf_index, stored)).await
}

/// Whether the stored hashes prove that `new` only adds to `old`.
pub(super) async fn extends(
    conn: &mut Conn,
    old: &Checkpoint,
    new: &Checkpoint,
) -> sqlx::Result<bool> {
    if old.complete_to > new.complete_to {
        return Ok(false);
    }
    if old.size == 0 || old == new {
        return Ok(true);
    }
    let proof = compute(conn, |stored| tlog_tiles::prove_tree(new.size, old.size, stored)).await?;
    Ok(proof.is_some_and(|proof| {
        tlog_tiles::check_tree(&proof, new.size, new.root, old.size, old.root).is_ok()
    }))
}

/// Stored hashes by the index that `tlog_tiles` gives them. It notes what it is asked for.
#[derive(Default)]
struct Fetched {
    hashes: HashMap<u64, Hash>,
    asked: RefCell<Vec<u64>>,
}

impl HashReader for Fetched {
    fn read_hashes(&self, indexes: &[u64]) -> Result<Vec<Hash>, tlog_tiles::Error> {
        self.asked.borrow_mut().extend(indexes);
        let hashes = indexes.iter().map(|index| self.hashes.get(index).copied());
        hashes.collect::<Option<_>>().ok_or(tlog_tiles::Error::IndexesNotInTree)
    }
}

/// `tlog_tiles` cannot wait for a database, so `work` runs twice: once to learn which hashes it
/// needs, and once with them. `None` where one is missing.
async fn compute<T>(
    conn: &mut Conn,
    work: impl Fn(&Fetched) -> Result<T, tlog_tiles::Error>,
) -> sqlx::Result<Option<T>> {
    let mut fetched = Fetched::default();
    _ = work(&fetched);
    let asked = fetched.asked.take().into_iter().map(|index| {
        let (height, nth) = split_stored_hash_index(index);
        (index, height, ((nth + 1) << height) - 1)
    });
    let asked: Vec<_> = asked.collect();
    let last_leaves = asked.iter().map(|(_, _, last)| last.cast_signed());
    let query = Sql::new("SELECT * FROM audit_leaves WHERE leaf_index").one_of(last_leaves);
    let leaves: Vec<Sealed> = query.all(conn).await?;
    for (index, height, last) in asked {
        let leaf = leaves.iter().find(|leaf| leaf.leaf_index == last);
        let hash = leaf.and_then(|leaf| leaf.hash(height.into()));
        fetched.hashes.extend(hash.map(|hash| (index, hash)));
    }
    Ok(work(&fetched).ok())
}
