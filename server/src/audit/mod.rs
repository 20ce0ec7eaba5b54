//! The audit log: one row for every decision, sign-in and change, written in the transaction
//! of what it records.

mod action;
pub mod seal;
mod search;
mod systems;

pub use action::Action;
pub use search::{EventId, Filter, Logged, find, search};
pub use systems::{system_in, system_origin};

use crate::{
    db::{Conn, text_columns},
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
    sqlx::query_scalar(
        "INSERT INTO audit_events (at, actor_id, capacity, origin, action, patient_id, case_id,
             entry_id, subject_id, outcome, reasons, rules, obligations, detail)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14)
         RETURNING id",
    )
    .bind(stamp.at)
    .bind(stamp.person)
    .bind(stamp.capacity)
    .bind(&stamp.origin)
    .bind(event.action)
    .bind(event.patient)
    .bind(event.case)
    .bind(event.entry)
    .bind(event.subject)
    .bind(decision.outcome)
    .bind(&decision.reasons)
    .bind(&decision.rules)
    .bind(&decision.obligations)
    .bind(&event.detail)
    .fetch_one(conn)
    .await
}
