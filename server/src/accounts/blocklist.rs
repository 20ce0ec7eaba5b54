//! Passwords that are known to have leaked, from lists that the operator loads.

use std::io::{self, BufRead, Read};

use itertools::Itertools;

use super::{passwords::SHORTEST, secrets};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result},
    audit::{Action, Event},
    db::Conn,
    domain::limit,
};

/// Passwords to a transaction, so that a long list never holds the portal up for long.
const BATCH: usize = 2_000;
/// No password is longer, in any script.
const LONGEST_LINE: u64 = 4 * limit::PASSWORD as u64 + 2;

fn stored(password: &str) -> String {
    secrets::hash(password.trim().to_lowercase())
}

pub(super) async fn holds(conn: &mut Conn, password: &str) -> sqlx::Result<bool> {
    let query = sqlx::query("SELECT password_hash FROM blocked_passwords WHERE password_hash = $1");
    Ok(query.bind(stored(password)).fetch_optional(conn).await?.is_some())
}

/// Adds a list with one password to a line, and returns how many were new. Those that are too
/// short to be chosen anyway are left out.
pub async fn add(hospital: &Hospital, caller: &Caller, list: impl BufRead) -> Result<u64> {
    let (mut added, mut passwords) = (0, passwords_in(list));
    loop {
        let batch: Vec<String> = passwords.by_ref().take(BATCH).try_collect()?;
        let event = Event::new(Action::BlockPasswords).detail(batch.len());
        let mut work = Gate::open(hospital, caller, event).await?.admit_administrator().await?;
        for password in &batch {
            let insert = sqlx::query(
                "INSERT INTO blocked_passwords (password_hash) VALUES ($1) ON CONFLICT DO NOTHING",
            );
            added += insert.bind(stored(password)).execute(work.db()).await?.rows_affected();
        }
        work.commit().await?;
        if batch.len() < BATCH {
            return Ok(added);
        }
    }
}

/// Leaked lists mix encodings from line to line. What is not UTF-8 is read as Windows-1252.
fn passwords_in(mut list: impl BufRead) -> impl Iterator<Item = Result<String>> {
    let mut next_line = move || -> io::Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        let length = list.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line)?;
        if length as u64 == LONGEST_LINE && !line.ends_with(b"\n") {
            list.skip_until(b'\n')?;
            line.clear();
        }
        Ok((length > 0).then_some(line))
    };
    let lines = std::iter::from_fn(move || next_line().map_err(Error::internal).transpose());
    let decoded = lines.enumerate().map(|(index, line)| {
        let line = line?;
        let content = line.trim_ascii_end();
        if index == 0 && (content.contains(&0) || content.contains(&b'\r')) {
            return Err(Error::invalid("file", "Save the list as UTF-8, one password to a line"));
        }
        let text = String::from_utf8(line).unwrap_or_else(|error| {
            encoding_rs::WINDOWS_1252.decode(error.as_bytes()).0.into_owned()
        });
        Ok(text.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']).to_owned())
    });
    decoded.filter_ok(|password| password.chars().count() >= SHORTEST)
}
