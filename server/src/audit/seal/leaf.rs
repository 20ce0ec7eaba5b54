//! An event as a leaf. Columns are taken as stored, so that a seal outlives any change to our
//! types. The two JSON arrays below are the format: changing them breaks every sealed log.

use data_encoding::BASE64;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use sqlx::FromRow;
use tlog_tiles::{Hash, record_hash};

use crate::audit::EventId;

/// A whole row of `audit_events`.
#[derive(Debug, Clone, FromRow)]
pub(super) struct Stored {
    #[sqlx(flatten)]
    pub shown: Shown,
    #[sqlx(flatten)]
    rest: Rest,
}

/// The columns that a receipt shows: no more than the history page tells a patient or a proxy.
#[derive(Debug, Clone, FromRow, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shown {
    pub id: EventId,
    pub at: i64,
    pub actor_id: Option<String>,
    pub capacity: Option<String>,
    pub action: String,
    pub patient_id: Option<String>,
    pub case_id: Option<String>,
    pub entry_id: Option<String>,
    pub outcome: String,
}

/// The other columns, which can hold someone's network address or betray a hidden entry.
#[derive(Debug, Clone, FromRow)]
struct Rest {
    origin: String,
    subject_id: Option<String>,
    reasons: String,
    rules: String,
    obligations: String,
    detail: String,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Leaf {
    pub event: Shown,
    /// A salted hash of the other columns. The salt is never handed out, so neither they nor the
    /// neighbouring events in a proof can be found by guessing.
    rest: String,
}

impl Stored {
    pub fn leaf(&self, salt: &str) -> Leaf {
        let Rest { origin, subject_id, reasons, rules, obligations, detail } = &self.rest;
        let rest = json(&(salt, origin, subject_id, reasons, rules, obligations, detail));
        Leaf { event: self.shown.clone(), rest: BASE64.encode(&Sha256::digest(rest)) }
    }
}

impl Leaf {
    pub fn hash(&self) -> Hash {
        let Self { event, rest } = self;
        let Shown { id, at, actor_id, capacity, action, patient_id, case_id, entry_id, outcome } =
            event;
        record_hash(&json(&(
            id, at, actor_id, capacity, action, patient_id, case_id, entry_id, outcome, rest,
        )))
    }
}

fn json(columns: &impl Serialize) -> Vec<u8> {
    let mut text = Vec::with_capacity(320);
    // Nothing can fail in writing numbers and strings to memory.
    _ = serde_json::to_writer(&mut text, columns);
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The expected hash was worked out in Python, from the description in the manual.
    #[test]
    fn the_format_stays_as_it_is() {
        let text = |text: &str| text.to_owned();
        let shown = Shown {
            id: 7,
            at: 1_772_438_400_000_000,
            actor_id: Some(text("a")),
            capacity: Some(text("staff")),
            action: text("read"),
            patient_id: Some(text("p")),
            case_id: None,
            entry_id: Some(text("")),
            outcome: text("permit"),
        };
        let rest = Rest {
            origin: text("10.1.2.3"),
            subject_id: None,
            reasons: text("team_role"),
            rules: text("r"),
            obligations: text(""),
            detail: text("\"Zoë\"\n\u{1}/\\"),
        };
        let hash = Stored { shown, rest }.leaf("salt").hash();
        assert_eq!(hash.to_string(), "wxD6/KUEOcPfFqwvjHh2CwzJrHoWzgG+hnWhAnAlbS4=");
    }
}
