//! What ties a patient's entries and cases together, and what follows from it: labels pass to
//! whatever repeats a labelled entry, and entries are shared with the cases that they belong to.
//!
//! The ties are kept, so it makes no difference which end of one arrives first.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{
    document::Resource,
    element::Element,
    entries::EntryMemo,
    key::Key,
    layouts,
    ledger::Known,
    loader::{Chart, Loader},
    report::Result,
    teams::CaseMemo,
};
use crate::{
    access::record_facts,
    audit::{Action, Event},
    cases::sharing,
    domain::{CaseId, EntryId, Label, PatientId, Set},
    records,
};

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Links {
    /// Its keys and, for a condition, its codes.
    names: Set<Key>,
    /// The results and reasons that it repeats.
    quotes: Set<Key>,
    /// Its encounter and, for a care plan, its teams.
    part_of: Set<Key>,
}

impl Links {
    pub fn absorb(&mut self, other: Self) {
        self.names.extend(other.names.iter().cloned());
        self.quotes.extend(other.quotes.iter().cloned());
        self.part_of.extend(other.part_of.iter().cloned());
    }

    fn all(&self) -> impl Iterator<Item = &Key> {
        self.names.iter().chain(self.quotes.iter()).chain(self.part_of.iter())
    }
}

/// The labels that each of a patient's imported entries is due.
pub struct Labelling {
    by_entry: HashMap<EntryId, Set<Label>>,
    by_name: Set<Key>,
}

impl Labelling {
    fn of(entries: &[Known<EntryMemo>]) -> Self {
        let mut quoting: HashMap<&Key, Vec<&Known<EntryMemo>>> = HashMap::new();
        let mut waiting = Vec::new();
        for entry in entries {
            entry
                .memo
                .links
                .quotes
                .iter()
                .for_each(|key| quoting.entry(key).or_default().push(entry));
            waiting.extend(entry.memo.labels.iter().map(|label| (entry, label)));
        }
        let mut labelling = Self { by_entry: HashMap::new(), by_name: Set::default() };
        while let Some((entry, label)) = waiting.pop() {
            let labels = labelling.by_entry.entry(entry.id).or_default();
            if !labels.contains(label) {
                labels.insert(label.clone());
                let names = &entry.memo.links.names;
                labelling.by_name.extend(names.iter().cloned());
                let heirs = names.iter().filter_map(|name| quoting.get(name)).flatten();
                waiting.extend(heirs.map(|&heir| (heir, label)));
            }
        }
        labelling
    }

    /// Whether something with these links repeats a labelled entry, or is part of one.
    pub fn touches(&self, links: &Links) -> bool {
        links.all().any(|key| self.by_name.contains(key))
    }
}

