//! Clinical resources as entries. One that comes again changed becomes an amendment.

use serde::{Deserialize, Serialize};

use super::{
    document::{Resource, Stage, Target},
    element::{Element, digest},
    key::Key,
    labels::PSYCHOTHERAPY_NOTE,
    layouts::{self, Layout},
    ledger::{Known, Memo, only},
    links::Links,
    loader::Loader,
    mask::Mask,
    report::Result,
    wording::{Wording, shortened},
};
use crate::{
    domain::*,
    records::{self, NewText},
};

const WITHDRAWN: &str = "The system that sent this entry has withdrawn it as entered in error.";

#[derive(Serialize, Deserialize)]
pub struct EntryMemo {
    patient: PatientId,
    /// Digests of the texts written so far, oldest first.
    texts: Vec<String>,
    /// When the source last changed the newest of them, if it says.
    updated: Option<Moment>,
    /// All that it has ever come with.
    pub labels: Set<Label>,
    pub links: Links,
}

impl EntryMemo {
    pub fn new(patient: PatientId, resource: &Resource) -> Self {
        let updated = resource.json.string("meta.lastUpdated").and_then(|at| at.parse().ok());
        Self {
            patient,
            texts: Vec::new(),
            updated,
            labels: resource.labels(),
            links: Links::default(),
        }
    }
}

impl Memo for EntryMemo {
    const KIND: &'static str = "entry";
    type Id = EntryId;

    fn owner(&self) -> Option<PatientId> {
        Some(self.patient)
    }
}

/// A `Medication` is no entry, but prescriptions in other files take their title from it.
#[derive(Serialize, Deserialize)]
struct MedicineMemo {
    name: Option<String>,
    labels: Set<Label>,
}

impl MedicineMemo {
    fn of(medication: &Resource) -> Self {
        let paths = "code|ingredient.itemCodeableConcept";
        let name = Wording::new(&Mask::default()).first(&medication.json, paths);
        Self { name, labels: medication.own_labels.clone() }
    }
}

impl Memo for MedicineMemo {
    const KIND: &'static str = "medicine";
    type Id = String;
}

/// An entry as a file has it.
pub struct Draft {
    /// The key by which it is recognised when it comes again.
    pub key: Key,
    pub keys: Vec<Key>,
    pub kind: Kind,
    pub title: String,
    pub body: String,
    pub dated: Option<PartialDate>,
    pub author: Option<StaffId>,
    pub memo: EntryMemo,
}

