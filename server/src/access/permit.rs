//! Proof that a read or a write was decided and logged. Only this module can make a permit, and
//! the code that touches entries' content demands one, so forgetting the check does not compile.

use std::collections::HashMap;

use super::{Error, Gate, Hold, Result, Scene, Work};
use crate::{
    audit::{Action, Event},
    decision::{Asker, Decision, Reason},
    domain::{EntryFacts, EntryId, Kind, Operation, PatientId, Problems, limit},
};

/// The entries that the asker may see. It exists only once the audit row is durable.
#[derive(Debug)]
pub struct ReadPermit {
    patient: PatientId,
    entries: HashMap<EntryId, EntryFacts>,
    /// Those that want a purpose or an approval. The asker may know that they exist, and no more.
    held: HashMap<EntryId, EntryFacts>,
    /// Both sorts, in the order in which they were put to the gate.
    listed: Vec<(EntryId, Kind)>,
}

impl ReadPermit {
    pub fn patient(&self) -> PatientId {
        self.patient
    }

    pub fn entry(&self, id: EntryId) -> Option<&EntryFacts> {
        self.entries.get(&id)
    }

    pub fn entries(&self) -> impl Iterator<Item = &EntryFacts> {
        self.entries.values()
    }

    pub fn held(&self) -> &HashMap<EntryId, EntryFacts> {
        &self.held
    }

    pub(crate) fn listed(&self) -> &[(EntryId, Kind)] {
        &self.listed
    }

    fn new(scene: &Scene, room: usize) -> Self {
        let (entries, listed) = (HashMap::with_capacity(room), Vec::with_capacity(room));
        Self { patient: scene.patient(), entries, held: HashMap::new(), listed }
    }

    fn add(&mut self, entry: EntryFacts, decision: &Decision) {
        let Some(id) = entry.id.filter(|_| decision.permits() || decision.is_held_by_risk()) else {
            return;
        };
        self.listed.push((id, entry.kind));
        if decision.permits() { &mut self.entries } else { &mut self.held }.insert(id, entry);
    }
}

/// Leave to write one entry's text, in the transaction that holds the audit row.
#[derive(Debug)]
pub struct WritePermit(EntryId);

impl WritePermit {
    pub fn entry(&self) -> EntryId {
        self.0
    }
}

impl<H: Hold> Gate<H> {
    /// Notes why the asker wants an entry. It goes into the log, where the patient can read it.
    pub fn state_purpose(&mut self, purpose: &str) -> Result<()> {
        let mut problems = Problems::default();
        let purpose = problems.optional_line("purpose", "the reason", purpose, limit::PURPOSE);
        problems.into_result()?;
        self.docket.state_purpose(purpose);
        Ok(())
    }

    pub(super) fn decide(
        &mut self,
        scene: &Scene,
        operation: Operation,
        entry: Option<&EntryFacts>,
    ) -> Decision {
        let judge = scene.judge().with_purpose(self.docket.has_purpose());
        self.docket.decide((&judge, &scene.circle), operation, entry)
    }

    /// Decides on reading one entry, which is `None` where it is not this patient's.
    pub async fn permit_read(
        mut self,
        scene: &Scene,
        entry: Option<EntryFacts>,
    ) -> Result<ReadPermit> {
        let decision = self.decide(scene, Operation::Read, entry.as_ref());
        H::settle(self, &decision).await?;
        let mut permit = ReadPermit::new(scene, 1);
        entry.into_iter().for_each(|entry| permit.add(entry, &decision));
        Ok(permit)
    }

    /// Decides on each of `entries` for a list of their titles, and logs the list as one access.
    /// `may_list` says whether the asker gets a list at all.
    pub async fn permit_list(
        mut self,
        scene: &Scene,
        may_list: impl Into<Decision>,
        entries: Vec<EntryFacts>,
    ) -> Result<ReadPermit> {
        let mut overall: Decision = may_list.into();
        let mut permit = ReadPermit::new(scene, entries.len());
        if overall.permits() {
            let (judge, groups) = (scene.judge(), scene.circle.group(&entries));
            let decide = |entry| judge.decide(Operation::Read, entry);
            let decisions: Vec<Decision> = groups.firsts.into_iter().map(decide).collect();
            for (place, entry) in groups.places.into_iter().zip(entries) {
                permit.add(entry, &decisions[place]);
            }
            for decision in decisions.iter().filter(|decision| decision.permits()) {
                overall.reasons.extend(decision.reasons.iter().copied());
                overall.rules.extend(decision.rules.iter().cloned());
                overall.obligations.extend(decision.obligations.iter().copied());
            }
            self.note(|event| event.detail(format!("titles: {}", permit.entries.len())));
        }
        self.docket.keep_overridden(&scene.circle, &overall);
        H::settle(self, &overall).await?;
        Ok(permit)
    }
}

impl Gate {
    /// Decides on adding or amending `entry`, which must carry its identifier.
    pub async fn permit_write(
        mut self,
        scene: &Scene,
        entry: Option<&EntryFacts>,
    ) -> Result<(Work, WritePermit)> {
        let Some(id) = entry.and_then(|entry| entry.id) else {
            return Err(self.refuse(Reason::NoGround).await);
        };
        self.docket.event.entry = Some(id);
        let decision = self.decide(scene, Operation::Write, entry);
        let work = self.enforce(&decision).await?;
        Ok((work, WritePermit(id)))
    }
}

impl Work {
    /// The operator loads entries from other systems, and can read none of them back.
    pub async fn permit_import(
        &mut self,
        patient: PatientId,
        entry: EntryId,
    ) -> Result<WritePermit> {
        if self.asker != Asker::Operator {
            return Err(Error::not_found());
        }
        self.log(Event::new(Action::Import).patient(patient).entry(entry)).await?;
        Ok(WritePermit(entry))
    }
}
