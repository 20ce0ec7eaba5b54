//! The lines of a backup. Each is JSON, and the last holds the hash of all before it.

use std::io::{BufRead, Read, Write};

use data_encoding::HEXLOWER;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Error, Result};

pub const FORMAT: &str = "carecircle-backup-1";
/// Far above the largest row. It keeps a wrong file from being read into memory whole.
const LONGEST_LINE: u64 = 256 * 1024 * 1024;

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Line {
    Backup {
        format: String,
        version: String,
        at: String,
        migrations: Vec<i64>,
    },
    File {
        name: String,
        base64: String,
    },
    Table {
        name: String,
        columns: Vec<String>,
    },
    End {
        sha256: String,
    },
    /// Of the table last named.
    #[serde(untagged)]
    Row(Vec<Cell>),
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Cell {
    Null,
    Integer(i64),
    Real(f64),
    Text(String),
    Blob { base64: String },
}

pub struct Writer<W> {
    out: W,
    hash: Sha256,
}

impl<W: Write> Writer<W> {
    pub fn new(out: W) -> Self {
        Self { out, hash: Sha256::new() }
    }

    pub fn put(&mut self, line: &Line) -> Result<()> {
        let mut bytes = serde_json::to_vec(line).map_err(|error| Error::Stream(error.into()))?;
        bytes.push(b'\n');
        self.hash.update(&bytes);
        self.out.write_all(&bytes).map_err(Error::Stream)
    }

    pub fn finish(mut self) -> Result<()> {
        self.put(&Line::End { sha256: HEXLOWER.encode(&self.hash.clone().finalize()) })?;
        self.out.flush().map_err(Error::Stream)
    }
}

pub struct Reader<R> {
    from: R,
    hash: Sha256,
    line: u64,
}

impl<R: BufRead> Reader<R> {
    pub fn new(from: R) -> Self {
        Self { from, hash: Sha256::new(), line: 0 }
    }

    /// `None` at the end, and only if everything before it is as it was written.
    pub fn next_line(&mut self) -> Result<Option<Line>> {
        let mut bytes = Vec::new();
        (&mut self.from).take(LONGEST_LINE).read_until(b'\n', &mut bytes).map_err(Error::Stream)?;
        self.line += 1;
        match serde_json::from_slice(&bytes) {
            Ok(Line::End { sha256 }) => self.check_end(&sha256).map(|()| None),
            Ok(line) => {
                self.hash.update(&bytes);
                Ok(Some(line))
            }
            Err(_) if self.line == 1 => Err(Error::NotABackup),
            Err(_) if !bytes.ends_with(b"\n") => Err(self.damaged("the backup is cut short")),
            // Not the parser's words, which can quote a patient's record.
            Err(_) => Err(self.damaged("this line is damaged")),
        }
    }

    fn check_end(&mut self, sha256: &str) -> Result<()> {
        if sha256 != HEXLOWER.encode(&self.hash.clone().finalize()) {
            let cause = "the checksum is wrong, so the backup has been changed, if only in its line endings";
            return Err(self.damaged(cause));
        }
        if !self.from.fill_buf().map_err(Error::Stream)?.is_empty() {
            return Err(self.damaged("something follows the end of the backup"));
        }
        Ok(())
    }

    pub fn damaged(&self, cause: impl ToString) -> Error {
        Error::Damaged { line: self.line, cause: cause.to_string() }
    }
}
