//! Sealing the log, so that a change to it shows. `docs/audit.md` gives the formats.
//!
//! Requests only insert events. A [`Sealer`] follows them, makes each a leaf of an RFC 6962 tree,
//! and signs a checkpoint of the tree with a key that the database never sees.

pub mod activity;
mod backlog;
mod checkpoint;
mod fault;
mod folder;
mod leaf;
mod note;
mod receipt;
mod sealer;
mod tree;
mod verify;

use std::path::PathBuf;

pub use checkpoint::Checkpoint;
pub use fault::{Fault, Source};
pub use note::{Note, PublicKey};
pub use receipt::{Receipt, Unproven};
pub use sealer::{Sealer, Standing};
pub use tree::Frontier;
pub use verify::{Evidence, Verification};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "{}: the audit log's key is missing. Restore it, or copy it from another node's data folder",
        .0.display()
    )]
    NoKey(PathBuf),
    #[error(
        "{}: this key did not sign {}. Either it is another log's key, or the checkpoint is forged",
        .0.display(), .1
    )]
    WrongKey(PathBuf, Source),
    #[error(
        "the audit log does not continue from {0}. It has been altered, restored from a backup, \
         or is not the log of this data folder. Run `carecircle audit verify`"
    )]
    Inconsistent(Source),
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: String },
    #[error("the database failed: {0}")]
    Database(sqlx::Error),
    #[error("no random numbers are to be had: {0}")]
    Random(getrandom::Error),
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        Self::Database(error)
    }
}

fn random<const N: usize>() -> Result<[u8; N]> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).map_err(Error::Random)?;
    Ok(bytes)
}
