//! What the tests are built from.

pub mod command;
mod statements;
mod world;

pub use statements::count_statements;
pub use world::{SEED, World};

use std::path::{Path, PathBuf};

pub fn database_url() -> Option<String> {
    std::env::var("CARECIRCLE_TEST_DATABASE_URL").ok().filter(|url| !url.is_empty())
}

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// A folder of public test data, which is not part of the repository. Without it the test is
/// skipped, except in CI.
pub fn public_data(folder: &str) -> Option<PathBuf> {
    let root = std::env::var_os("CARECIRCLE_TEST_DATA")
        .map_or(repository().join("../shared/data"), PathBuf::from);
    let path = root.join(folder);
    if path.exists() {
        return Some(path);
    }
    assert!(std::env::var("CI").as_deref() != Ok("true"), "{} is missing", path.display());
    announce(&format!("SKIPPED: {} is missing; set CARECIRCLE_TEST_DATA", path.display()));
    None
}

/// Straight to the stream, because the test runner hides what a passing test prints.
pub fn announce(note: &str) {
    std::io::Write::write_all(&mut std::io::stderr(), format!("{note}\n").as_bytes()).unwrap();
}
