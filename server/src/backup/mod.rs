//! A whole installation as one stream, which either database can write and either can take in.
//! `docs/backups.md` gives the format.

mod format;
mod keys;
mod reading;
mod writing;

use std::{io, path::PathBuf};

pub use reading::restore;
use serde::Serialize;
pub use writing::write;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("this is not a CareCircle backup. If it is compressed or encrypted, undo that first")]
    NotABackup,
    #[error(
        "it was made by CareCircle {0}, which is newer than this; restore it with that version"
    )]
    Newer(String),
    #[error("line {line}: {cause}")]
    Damaged { line: u64, cause: String },
    #[error("the database is not empty, and nothing is overwritten; give a new one")]
    DatabaseInUse,
    #[error("{} exists, and nothing is overwritten; give a new data folder", .0.display())]
    FolderInUse(PathBuf),
    #[error("the database holds no hospital; check --data and --database-url")]
    NothingThere,
    #[error("{}: {cause}", path.display())]
    File { path: PathBuf, cause: io::Error },
    #[error("{0}")]
    Stream(io::Error),
    #[error("the database failed: {0}")]
    Database(sqlx::Error),
}

impl From<sqlx::Error> for Error {
    fn from(error: sqlx::Error) -> Self {
        Self::Database(error)
    }
}

/// What a backup holds.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
pub struct Contents {
    pub tables: u64,
    pub rows: u64,
    pub files: Vec<String>,
}