impl Loader<'_> {
    pub fn links(&self, resource: &Resource) -> Links {
        let references = |paths, likely_type| {
            self.document.targets(resource, paths, likely_type).into_iter().map(|target| target.key)
        };
        let codes = |path| {
            resource.json.all(path).into_iter().filter_map(|coding| {
                let system = coding.string("system").unwrap_or_default();
                Some(Key::new(&format!("code:{system}|{}", coding.string("code")?)))
            })
        };
        let own_codes = codes("code.coding").filter(|_| resource.type_name() == "Condition");
        let [(_, results), (_, reasons)] = layouts::QUOTED;
        let quotes = references(results, "Observation").chain(references(reasons, "Condition"));
        let part_of = references("encounter|context|context.encounter", "Encounter");
        let scoped = |key: Key| key.within(&self.run.source);
        Links {
            names: resource.keys().into_iter().chain(own_codes).map(scoped).collect(),
            quotes: quotes.chain(codes("reasonCode.coding")).map(scoped).collect(),
            part_of: part_of.chain(references("careTeam", "CareTeam")).map(scoped).collect(),
        }
    }

    /// Labels come first, because they decide what a case may be called and be given.
    pub async fn link(&mut self, patient: PatientId, chart: &Chart<'_>) -> Result<()> {
        let entries = self.ledger.owned_by::<EntryMemo>(patient).await?;
        let labelling = Labelling::of(&entries);
        self.label(chart, patient, &entries, &labelling).await?;
        let mut new_cases = Set::default();
        for team in &chart.teams {
            let opened = self.case(patient, chart, team, &labelling).await;
            new_cases.extend(opened.map_err(|fault| fault.at(team))?);
        }
        self.share(chart, patient, &entries, &new_cases).await
    }

    async fn label(
        &mut self,
        chart: &Chart<'_>,
        patient: PatientId,
        entries: &[Known<EntryMemo>],
        labelling: &Labelling,
    ) -> Result<()> {
        let imported: HashMap<EntryId, _> = entries.iter().map(|entry| (entry.id, entry)).collect();
        for facts in record_facts(self.ledger.work.db(), patient).await? {
            let Some(entry) = facts.id.and_then(|id| imported.get(&id)) else { continue };
            let mut due = labelling.by_entry.get(&entry.id).cloned().unwrap_or_default();
            due.extend(chart.labels.iter().cloned());
            if due.is_subset(&facts.labels) {
                continue;
            }
            let permit = self.ledger.work.permit_import(patient, entry.id).await?;
            records::add_labels(&mut self.ledger.work, permit, &due).await?;
            let event = Event::new(Action::SetPrivate).patient(patient).entry(entry.id);
            self.ledger.log(event.detail("labelled")).await?;
            if !chart.new_entries.contains(&entry.id) {
                self.tally.relabelled += 1;
                let name = entry.memo.links.names.first().map_or("personal details", Key::as_str);
                let shared = if facts.shared_with.is_empty() {
                    ""
                } else {
                    ", but is still shared with a case"
                };
                self.tally.note(name, format!("gained a sensitive label and is private{shared}"));
            }
        }
        Ok(())
    }

    /// A case and an entry are considered once, when the later of them arrives, so that what
    /// someone has unshared since stays unshared.
    async fn share(
        &mut self,
        chart: &Chart<'_>,
        patient: PatientId,
        entries: &[Known<EntryMemo>],
        new_cases: &Set<CaseId>,
    ) -> Result<()> {
        let cases = self.ledger.owned_by::<CaseMemo>(patient).await?;
        if cases.is_empty() {
            return Ok(());
        }
        let scene = self.scene(patient).await?;
        let facts = record_facts(self.ledger.work.db(), patient).await?;
        let protected = facts.iter().filter(|facts| !facts.is_private());
        let protected: HashMap<EntryId, _> =
            protected.filter_map(|facts| Some((facts.id?, facts))).collect();
        for case in
            cases.iter().filter(|case| scene.circle.open_cases().any(|open| open.id == case.id))
        {
            let concerns = concerns(&case.memo.links, entries);
            for entry in entries {
                let is_new = new_cases.contains(&case.id) || chart.new_entries.contains(&entry.id);
                let belongs = is_new && entry.memo.links.all().any(|key| concerns.contains(key));
                if let Some(facts) = protected.get(&entry.id).filter(|_| belongs) {
                    sharing::attach(&mut self.ledger.work, &scene, case.id, facts).await?;
                    let event = Event::new(Action::Share).patient(patient).case(case.id);
                    self.ledger.log(event.entry(entry.id)).await?;
                }
            }
        }
        Ok(())
    }
}

/// A team, its encounter, its reasons and what its care plans address, under all their names.
fn concerns<'a>(team: &'a Links, entries: &'a [Known<EntryMemo>]) -> Set<&'a Key> {
    let entries = entries.iter().map(|entry| &entry.memo.links);
    let plans = entries.clone().filter(|entry| !entry.part_of.is_disjoint(&team.names));
    let mut concerns: Set<&Key> =
        team.all().chain(plans.flat_map(|plan| plan.quotes.iter())).collect();
    let named = entries.filter(|entry| entry.names.iter().any(|name| concerns.contains(name)));
    let aliases: Vec<&Key> = named.flat_map(|entry| entry.names.iter()).collect();
    concerns.extend(aliases);
    concerns
}
