//! Where a database is.

use std::{fmt, io, path::PathBuf};

use sqlx::Connection;

use super::{Conn, WAIT_FOR_POSTGRES};

#[derive(Clone)]
pub enum Location {
    Sqlite(PathBuf),
    Postgres(String),
}

impl Location {
    /// One connection, outside any pool, to the database as it is: nothing is migrated.
    pub async fn connect(&self) -> sqlx::Result<Conn> {
        sqlx::any::install_default_drivers();
        let connected = tokio::time::timeout(WAIT_FOR_POSTGRES, Conn::connect(&self.url())).await;
        connected.map_err(io::Error::from)?
    }

    pub(super) fn url(&self) -> String {
        match self {
            Self::Sqlite(file) => {
                format!("sqlite:{}?mode=rwc", percent_encoded(&file.to_string_lossy()))
            }
            Self::Postgres(url) => url.clone(),
        }
    }
}

/// Never the URL, which can hold a password.
impl fmt::Display for Location {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sqlite(file) => fmt::Display::fmt(&file.display(), out),
            Self::Postgres(_) => out.write_str("PostgreSQL"),
        }
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// sqlx takes the file's path as part of a URL, where `?`, `#` and `%` would mean something else.
fn percent_encoded(path: &str) -> String {
    let encode = |byte: u8| match byte {
        b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    path.bytes().map(encode).collect()
}
