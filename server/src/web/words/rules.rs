//! A patient's rules and choices, read back as sentences.

use super::{Words, label_name, mode_words, part_name, parts};
use crate::{
    consent::{overview::Overview, receipts::Choice},
    domain::*,
};

impl Words {
    pub fn name<'a>(&self, overview: &'a Overview, person: PersonId) -> &'a str {
        overview.name(person).unwrap_or("Someone")
    }

    pub fn title(&self, overview: &Overview, entry: EntryId) -> String {
        overview
            .entry(entry)
            .map_or(format!("part of {} record", self.your), |entry| format!("“{}”", entry.title))
    }

    /// To follow "can": "open “Blood count”", or "add to your care notes".
    pub fn access(
        &self,
        overview: &Overview,
        operation: Operation,
        entry: Option<EntryId>,
        kind: Kind,
    ) -> String {
        let what = entry.map_or(format!("{} {}", self.your, parts([&kind])), |entry| {
            self.title(overview, entry)
        });
        format!("{} {what}", if operation == Operation::Read { "open" } else { "add to" })
    }

    pub fn team(&self, overview: &Overview, case: Option<CaseId>) -> String {
        let case = case.and_then(|case| overview.case(case));
        case.map_or("a care team".to_owned(), |case| format!("the team for “{}”", case.title))
    }

    pub fn rule(&self, overview: &Overview, terms: &Terms) -> String {
        let your = &self.your;
        let name = terms.person().map(|who| self.name(overview, who.person())).unwrap_or_default();
        let sentence = match terms {
            Terms::Denial(_) => {
                format!("{name} cannot see {your} record or join {your} care teams")
            }
            Terms::Withholding(withholding) => self.withholding(overview, withholding, name),
            Terms::Grant(grant) => {
                let clauses = [("read", &grant.reads), ("add to", &grant.writes)];
                let clauses = clauses.iter().filter(|(_, kinds)| !kinds.is_empty());
                let clauses: Vec<String> = clauses
                    .map(|(verb, kinds)| format!("{verb} {your} {}", parts(kinds.iter())))
                    .collect();
                format!("{name} can {} until {}", clauses.join(", and "), self.end(grant.until))
            }
        };
        format!(
            "{sentence}{}.",
            if terms.holds_in_emergency() { ", even in an emergency" } else { "" }
        )
    }

    fn withholding(&self, overview: &Overview, rule: &Withholding, name: &str) -> String {
        let who = match rule.from {
            Audience::Person(_) => format!("{name} cannot"),
            Audience::Organisation(id) => format!(
                "Staff at {} cannot",
                overview.organisation(id).unwrap_or("an organisation")
            ),
            Audience::AllStaff => "No staff can".to_owned(),
        };
        let what = match &rule.what {
            Part::Entry(entry) => self.title(overview, *entry),
            Part::Kind(kind) => format!("{} {}", self.your, part_name(*kind).to_lowercase()),
            Part::Label(label) => format!("anything marked “{}”", label_name(label)),
        };
        let from = rule.first_day.map(|day| format!(" from {}", self.day(day))).unwrap_or_default();
        let until = rule
            .last_day
            .map(|day| format!(" until the end of {}", self.day(day)))
            .unwrap_or_default();
        format!("{who} {} {what}{from}{until}", if rule.writing_only { "add to" } else { "see" })
    }

    /// What kind of choice it was, and the choice in a sentence.
    pub fn choice(&self, overview: &Overview, choice: &Choice) -> (&'static str, String) {
        let name = choice.person().map(|person| self.name(overview, person)).unwrap_or_default();
        let title = choice.entry().map(|entry| self.title(overview, entry)).unwrap_or_default();
        match choice {
            Choice::Approved { case, role, until, .. } => {
                let until =
                    until.map(|until| format!(" until {}", self.end(until))).unwrap_or_default();
                let team = self.team(overview, Some(*case));
                (
                    "Approved",
                    format!(
                        "{name} can be on {team}{until}. {}. {}",
                        self.duty(*role),
                        self.reach(*role)
                    ),
                )
            }
            Choice::Made(terms @ Terms::Denial(_)) => ("Stopped", self.rule(overview, terms)),
            Choice::Made(terms @ Terms::Withholding(_)) => ("Hidden", self.rule(overview, terms)),
            Choice::Made(terms @ Terms::Grant(_)) => ("Access given", self.rule(overview, terms)),
            Choice::Removed(terms) => (
                "Rule removed",
                format!("This rule no longer holds: {}", self.rule(overview, terms)),
            ),
            Choice::Mode(mode) => (
                "New people",
                format!("When someone is added to a team: “{}”.", mode_words(*mode).0),
            ),
            Choice::Shared { case, .. } => {
                ("Shared", format!("{title} is shared with {}.", self.team(overview, Some(*case))))
            }
            Choice::Unshared { case, .. } => (
                "No longer shared",
                format!("{title} is not shared with {}.", self.team(overview, Some(*case))),
            ),
            Choice::Private { private: true, .. } => (
                "Made private",
                format!("{title} is private, so advisers and organisers cannot see it."),
            ),
            Choice::Private { private: false, .. } => {
                ("No longer private", format!("{title} is not private."))
            }
            Choice::Risk { operation, entry, kind, until, .. } => {
                let access = self.access(overview, *operation, *entry, *kind);
                match until {
                    Some(until) => {
                        ("Approved", format!("{name} can {access} until {}.", self.end(*until)))
                    }
                    None => ("Denied", format!("{name} does not have approval to {access}.")),
                }
            }
            Choice::ProxyRemoved { .. } => {
                ("Representative removed", format!("{name} can no longer act for {}.", self.you))
            }
        }
    }
}
