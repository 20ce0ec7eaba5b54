//! The audit log: one row for every decision, sign-in and change, written in the transaction
//! of what it records.

mod action;
mod filter;
pub mod seal;
mod search;
mod systems;

use std::sync::LazyLock;

pub use action::Action;
pub use filter::Filter;
pub use search::{EventId, Logged, find, search};
use serde::{Serialize, Serializer};
pub use systems::{system_in, system_origin};

use crate::{
    db::{Conn, Dialect, Json, packed::Packed, text_columns},
    decision::{Decision, Outcome},
    domain::{Capacity, CaseId, EntryId, Moment, PatientId, PersonId},
};

text_columns!(Action, Outcome);

/// What was attempted, and on what.
#[derive(Debug, Clone)]
pub struct Event {
    pub action: Action,
    pub patient: Option<PatientId>,
    pub case: Option<CaseId>,
    pub entry: Option<EntryId>,
    pub subject: Option<PersonId>,
    /// Codes and counts. Never an entry's content.
    pub detail: String,
}

impl Event {
    pub fn new(action: Action) -> Self {
        Self {
            action,
            patient: None,
            case: None,
            entry: None,
            subject: None,
            detail: String::new(),
        }
    }

    pub fn patient(self, patient: PatientId) -> Self {
        Self { patient: Some(patient), ..self }
    }

    pub fn case(self, case: CaseId) -> Self {
        Self { case: Some(case), ..self }
    }

    pub fn entry(self, entry: EntryId) -> Self {
        Self { entry: Some(entry), ..self }
    }

    /// The person to whom the action is done, other than the patient.
    pub fn about(self, subject: PersonId) -> Self {
        Self { subject: Some(subject), ..self }
    }

    pub fn add_purpose(&mut self, purpose: &str) {
        if !purpose.is_empty() {
            let joint = if self.detail.is_empty() { "" } else { "; " };
            self.detail = format!("{}{joint}{PURPOSE}{purpose}", self.detail);
        }
    }

    pub fn detail(self, detail: impl ToString) -> Self {
        Self { detail: detail.to_string(), ..self }
    }
}

impl From<Action> for Event {
    fn from(action: Action) -> Self {
        Self::new(action)
    }
}

/// Comes last in the detail, because it is the one part that is free text.
const PURPOSE: &str = "purpose: ";

impl Logged {
    /// The detail without the purpose, and the purpose.
    pub fn detail_and_purpose(&self) -> (&str, Option<&str>) {
        match self.detail.split_once(PURPOSE) {
            Some((rest, purpose)) => (rest.trim_end_matches("; "), Some(purpose)),
            None => (&self.detail, None),
        }
    }
}

/// Who did it, when, and from where.
#[derive(Debug, Clone)]
pub struct Stamp {
    pub at: Moment,
    pub person: Option<PersonId>,
    /// Missing for actions on the account itself, such as signing in.
    pub capacity: Option<Capacity>,
    /// A network address, a [`system_origin`], or `server` for commands and timed jobs.
    pub origin: String,
}

pub async fn record(
    conn: &mut Conn,
    stamp: &Stamp,
    event: &Event,
    decision: &Decision,
) -> sqlx::Result<EventId> {
    let ids = record_all(conn, &[Row { stamp, event, decision }]).await?;
    ids.first().copied().ok_or(sqlx::Error::RowNotFound)
}

/// An event about to be logged.
#[derive(Debug, Clone, Copy)]
pub struct Row<'a> {
    pub stamp: &'a Stamp,
    pub event: &'a Event,
    pub decision: &'a Decision,
}

const INSERT: &str = "
    INSERT INTO audit_events (at, actor_id, capacity, origin, action, patient_id, case_id,
        entry_id, subject_id, outcome, reasons, rules, obligations, detail)
    SELECT CAST(value ->> 0 AS BIGINT), value ->> 1, value ->> 2, value ->> 3, value ->> 4,
        value ->> 5, value ->> 6, value ->> 7, value ->> 8, value ->> 9, value ->> 10,
        value ->> 11, value ->> 12, value ->> 13
    FROM jsonb_array_elements($1::jsonb)";

impl Serialize for Row<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Stamp { at, person, capacity, origin } = self.stamp;
        let Event { action, patient, case, entry, subject, detail } = self.event;
        let Decision { outcome, reasons, rules, obligations } = self.decision;
        let (at, why) =
            (at.micros(), [reasons.to_string(), rules.to_string(), obligations.to_string()]);
        let [reasons, rules, obligations] = &why;
        (
            at,
            person,
            capacity,
            origin,
            action.code(),
            patient,
            case,
            entry,
            subject,
            outcome,
            reasons,
            rules,
            obligations,
            detail,
        )
            .serialize(to)
    }
}

/// Logs the rows in order, by one statement.
pub async fn record_all(conn: &mut Conn, rows: &[Row<'_>]) -> sqlx::Result<Vec<EventId>> {
    static PLAIN: LazyLock<Packed> = LazyLock::new(|| Packed::new(INSERT));
    static RETURNING: LazyLock<String> = LazyLock::new(|| format!("{INSERT} RETURNING id"));
    if Dialect::of(conn) == Dialect::Postgres {
        return sqlx::query_scalar(RETURNING.as_str()).bind(Json(rows)).fetch_all(conn).await;
    }
    // SQLite has one writer, so the numbers follow one another.
    let done = sqlx::query(PLAIN.on(conn)).bind(Json(rows)).execute(conn).await?;
    let last = done.last_insert_id().unwrap_or_default();
    Ok((last + 1 - done.rows_affected().cast_signed()..=last).collect())
}
