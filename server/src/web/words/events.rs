//! Audit events in words.

use carecircle_app::models::{Choice, Tag, Tone};

use super::{Words, humanised, parts};
use crate::{
    audit::{Action, Logged},
    consent::overview::Overview,
    decision::{Outcome, Reason},
    records::AMENDMENT,
};

pub fn outcome_tag(outcome: Outcome) -> Tag {
    match outcome {
        Outcome::Permit => Tag::new("Allowed", Tone::Good),
        Outcome::Mitigated => Tag::new("Allowed with a reason", Tone::Warn),
        Outcome::Deny => Tag::new("Refused", Tone::Bad),
    }
}

pub fn outcome_choices() -> Vec<Choice> {
    Outcome::ALL.iter().map(|&outcome| Choice::new(outcome, outcome_tag(outcome).text)).collect()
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
        let your = &self.your;
        let entry = || match (event.entry_id, event.kept_elsewhere()) {
            (Some(entry), _) => self.title(overview, entry),
            (None, Some(kind)) => format!("{your} {}", parts([&kind])),
            (None, None) => format!("{your} record"),
        };
        let (detail, purpose) = event.detail_and_purpose();
        let team = || self.team(overview, event.case_id);
        let (did, tried, what) = match event.action {
            Action::Read => ("Opened", "open", entry()),
            Action::Write if detail == AMENDMENT || event.system().is_some() => {
                ("Added to", "add to", entry())
            }
            Action::Write => ("Wrote", "write", entry()),
            Action::ListEntries | Action::ViewEmergencyRecord => {
                ("Looked at", "look at", format!("the list of what is in {your} record"))
            }
            Action::ViewCase => ("Looked at", "look at", format!("the page of {}", team())),
            Action::ReadOpinions => ("Read", "read", format!("the opinions of {}", team())),
            Action::PostOpinion => ("Gave", "give", format!("an opinion to {}", team())),
            Action::ReadReport => ("Read", "read", format!("the final report of {}", team())),
            Action::SignReport => ("Signed", "sign", format!("the final report of {}", team())),
            Action::Export => (
                "Took",
                "take",
                format!("a copy of some of what CareCircle holds about {your} care"),
            ),
            Action::Explain | Action::SearchAccess => (
                "Checked",
                "check",
                format!("how the rules apply to {}, without opening it", entry()),
            ),
            Action::ViewPatient => {
                ("Looked at", "look at", format!("{your} name and sign-in details"))
            }
            _ => ("Looked at", "look at", format!("{your} CareCircle pages")),
        };
        let what = match (event.system(), event.actor_id, event.action) {
            (Some(system), Some(_), _) => format!("{what} in another system, “{system}”"),
            (Some(_), None, Action::Read | Action::Write) => {
                format!("{what} for someone whom CareCircle does not know")
            }
            _ => what,
        };
        let purpose =
            purpose.map(|purpose| format!(". Their reason: “{purpose}”")).unwrap_or_default();
        match event.outcome {
            Outcome::Deny if event.reasons.contains(&Reason::PurposeRequired) => {
                format!("Was asked for a reason to {tried} {what}")
            }
            Outcome::Deny => format!("Tried to {tried} {what}{purpose}"),
            Outcome::Permit | Outcome::Mitigated => format!("{did} {what}{purpose}"),
        }
    }
}
