//! Proof that a read or a write was decided and logged. Only this module can make a permit, and
//! the code that touches entries' content demands one, so forgetting the check does not compile.

use std::collections::HashMap;

use super::{Error, Gate, Result, Scene, Work};
use crate::{
    audit::{Action, Event},
    decision::{Asker, Decision, Reason},
    domain::{EntryFacts, EntryId, Operation, PatientId},
};

/// The entries that the asker may see. It exists only once the audit row is durable.
#[derive(Debug)]
pub struct ReadPermit {
    patient: PatientId,
    entries: HashMap<EntryId, EntryFacts>,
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

    fn new(scene: &Scene, entries: Vec<EntryFacts>) -> Self {
        let entries = entries.into_iter().filter_map(|entry| Some((entry.id?, entry))).collect();
        Self { patient: scene.patient(), entries }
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

impl Gate {
    /// Decides on reading one entry, which is `None` where it is not this patient's.
    pub async fn permit_read(self, scene: &Scene, entry: Option<EntryFacts>) -> Result<ReadPermit> {
        let decision = decide(scene, Operation::Read, entry.as_ref());
        self.enforce(&decision).await?.commit().await?;
        Ok(ReadPermit::new(scene, entry.into_iter().collect()))
    }

    /// Decides on each of `entries` for a list of their titles, and logs the list as one access.
    /// `may_list` says whether the asker gets a list at all.
    pub async fn permit_list(
        mut self,
        scene: &Scene,
        may_list: impl Into<Decision>,
        mut entries: Vec<EntryFacts>,
    ) -> Result<ReadPermit> {
        let mut overall = may_list.into();
        if overall.permits() {
            let judge = scene.judge();
            entries.retain(|entry| {
                let decision = judge.decide(Operation::Read, entry);
                if decision.permits() {
                    overall.reasons.extend(decision.reasons.iter().copied());
                    overall.rules.extend(decision.rules.iter().cloned());
                    overall.obligations.extend(decision.obligations.iter().copied());
                }
                decision.permits()
            });
            self.note(|event| event.detail(format!("titles: {}", entries.len())));
        }
        self.enforce(&overall).await?.commit().await?;
        Ok(ReadPermit::new(scene, entries))
    }

    /// Decides on adding or amending `entry`, which must carry its identifier.
    pub async fn permit_write(
        mut self,
        scene: &Scene,
        entry: Option<&EntryFacts>,
    ) -> Result<(Work, WritePermit)> {
        let Some(id) = entry.and_then(|entry| entry.id) else {
            return Err(self.refuse(Reason::NoGround).await);
        };
        self.event.entry = Some(id);
        let work = self.enforce(&decide(scene, Operation::Write, entry)).await?;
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

fn decide(scene: &Scene, operation: Operation, entry: Option<&EntryFacts>) -> Decision {
    entry.map_or(Decision::deny(Reason::NoGround), |entry| scene.judge().decide(operation, entry))
}
