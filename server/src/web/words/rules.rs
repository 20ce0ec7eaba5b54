//! A patient's rules and choices, read back as sentences.

use super::Words;
use crate::{
    consent::{overview::Overview, receipts::Choice},
    domain::*,
    language::{Phrase, fill, phrase},
};

impl Words {
    pub fn name<'a>(&self, overview: &'a Overview, person: PersonId) -> &'a str {
        overview.name(person).unwrap_or(self.say("fact-someone"))
    }

    /// An entry within a sentence.
    pub fn title(&self, overview: &Overview, entry: EntryId) -> String {
        match overview.entry(entry) {
            Some(entry) => fill!(self, "thing-entry", title = entry.title),
            None => fill!(self, "thing-unnamed"),
        }
    }

    /// A part of the record within a sentence: "your care notes".
    pub fn part(&self, kind: Kind) -> String {
        fill!(self, "thing-parts", parts = self.parts([&kind]))
    }

    /// A sentence about an access that needs approval. It is given `$operation` and `$thing`.
    pub fn access(
        &self,
        sentence: Phrase,
        overview: &Overview,
        (operation, entry, kind): (Operation, Option<EntryId>, Kind),
    ) -> String {
        let thing = entry.map_or_else(|| self.part(kind), |entry| self.title(overview, entry));
        self.word(&sentence.with("operation", operation.code()).with("thing", &thing))
    }

    /// The value of `$team`.
    pub fn team<'a>(&self, overview: &'a Overview, case: Option<CaseId>) -> Option<&'a str> {
        Some(&overview.case(case?)?.title)
    }

    pub fn rule(&self, overview: &Overview, terms: &Terms) -> String {
        let name = terms.person().map(|who| self.name(overview, who.person())).unwrap_or_default();
        let sentence = match terms {
            Terms::Denial(_) => phrase!("rule-denial", name),
            Terms::Withholding(withholding) => self.withholding(overview, withholding, name),
            Terms::Grant(Grant { reads, writes, until, .. }) => {
                let id = match (reads.is_empty(), writes.is_empty()) {
                    (_, true) => "rule-grant-reading",
                    (true, false) => "rule-grant-writing",
                    (false, false) => "rule-grant-both",
                };
                let (reads, writes) = (self.parts(reads.iter()), self.parts(writes.iter()));
                phrase!(id, name, reads, writes, until = self.end(*until))
            }
        };
        self.word(&sentence.with("in_emergency", &terms.holds_in_emergency()))
    }

    fn withholding(&self, overview: &Overview, rule: &Withholding, name: &str) -> Phrase {
        let (from, name) = match rule.from {
            Audience::Person(_) => ("person", name),
            Audience::Organisation(id) => {
                let unknown = self.say("rule-unknown-organisation");
                ("organisation", overview.organisation(id).unwrap_or(unknown))
            }
            Audience::AllStaff => ("all", ""),
        };
        let thing = match &rule.what {
            Part::Entry(entry) => self.title(overview, *entry),
            Part::Kind(kind) => self.part(*kind),
            Part::Label(label) => fill!(self, "thing-labelled", label = self.label_name(label)),
        };
        let [first_day, last_day] =
            [rule.first_day, rule.last_day].map(|day| day.map(|day| self.day(day)));
        let writing_only = rule.writing_only;
        phrase!("rule-withholding", from, name, thing, first_day, last_day, writing_only)
    }

    /// What kind of choice it was, and the choice in a sentence.
    pub fn choice(&self, overview: &Overview, choice: &Choice) -> (&'static str, String) {
        let name = choice.person().map(|person| self.name(overview, person)).unwrap_or_default();
        let thing = choice.entry().map(|entry| self.title(overview, entry)).unwrap_or_default();
        let team = |case: &CaseId| self.team(overview, Some(*case));
        let (kind, sentence) = match choice {
            Choice::Approved { case, role, until, .. } => {
                let until = until.map(|until| self.end(until));
                let approved = fill!(self, "chosen-approved-what", name, team = team(case), until);
                ("chosen-approved", format!("{approved} {}", self.role(*role)))
            }
            Choice::Made(terms @ Terms::Denial(_)) => {
                ("chosen-stopped", self.rule(overview, terms))
            }
            Choice::Made(terms @ Terms::Withholding(_)) => {
                ("chosen-hidden", self.rule(overview, terms))
            }
            Choice::Made(terms @ Terms::Grant(_)) => ("chosen-granted", self.rule(overview, terms)),
            Choice::Removed(terms) => (
                "chosen-removed",
                fill!(self, "chosen-removed-what", rule = self.rule(overview, terms)),
            ),
            Choice::Mode(mode) => {
                ("chosen-mode", fill!(self, "chosen-mode-what", mode = self.mode_words(*mode)[0]))
            }
            Choice::Shared { case, .. } => {
                ("entry-shared", fill!(self, "chosen-shared-what", thing, team = team(case)))
            }
            Choice::Unshared { case, .. } => {
                ("chosen-unshared", fill!(self, "chosen-unshared-what", thing, team = team(case)))
            }
            Choice::Private { private: true, .. } => {
                ("chosen-private", fill!(self, "chosen-private-what", thing))
            }
            Choice::Private { private: false, .. } => {
                ("chosen-not-private", fill!(self, "chosen-not-private-what", thing))
            }
            Choice::Risk { operation, entry, kind, until, .. } => {
                let (title, sentence) = match until {
                    Some(until) => (
                        "chosen-approved",
                        phrase!("chosen-risk-approved-what", name, until = self.end(*until)),
                    ),
                    None => ("chosen-risk-denied", phrase!("chosen-risk-denied-what", name)),
                };
                (title, self.access(sentence, overview, (*operation, *entry, *kind)))
            }
            Choice::ProxyRemoved { .. } => {
                ("chosen-proxy-removed", fill!(self, "chosen-proxy-removed-what", name))
            }
        };
        (self.say(kind), sentence)
    }
}
