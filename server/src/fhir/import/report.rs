//! What an import tells the operator. It points at items, and names no patient.

use std::{collections::BTreeMap, fmt, path::Path};

use serde::Serialize;

use crate::{access, domain::one_line, files::Unreadable};

const NOTES_PER_FILE: usize = 100;

/// Why a file is refused.
#[derive(Debug, thiserror::Error)]
pub(super) enum Fault {
    #[error(transparent)]
    Unreadable(#[from] Unreadable),
    #[error("{0}")]
    Unusable(String),
    #[error(transparent)]
    Hospital(#[from] access::Error),
}

impl Fault {
    pub fn unusable(cause: impl ToString) -> Self {
        Self::Unusable(cause.to_string())
    }

    pub fn at(self, place: impl fmt::Display) -> Self {
        Self::Unusable(format!("{place}: {self}"))
    }
}

impl From<sqlx::Error> for Fault {
    fn from(error: sqlx::Error) -> Self {
        Self::Hospital(error.into())
    }
}

pub(super) type Result<T, E = Fault> = std::result::Result<T, E>;

/// How many of each are new.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
pub struct Counts {
    pub patients: usize,
    pub staff: usize,
    pub entries: usize,
    pub cases: usize,
}

impl fmt::Display for Counts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { patients, staff, entries, cases } = self;
        write!(f, "new patients {patients}, staff {staff}, entries {entries}, cases {cases}")
    }
}

/// What one file brought.
#[derive(Debug, Default)]
pub(super) struct Tally {
    pub new: Counts,
    pub rules: usize,
    pub amended: usize,
    pub relabelled: usize,
    skipped: BTreeMap<String, usize>,
    notes: Vec<String>,
    notes_left_out: usize,
}

impl Tally {
    pub fn skip(&mut self, resource_type: &str) {
        *self.skipped.entry(resource_type.to_owned()).or_default() += 1;
    }

    pub fn note(&mut self, about: impl fmt::Display, what: impl fmt::Display) {
        if self.notes.len() < NOTES_PER_FILE {
            self.notes.push(one_line(&format!("{about}: {what}")));
        } else {
            self.notes_left_out += 1;
        }
    }
}

#[derive(Debug, Clone, Serialize)]
pub struct Note {
    /// `None` for a note on the import as a whole.
    pub file: Option<String>,
    pub note: String,
}

/// A file of which nothing was imported.
#[derive(Debug, Clone, Serialize)]
pub struct Failure {
    pub file: String,
    pub error: String,
}

impl Failure {
    pub(super) fn new(file: &Path, fault: &Fault) -> Self {
        Self { file: file.display().to_string(), error: one_line(&fault.to_string()) }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.file, self.error)
    }
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Report {
    #[serde(flatten)]
    pub new: Counts,
    /// Personal rules made from consents.
    pub rules: usize,
    /// Entries from earlier imports that gained an amendment.
    pub amended: usize,
    /// Entries from earlier imports that gained a label.
    pub relabelled: usize,
    /// By resource type.
    pub skipped: BTreeMap<String, usize>,
    pub notes: Vec<Note>,
    pub failed: Vec<Failure>,
}

impl Report {
    pub(super) fn add(&mut self, file: &Path, mut tally: Tally) {
        self.new.patients += tally.new.patients;
        self.new.staff += tally.new.staff;
        self.new.entries += tally.new.entries;
        self.new.cases += tally.new.cases;
        self.rules += tally.rules;
        self.amended += tally.amended;
        self.relabelled += tally.relabelled;
        if tally.notes_left_out > 0 {
            tally.notes.push(format!("further notes, not shown: {}", tally.notes_left_out));
        }
        let file = Some(file.display().to_string());
        self.notes.extend(tally.notes.into_iter().map(|note| Note { file: file.clone(), note }));
        for (resource_type, count) in tally.skipped {
            *self.skipped.entry(resource_type).or_default() += count;
        }
    }

    pub(super) fn lacking_doctors(&mut self, patients: usize) {
        if patients > 0 {
            let note = format!(
                "patients with no primary doctor: {patients}. An administrator can name one, \
                 or import again with --doctor EMAIL"
            );
            self.notes.push(Note { file: None, note });
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Note { file, note } in &self.notes {
            match file {
                Some(file) => writeln!(f, "Note: {file}: {note}")?,
                None => writeln!(f, "Note: {note}")?,
            }
        }
        writeln!(f, "Imported: {}", self.new)?;
        if self.rules > 0 {
            writeln!(f, "Personal rules from consents: {}", self.rules)?;
        }
        if self.amended + self.relabelled > 0 {
            writeln!(
                f,
                "Earlier entries: amended {}, relabelled {}",
                self.amended, self.relabelled
            )?;
        }
        if !self.skipped.is_empty() {
            let counts = self.skipped.iter().map(|(name, count)| format!("{name} {count}"));
            writeln!(f, "Skipped: {}", counts.collect::<Vec<_>>().join(", "))?;
        }
        self.failed.iter().try_for_each(|failure| writeln!(f, "Not imported: {}", failure.file))
    }
}