impl Loader<'_> {
    pub async fn medicine(&mut self, resource: &Resource) -> Result<()> {
        let id = resource.key.within(&self.run.source).to_string();
        Ok(self
            .ledger
            .keep(&Known { id, memo: MedicineMemo::of(resource) }, &resource.keys())
            .await?)
    }

    pub async fn entry(&mut self, resource: &Resource) -> Result<()> {
        let Some(layout) = Layout::of(resource.type_name()) else { return Ok(()) };
        if resource.is_entered_in_error() {
            self.withdraw(resource).await?;
            return self.skip(resource, "it was entered in error");
        }
        let Some(patient) = self.subject(resource).await? else { return Ok(()) };
        let dated = resource.json.date(layout.date)?;
        let clinicians = self.staff_at(resource, layouts::CLINICIANS).await?;
        self.chart(patient).doctors.saw(&clinicians, resource.stage(), dated);

        let mut memo =
            EntryMemo { links: self.links(resource), ..EntryMemo::new(patient, resource) };
        let medicine = self.medicine_in(resource).await?;
        memo.labels.extend(medicine.iter().flat_map(|medicine| medicine.labels.iter().cloned()));
        let mask = self.chart(patient).mask.clone();
        let wording = Wording::new(&mask);
        let name = medicine.and_then(|medicine| medicine.name);
        let name = name.or_else(|| wording.first(&resource.json, layout.title));
        let heading = name.as_ref().map(|name| format!("{}: {name}", layout.noun));
        let heading = heading.unwrap_or_else(|| layout.noun.to_owned());
        let title = name.as_ref().filter(|_| !layout.title_needs_noun()).unwrap_or(&heading);
        let title = shortened(title, limit::TITLE);

        let mut lines = vec![heading];
        lines.extend(wording.lines(&resource.json, layouts::OPENING));
        lines.extend(wording.lines(&resource.json, layout.fields));
        lines.extend(self.quotations(resource, wording));
        lines.extend(wording.lines(&resource.json, layouts::CLOSING));

        let is_therapy = memo.labels.iter().any(|label| label.code() == PSYCHOTHERAPY_NOTE);
        let draft = Draft {
            key: resource.key.clone(),
            keys: resource.keys(),
            kind: if is_therapy { Kind::PsychotherapyNote } else { layout.kind(&resource.json) },
            title,
            body: lines.join("\n"),
            dated,
            author: clinicians.first().copied(),
            memo,
        };
        self.write(resource, draft).await
    }

    async fn medicine_in(&mut self, resource: &Resource) -> Result<Option<MedicineMemo>> {
        Ok(match self.document.targets(resource, "medicationReference", "Medication").pop() {
            Some(Target { resource: Some(medication), .. }) => Some(MedicineMemo::of(medication)),
            Some(Target { key, .. }) => {
                let known = only(self.ledger.find::<MedicineMemo>(&key).await?);
                if known.is_none() {
                    self.tally
                        .note(resource, format!("its medicine, {key}, has not been imported"));
                }
                known.map(|known| known.memo)
            }
            None => None,
        })
    }

    /// A line for each result and reason that the resource refers to. One from another file is
    /// only mentioned, since even its name may be what a label there protects.
    fn quotations(&self, resource: &Resource, wording: Wording<'_>) -> Vec<String> {
        let mut lines = Vec::new();
        for (label, paths) in layouts::QUOTED {
            let mut elsewhere = 0;
            for reference in resource.json.all(paths) {
                let words = match self.document.follow(resource, reference, "Observation") {
                    Some(target) => self.quotable(resource, &target).and_then(|quoted| {
                        let parts = quoted.json.all("component").into_iter();
                        let parts = [&quoted.json].into_iter().chain(parts);
                        let parts = parts.filter_map(|part| wording.parts(part, layouts::FINDING));
                        parts.reduce(|all, part| format!("{all}; {part}"))
                    }),
                    None => wording.first(reference, "display"),
                };
                elsewhere += usize::from(words.is_none());
                lines.extend(words.map(|words| format!("{label}: {words}")));
            }
            if elsewhere > 0 {
                lines.push(format!("{label}: {elsewhere} recorded separately"));
            }
        }
        lines
    }

    /// The target, if it is at hand and is an entry of the same patient, whose labels will pass on.
    pub fn quotable<'t>(&self, from: &Resource, target: &Target<'t>) -> Option<&'t Resource> {
        let subject = |resource| self.document.subject(resource).map(|subject| subject.key);
        target.resource.filter(|quoted| {
            let is_contained = from.contained.iter().any(|inner| inner.key == quoted.key);
            let stands = quoted.stage() == Stage::Entry && !quoted.is_entered_in_error();
            stands && (is_contained || subject(quoted) == subject(from))
        })
    }

    /// Adds the entry, or brings the one that is there up to date.
    pub async fn write(&mut self, resource: &Resource, mut draft: Draft) -> Result<()> {
        let patient = draft.memo.patient;
        let namesakes = self.ledger.find::<EntryMemo>(&draft.key).await?;
        let (own, others): (Vec<_>, Vec<_>) =
            namesakes.into_iter().partition(|known| known.memo.patient == patient);
        if let Some(mut known) = own.into_iter().next() {
            known.memo.labels.extend(draft.memo.labels.iter().cloned());
            known.memo.links.absorb(draft.memo.links);
            self.amend(resource, &mut known, &draft.body, draft.memo.updated).await?;
            return Ok(self.ledger.keep(&known, &draft.keys).await?);
        }
        if !others.is_empty() {
            self.tally
                .note(resource, "another patient has an entry with this reference; both are kept");
        }
        let (id, work) = (EntryId::random(), &mut self.ledger.work);
        let labels = draft.memo.labels.clone();
        let facts = EntryFacts { id: Some(id), labels, ..EntryFacts::of_kind(draft.kind) };
        let text = NewText { author: draft.author, title: &draft.title, body: &draft.body };
        let permit = work.permit_import(patient, id).await?;
        records::create(work, permit, (patient, &facts), draft.dated, &text).await?;
        self.tally.new.entries += 1;
        self.chart(patient).new_entries.insert(id);
        draft.memo.texts.push(digest(&draft.body));
        Ok(self.ledger.keep(&Known { id, memo: draft.memo }, &draft.keys).await?)
    }

    /// Nothing is erased, so an entry that the source takes back says so in an amendment.
    async fn withdraw(&mut self, resource: &Resource) -> Result<()> {
        let namesakes = self.ledger.find::<EntryMemo>(&resource.key).await?;
        if namesakes.is_empty() {
            return Ok(());
        }
        let patient = match self.document.subject(resource) {
            Some(_) => self.subject(resource).await?,
            None => None,
        };
        for mut known in namesakes.into_iter().filter(|known| Some(known.memo.patient) == patient) {
            let now = EntryMemo::new(known.memo.patient, resource);
            known.memo.labels.extend(now.labels.iter().cloned());
            self.amend(resource, &mut known, WITHDRAWN, now.updated).await?;
            self.ledger.keep(&known, &[]).await?;
        }
        Ok(())
    }

    /// Appends `body`, unless it is the current text or an older one.
    async fn amend(
        &mut self,
        resource: &Resource,
        Known { id, memo }: &mut Known<EntryMemo>,
        body: &str,
        updated: Option<Moment>,
    ) -> Result<()> {
        let text = digest(body);
        if memo.texts.last() == Some(&text) {
            return Ok(());
        }
        let is_older = match updated.zip(memo.updated) {
            Some((this, newest)) if this != newest => this < newest,
            _ => memo.texts.contains(&text),
        };
        if is_older {
            self.tally.note(resource, "is an earlier version of its entry, whose text stays");
            return Ok(());
        }
        let permit = self.ledger.work.permit_import(memo.patient, *id).await?;
        let amendment = NewText { author: None, title: "", body };
        records::append(&mut self.ledger.work, permit, &amendment).await?;
        memo.texts.push(text);
        memo.updated = memo.updated.max(updated);
        self.tally.amended += 1;
        self.tally.note(resource, "has changed, so its entry was amended");
        Ok(())
    }
}
