//! Audit events in words.

use carecircle_app::models::{Choice, Tag, Tone};

use super::{Reader, Words, humanised};
use crate::{
    audit::{Action, Logged},
    consent::overview::Overview,
    decision::{Outcome, Reason},
    language::fill,
    records::AMENDMENT,
};

impl Reader {
    pub fn outcome_tag(&self, outcome: Outcome) -> Tag {
        match outcome {
            Outcome::Permit => Tag::new(self.say("history-allowed"), Tone::Good),
            Outcome::Mitigated => Tag::new(self.say("history-allowed-with-reason"), Tone::Warn),
            Outcome::Deny => Tag::new(self.say("history-refused"), Tone::Bad),
        }
    }

    pub fn outcome_choices(&self) -> Vec<Choice> {
        Outcome::ALL
            .iter()
            .map(|&outcome| Choice::new(outcome, self.outcome_tag(outcome).text))
            .collect()
    }
}

/// For administrators.
pub fn action_name(action: Action) -> String {
    match action {
        Action::Read => "Read entry".to_owned(),
        Action::Write => "Write entry".to_owned(),
        Action::ViewCircle => "View care circle".to_owned(),
        Action::Approve => "Approve member".to_owned(),
        Action::Deny => "Deny person".to_owned(),
        Action::Lift => "Lift denial".to_owned(),
        other => humanised(other.code()),
    }
}

impl Words {
    /// What someone did or tried, for the patient.
    pub fn deed(&self, overview: &Overview, event: &Logged) -> String {
        let (detail, purpose) = event.detail_and_purpose();
        let id = match event.action {
            Action::Read => "deed-read",
            Action::Write if detail == AMENDMENT || event.system().is_some() => "deed-amend",
            Action::Write => "deed-write",
            Action::ListEntries | Action::ViewEmergencyRecord => "deed-list",
            Action::ViewCase => "deed-view-case",
            Action::ReadOpinions => "deed-read-opinions",
            Action::PostOpinion => "deed-post-opinion",
            Action::ReadReport => "deed-read-report",
            Action::SignReport => "deed-sign-report",
            Action::Export => "deed-export",
            Action::Explain | Action::SearchAccess => "deed-explain",
            Action::ViewPatient => "deed-view-patient",
            _ => "deed-other",
        };
        let thing = match (event.entry_id, event.kept_elsewhere()) {
            (Some(entry), _) => self.title(overview, entry),
            (None, Some(kind)) => self.part(kind),
            (None, None) => fill!(self, "thing-record"),
        };
        let (outcome, purpose) = match event.outcome {
            Outcome::Deny if event.reasons.contains(&Reason::PurposeRequired) => ("asked", None),
            Outcome::Deny => ("refused", purpose),
            Outcome::Permit | Outcome::Mitigated => ("done", purpose),
        };
        let deed = fill!(self, id, outcome, thing, team = self.team(overview, event.case_id));
        let deed = match (event.system(), event.actor_id, event.action) {
            (Some(system), Some(_), _) => fill!(self, "deed-in-system", deed, system),
            (Some(_), None, Action::Read | Action::Write) => fill!(self, "deed-for-unknown", deed),
            _ => deed,
        };
        match purpose {
            Some(reason) => fill!(self, "deed-with-reason", deed, reason),
            None => deed,
        }
    }
}
