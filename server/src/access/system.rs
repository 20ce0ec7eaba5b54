//! Gates for other systems. Their audit rows say which system it was, and what they yield is an
//! answer, never a permit: no entry's content leaves this way.

use std::{net::IpAddr, sync::Arc};

use sqlx::{Any, pool::PoolConnection};

use super::{Caller, Error, Gate, Hospital, Result, Scene, acute, record_facts};
use crate::{
    audit::Event,
    db::Conn,
    decision::{Asker, Decision, Elsewhere, Environment, Policy},
    domain::{EntryFacts, Operation, PatientId},
};

/// Another system, whose token has been checked.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct System {
    pub name: String,
    /// Where the system is, which says nothing of where its users are.
    pub address: Option<IpAddr>,
}

impl Gate {
    /// For what a system does on its own account. No person is asking, so no rule gives it a
    /// ground: its token's scope is all that it has.
    pub async fn for_system(
        hospital: &Hospital,
        system: &System,
        event: impl Into<Event>,
    ) -> Result<Self> {
        let nobody = Caller::Visitor { person: None, address: None };
        Self::through(hospital, system, &nobody, event).await
    }

    /// For what `user` does by way of a system.
    pub async fn through(
        hospital: &Hospital,
        system: &System,
        user: &Caller,
        event: impl Into<Event>,
    ) -> Result<Self> {
        let mut gate = Self::open(hospital, user, event).await?;
        Arc::make_mut(&mut gate.docket.party).goes_through(system);
        Ok(gate)
    }

    /// Decides on an entry, for a system to enforce.
    pub async fn answer_on_entry(
        mut self,
        scene: &Scene,
        operation: Operation,
        entry: Option<&EntryFacts>,
    ) -> Result<Decision> {
        let decision = self.decide(scene, operation, entry);
        self.answer(decision).await
    }

    /// Decides on data that a system keeps, for it to enforce.
    pub async fn answer_on_record(
        mut self,
        scene: &Scene,
        operation: Operation,
        record: &Elsewhere,
    ) -> Result<Decision> {
        let entries = record_facts(self.db(), scene.patient()).await?;
        let decision =
            self.docket.weigh((scene.facts(), &scene.policy), operation, record, &entries);
        self.answer(decision).await
    }

    /// Hands back the decision, either way, once it and its obligations are durable.
    pub async fn answer(self, decision: Decision) -> Result<Decision> {
        match self.enforce(&decision).await {
            Ok(work) => work.commit().await.map(|()| decision),
            Err(Error::Refused(refusal)) => Ok(refusal),
            Err(failure) => Err(failure),
        }
    }

    /// Logs a search, and only then lets it begin.
    pub async fn survey(self) -> Result<Survey> {
        let work = self.check(Ok(())).await?;
        let (db, env, policy) = (work.hospital.db().clone(), work.env.clone(), work.policy.clone());
        work.commit().await?;
        Ok(Survey { conn: db.read().await?, env, policy })
    }
}

/// Loads facts for many questions at one instant, outside any transaction. It writes nothing, so
/// its answers carry out no obligation, count as nobody's refusal, and keep no writer waiting.
pub struct Survey {
    conn: PoolConnection<Any>,
    pub env: Environment,
    pub policy: Arc<Policy>,
}

impl Survey {
    pub fn db(&mut self) -> &mut Conn {
        &mut self.conn
    }

    /// The patient's circle, with nobody asking yet.
    pub async fn scene(&mut self, patient: PatientId) -> Result<Option<Scene>> {
        Ok(Scene::load(&mut self.conn, patient, (&Asker::Inactive, &self.env, &self.policy))
            .await?)
    }

    /// Makes `asker` the one who asks in `scene`.
    pub async fn cast(&mut self, scene: &mut Scene, asker: Asker) -> Result<()> {
        scene.circle.acute =
            acute::load(&mut self.conn, &asker, scene.patient(), self.env.now).await?;
        scene.asker = asker;
        Ok(())
    }
}
