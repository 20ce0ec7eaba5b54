//! A permitted use case's transaction: the change, its audit rows, its notices and its mail.

use std::{collections::BTreeSet, sync::Arc};

use sqlx::{Any, pool::PoolConnection};

use super::{Hospital, Result, Scene, circle, directory, docket::Party};
use crate::{
    audit::{self, Event, Stamp},
    db::{Conn, Tx},
    decision::{Asker, Circle, Decision, Environment, Policy},
    domain::{ConsentMode, EntryFacts, Moment, PatientId, PersonId, StaffId},
    notify::{Delivery, Inbox, Mail, Notice, notices, outbox},
};

/// Comes only from a [`Gate`](super::Gate). Dropping it without [`Work::commit`] undoes it all.
#[must_use = "nothing is kept, the audit row included, until the work is committed"]
pub struct Work {
    pub(super) hospital: Hospital,
    tx: Tx,
    pub asker: Asker,
    pub env: Environment,
    pub policy: Arc<Policy>,
    pub(super) stamp: Stamp,
    may_have_mail: bool,
}

impl Work {
    pub(super) fn new(hospital: Hospital, tx: Tx, party: &Party) -> Self {
        let Party { asker, env, policy, stamp } = party.clone();
        Self { hospital, tx, asker, env, policy, stamp, may_have_mail: false }
    }

    /// For a transaction that several requests share: what follows is done for this one.
    pub(super) fn act_for(&mut self, party: &Party) {
        let Party { asker, env, policy, stamp } = party.clone();
        (self.asker, self.env, self.policy, self.stamp) = (asker, env, policy, stamp);
    }

    /// Locks a patient and loads their circle as it is now in this transaction.
    pub async fn scene(&mut self, patient: PatientId) -> Result<Option<Scene>> {
        circle::lock(&mut self.tx, patient).await?;
        Ok(Scene::load(&mut self.tx, patient, (&self.asker, &self.env, &self.policy)).await?)
    }

    pub fn db(&mut self) -> &mut Conn {
        &mut self.tx
    }

    pub fn now(&self) -> Moment {
        self.env.now
    }

    /// Who is doing this, unless it is the operator.
    pub fn person(&self) -> Option<PersonId> {
        self.stamp.person
    }

    /// Logs a further thing that this use case does.
    pub async fn log(&mut self, event: Event) -> Result<()> {
        audit::record(&mut self.tx, &self.stamp, &event, &Decision::permit([])).await?;
        Ok(())
    }

    pub async fn commit(self) -> Result<()> {
        self.tx.commit().await?;
        if self.may_have_mail {
            self.hospital.mail_queued().notify_one();
        }
        Ok(())
    }

    /// Commits, for a list that grows with the hospital and must keep no writer waiting.
    pub(crate) async fn then_read(self) -> Result<PoolConnection<Any>> {
        let hospital = self.hospital.clone();
        self.commit().await?;
        Ok(hospital.db().read().await?)
    }

    pub async fn mail(&mut self, mail: &Mail) -> Result<()> {
        self.may_have_mail = true;
        Ok(outbox::enqueue(&mut self.tx, self.env.now, mail).await?)
    }

    /// Nobody is told of what they did themself.
    pub async fn tell(
        &mut self,
        person: PersonId,
        inbox: Inbox,
        notice: &Notice,
        delivery: Delivery,
    ) -> Result<()> {
        if self.person() == Some(person) {
            return Ok(());
        }
        self.may_have_mail = true;
        Ok(notices::tell(&mut self.tx, self.env.now, (person, inbox), notice, delivery).await?)
    }

    pub async fn tell_staff(
        &mut self,
        staff: impl IntoIterator<Item = StaffId>,
        notice: &Notice,
        delivery: Delivery,
    ) -> Result<()> {
        for id in staff.into_iter().collect::<BTreeSet<_>>() {
            self.tell(id.person(), Inbox::Staff, notice, delivery).await?;
        }
        Ok(())
    }

    pub async fn tell_administrators(&mut self, notice: &Notice) -> Result<()> {
        let administrators = directory::administrators(self.db()).await?;
        self.tell_staff(administrators, notice, Delivery::PortalAndMail).await
    }

    /// Tells the patient and their acting proxies.
    pub async fn tell_patient(
        &mut self,
        circle: &Circle,
        notice: &Notice,
        delivery: Delivery,
    ) -> Result<()> {
        self.tell_patient_alone(circle, notice, delivery).await?;
        let proxies: Vec<PersonId> = circle.acting_proxies(&self.env).map(|p| p.person).collect();
        for proxy in proxies {
            self.tell(proxy, Inbox::Patient(circle.patient.id), notice, delivery).await?;
        }
        Ok(())
    }

    /// Leaves the proxies out. A child's notices wait, without mail, until they are of age.
    pub async fn tell_patient_alone(
        &mut self,
        circle: &Circle,
        notice: &Notice,
        delivery: Delivery,
    ) -> Result<()> {
        let patient = &circle.patient;
        let reads_mail = !patient.deceased && self.env.is_of_age(patient.born);
        let delivery = if reads_mail { delivery } else { Delivery::PortalOnly };
        self.tell(patient.id.person(), Inbox::Patient(patient.id), notice, delivery).await
    }

    /// Tells those on the patient's side who may know of `entry`, as the patient's mode says.
    pub async fn tell_patient_of(
        &mut self,
        circle: &Circle,
        entry: &EntryFacts,
        notice: &Notice,
    ) -> Result<()> {
        let delivery = Self::delivery_for(circle);
        if entry.is_closed_to_proxies() {
            self.tell_patient_alone(circle, notice, delivery).await
        } else {
            self.tell_patient(circle, notice, delivery).await
        }
    }

    /// How the patient wants to hear of changes to their teams.
    pub fn delivery_for(circle: &Circle) -> Delivery {
        match circle.patient.mode {
            ConsentMode::AskFirst | ConsentMode::TellMe => Delivery::PortalAndMail,
            ConsentMode::Quiet => Delivery::PortalOnly,
        }
    }
}
