//! Lists of staff and shifts, from spreadsheets as people really save them. A list is imported
//! whole or not at all, and every faulty row is named.

mod grid;
pub mod shifts;
pub mod staff;
mod table;
mod text;
mod workbook;

use std::fmt;

use encoding_rs::Encoding;
use serde::Serialize;

use crate::{
    access::{self, Work, directory},
    accounts::account::Login,
    domain::{Email, NotAnEmail, Problems, Staff, one_line},
};

/// In bytes.
pub const LARGEST_FILE: u64 = 5_000_000;

const EMAIL_HEADINGS: &str = "email emailaddress mail mailaddress emailid workemail emailwork \
    workemailaddress staffemail useremail";

/// CSV, TSV or xlsx. The content says which, never the file's name.
#[derive(Debug, Clone)]
pub struct File {
    pub bytes: Vec<u8>,
    /// For text that is not Unicode. Without it the code page is guessed, with a note.
    pub encoding: Option<&'static Encoding>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Judges every row just the same, and keeps nothing.
    Preview,
    Import,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Fault {
    /// As an editor numbers it. `None` for the file as a whole.
    pub row: Option<usize>,
    pub message: String,
}

impl Fault {
    fn of_file(message: impl Into<String>) -> Self {
        Self { row: None, message: message.into() }
    }

    fn of_row(row: usize, message: impl Into<String>) -> Self {
        Self { row: Some(row), message: message.into() }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.row {
            Some(row) => write!(f, "row {row}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// In the order of the file.
    #[error("the list has faults, so nothing was imported")]
    Faulty(Vec<Fault>),
    #[error(transparent)]
    Access(#[from] access::Error),
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::Faulty(vec![fault])
    }
}

/// What has become of the rows so far.
struct Verdicts<T> {
    sound: Vec<(usize, T)>,
    faults: Vec<Fault>,
}

impl<T> Verdicts<T> {
    fn new() -> Self {
        Self { sound: Vec::new(), faults: Vec::new() }
    }

    /// Invalid input is the row's fault. Any other error ends the import.
    fn add(&mut self, row: usize, verdict: access::Result<T>) -> Result<()> {
        match verdict {
            Ok(value) => self.sound.push((row, value)),
            Err(access::Error::Invalid(problems)) => {
                let sentences: Vec<&str> =
                    problems.iter().map(|problem| &*problem.message).collect();
                self.faults.push(Fault::of_row(row, sentences.join(". ")));
            }
            Err(other) => return Err(other.into()),
        }
        Ok(())
    }

    fn all_or_none(mut self) -> Result<Vec<T>> {
        self.faults.sort_by_key(|fault| fault.row);
        self.sound.sort_by_key(|(row, _)| *row);
        if self.faults.is_empty() {
            Ok(self.sound.into_iter().map(|(_, value)| value).collect())
        } else {
            Err(Error::Faulty(self.faults))
        }
    }
}

/// A cell as it can be shown in a message, however long it is.
fn quoted(cell: &str) -> String {
    const LONGEST: usize = 60;
    let cell = one_line(cell);
    let more = if cell.chars().count() > LONGEST { "…" } else { "" };
    format!("“{cell:.LONGEST$}{more}”")
}

fn email(cell: &str, field: &'static str) -> Result<Email, Problems> {
    cell.trim_start_matches("mailto:").parse().map_err(|advice: NotAnEmail| match cell {
        "" => Problems::one(field, advice.to_string()),
        _ => Problems::one(field, format!("{} is not an email address", quoted(cell))),
    })
}

/// The value, or else `None` with its problems added to the others.
fn noted<T>(problems: &mut Problems, result: Result<T, Problems>) -> Option<T> {
    result.map_err(|more| problems.absorb(more)).ok()
}

/// Whoever has this address, and their job if they have one.
async fn holder(work: &mut Work, email: &Email) -> access::Result<(Option<Login>, Option<Staff>)> {
    let Some(login) = Login::named(work.db(), email.as_str()).await? else {
        return Ok((None, None));
    };
    let staff = directory::staff(work.db(), login.id.as_staff()).await?;
    Ok((Some(login), staff))
}
