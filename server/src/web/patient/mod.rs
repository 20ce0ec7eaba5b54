//! Pages for patients and their proxies.

pub mod approvals;
pub mod check;
pub mod choices;
pub mod emergencies;
pub mod exchange;
pub mod history;
pub mod home;
pub mod receipts;
pub mod record;
pub mod requests;
pub mod rules;
pub mod sight;
mod tasks;
pub mod teams;

use super::kit::prelude::*;
use crate::{
    consent::{
        change::Change,
        overview::{self, Overview},
    },
    records::Heading,
};

/// One patient's record, as the visitor may know it and in their words.
struct Side {
    overview: Overview,
    words: Words,
}

impl Side {
    async fn load(v: &Visit, patient: PatientId) -> Result<Self, Failure> {
        Ok(Self::of(v, overview::load(&v.hospital, &v.for_patient(patient), patient).await?))
    }

    fn of(v: &Visit, overview: Overview) -> Self {
        Self { overview, words: v.words() }
    }

    fn base(&self) -> String {
        format!("/my/{}", self.overview.patient().id)
    }

    fn to(&self, page: impl std::fmt::Display) -> String {
        format!("{}/{page}", self.base())
    }

    /// A button that leads to the check before saving, if the visitor may make the change.
    fn offer(&self, label: &str, change: &Change) -> Option<Action> {
        self.overview.may(change).ok()?;
        let change = serde_json::to_string(change).ok()?;
        Some(Action::post(label, "/carry", &[("to", &self.to("check")), ("change", &change)]))
    }

    fn offer_to_stop(&self, who: &Staff) -> Option<Action> {
        let stop = self
            .offer(self.words.say("teams-stop"), &Change::make(Terms::Denial(Denial::of(who.id))));
        stop.filter(|_| !self.overview.has_denied(who.id)).map(|stop| stop.about(&who.name))
    }

    fn entry_row(&self, entry: &Heading) -> Row {
        self.words.entry_row(entry, self.to(format_args!("record/{}", entry.id)))
    }

    fn staff_row(&self, staff: &Staff) -> Row {
        colleague_row(staff).href(self.to(format_args!("people/{}", staff.id)))
    }

    /// Entries by kind, for saying exactly what someone can or cannot see.
    fn bundles<'a>(&self, entries: impl IntoIterator<Item = &'a Heading>) -> Vec<Bundle> {
        let entries: Vec<&Heading> = entries.into_iter().collect();
        let bundle = |&kind: &Kind| Bundle {
            label: self.words.part_name(kind).to_owned(),
            titles: entries
                .iter()
                .filter(|entry| entry.facts.kind == kind)
                .map(|entry| entry.title.clone())
                .collect(),
        };
        Kind::ALL.iter().map(bundle).filter(|bundle| !bundle.titles.is_empty()).collect()
    }
}
