//! Gates for use cases that change nothing. They decide on a snapshot and take no lock.

use std::sync::Arc;

use super::{
    Caller, Error, Gate, Hospital, Result, Scene, Target,
    docket::{Docket, Party},
    gate::Hold,
    journal::Line,
    snapshot::Wanted,
};
use crate::{
    audit::Event,
    decision::{Decision, Verdict},
    domain::EntryFacts,
};

/// What a [`Gate`] holds in place of a transaction. It yields no [`Work`](super::Work).
pub struct Looking(());

impl Hold for Looking {
    async fn settle(gate: Gate<Self>, decision: &Decision) -> Result<()> {
        let Gate { hospital, docket, .. } = gate;
        hospital.journal().send(&hospital, Line { docket, decision: decision.clone() }).await?;
        if decision.permits() { Ok(()) } else { Err(Error::Refused(decision.clone())) }
    }
}

impl Gate<Looking> {
    /// As [`Gate::open`].
    pub async fn look(
        hospital: &Hospital,
        caller: &Caller,
        event: impl Into<Event>,
    ) -> Result<Self> {
        let wanted = Wanted::asker(caller.actor());
        let (snapshot, policy) =
            hospital.snapshot(&mut *hospital.db().read().await?, &wanted).await?;
        Ok(Self::looking(hospital, Party::new(caller, &snapshot, policy), event.into()))
    }

    /// As [`Gate::on`], and with the facts of the entry, of those shared with the case, or of the
    /// patient's whole record.
    pub async fn look_at(
        hospital: &Hospital,
        caller: &Caller,
        target: Target,
        event: impl Into<Event>,
    ) -> Result<(Self, Scene, Vec<EntryFacts>)> {
        let mut conn = hospital.db().read().await?;
        let wanted = Wanted::asker(caller.actor()).and_all_of(target);
        let (snapshot, policy) = hospital.snapshot(&mut conn, &wanted).await?;
        let (party, owner) = (Party::new(caller, &snapshot, policy), snapshot.owner(target));
        let scene = match owner {
            Some(id) => Scene::from_snapshot(&mut conn, &snapshot, id, party.setting()).await?,
            None => None,
        };
        drop(conn);

        let mut gate = Self::looking(hospital, party, event.into());
        gate.docket.aim(target, owner);
        let Some(scene) = scene else {
            let duty = snapshot.duty(gate.asker());
            let refusal = gate.docket.party.refusal_of_missing(Some(target), duty);
            return Err(gate.turn_down(refusal).await);
        };
        Ok((gate, scene, snapshot.into_entries()))
    }

    /// Logs the verdict, and goes on only if it permits.
    pub async fn allow(self, verdict: Verdict) -> Result<()> {
        Looking::settle(self, &verdict.into()).await
    }

    fn looking(hospital: &Hospital, party: Party, event: Event) -> Self {
        let docket = Docket::new(Arc::new(party), event);
        Self { hospital: hospital.clone(), hold: Looking(()), docket }
    }
}
