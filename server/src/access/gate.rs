//! The way in to every use case: find out who is asking, load the facts, and log the answer.

use std::{net::IpAddr, sync::Arc};

use super::{
    Error, Hospital, Result, Scene, Work, acute, circle,
    docket::{Docket, Party},
    journal::{self, Line},
    snapshot::Wanted,
};
use crate::{
    audit::Event,
    db::{Conn, Reach, Tx},
    decision::{Asker, Decision, Environment, Policy, Reason, office},
    domain::{Actor, CaseId, EntryId, PatientId, PersonId, StaffId},
};

/// Who is calling, as far as the way that they came in can tell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Caller {
    Person {
        actor: Actor,
        address: Option<IpAddr>,
    },
    /// Someone at their own account, in no capacity. They may not be signed in yet.
    Visitor {
        person: Option<PersonId>,
        address: Option<IpAddr>,
    },
    /// A command or a timed job on the server.
    Operator,
}

impl Caller {
    pub fn staff(id: StaffId) -> Self {
        Self::Person { actor: Actor::staff(id), address: None }
    }

    /// The patient themself, or else someone who would be their proxy.
    pub fn for_patient(person: PersonId, patient: PatientId) -> Self {
        Self::Person { actor: Actor::for_patient(person, patient), address: None }
    }

    pub fn person(&self) -> Option<PersonId> {
        match *self {
            Self::Person { actor, .. } => Some(actor.person),
            Self::Visitor { person, .. } => person,
            Self::Operator => None,
        }
    }

    pub(super) fn actor(&self) -> Option<Actor> {
        match *self {
            Self::Person { actor, .. } => Some(actor),
            Self::Visitor { .. } | Self::Operator => None,
        }
    }

    pub fn address(&self) -> Option<IpAddr> {
        match *self {
            Self::Person { address, .. } | Self::Visitor { address, .. } => address,
            Self::Operator => None,
        }
    }
}

/// What a use case is about. Each leads to one patient.
#[derive(Debug, Clone, Copy)]
pub enum Target {
    Patient(PatientId),
    Case(CaseId),
    Entry(EntryId),
}

/// A request on which nothing has been decided yet. It holds a transaction, unless it is only
/// [`Looking`](super::Looking).
pub struct Gate<H = Changing> {
    pub(super) hospital: Hospital,
    pub(super) hold: H,
    pub(super) docket: Docket,
}

/// How a gate comes to a close where nothing is to be changed.
pub trait Hold: Sized + Send {
    /// Makes the decision and its obligations durable. A refusal is then an `Err`.
    fn settle(gate: Gate<Self>, decision: &Decision) -> impl Future<Output = Result<()>> + Send;
}

/// The transaction in which a permitted change will be made.
pub struct Changing(Tx);

impl Hold for Changing {
    async fn settle(gate: Gate, decision: &Decision) -> Result<()> {
        gate.enforce(decision).await?.commit().await
    }
}

impl<H: Hold> Gate<H> {
    pub fn asker(&self) -> &Asker {
        &self.docket.party.asker
    }

    pub fn env(&self) -> &Environment {
        &self.docket.party.env
    }

    pub fn policy(&self) -> &Policy {
        &self.docket.party.policy
    }

    /// Adds to the event what has come to light since the gate was opened.
    pub fn note(&mut self, more: impl FnOnce(Event) -> Event) {
        self.docket.note(more);
    }

    /// Logs a refusal, and returns the error for it.
    pub async fn refuse(self, reason: Reason) -> Error {
        self.turn_down(Decision::deny(reason)).await
    }

    pub(super) async fn turn_down(self, refusal: Decision) -> Error {
        H::settle(self, &refusal).await.err().unwrap_or(Error::Refused(refusal))
    }
}

impl Gate {
    /// For a use case that is about no patient's circle.
    pub async fn open(
        hospital: &Hospital,
        caller: &Caller,
        event: impl Into<Event>,
    ) -> Result<Self> {
        Self::begin(hospital, caller, event.into(), Reach::OnePatient).await
    }

    /// Keeps every other use case out meanwhile, for changes to accounts or to many patients.
    pub async fn alone(
        hospital: &Hospital,
        caller: &Caller,
        event: impl Into<Event>,
    ) -> Result<Self> {
        Self::begin(hospital, caller, event.into(), Reach::Hospital).await
    }

    /// For a use case about one patient. Something that does not exist is refused like
    /// something that is not the asker's business.
    pub async fn on(
        hospital: &Hospital,
        caller: &Caller,
        target: Target,
        event: impl Into<Event>,
    ) -> Result<(Self, Scene)> {
        Self::open(hospital, caller, event).await?.aim(target).await
    }

    async fn begin(
        hospital: &Hospital,
        caller: &Caller,
        event: Event,
        reach: Reach,
    ) -> Result<Self> {
        let mut tx = hospital.db().begin(reach).await?;
        let (snapshot, policy) = hospital.snapshot(&mut tx, &Wanted::asker(caller.actor())).await?;
        let docket = Docket::new(Arc::new(Party::new(caller, &snapshot, policy)), event);
        Ok(Self { hospital: hospital.clone(), hold: Changing(tx), docket })
    }

    /// Finds and locks the patient, and loads their circle.
    pub async fn aim(mut self, target: Target) -> Result<(Self, Scene)> {
        let owner = match target {
            Target::Patient(patient) => Some(patient),
            Target::Case(case) => {
                let owner = sqlx::query_scalar("SELECT patient_id FROM cases WHERE id = $1");
                owner.bind(case).fetch_optional(self.db()).await?
            }
            Target::Entry(entry) => {
                let owner = sqlx::query_scalar("SELECT patient_id FROM entries WHERE id = $1");
                owner.bind(entry).fetch_optional(self.db()).await?
            }
        };
        self.docket.aim(target, owner);
        let party = self.docket.party.clone();
        if let Some(patient) = owner {
            circle::lock(self.db(), patient).await?;
            if let Some(scene) = Scene::load(self.db(), patient, party.setting()).await? {
                return Ok((self, scene));
            }
        }
        let duty = match party.asker.staff() {
            Ok(staff) => Some(acute::duty(self.db(), staff.id, party.env.now).await?),
            Err(_) => None,
        };
        Err(self.turn_down(party.refusal_of_missing(Some(target), duty.as_ref())).await)
    }

    /// For loading further facts.
    pub fn db(&mut self) -> &mut Conn {
        &mut self.hold.0
    }

    /// Names the visitor, once their credentials have led to an account.
    pub fn recognise(&mut self, person: Option<PersonId>) {
        Arc::make_mut(&mut self.docket.party).stamp.person = person;
    }

    /// Logs the verdict, and goes on only if it permits.
    pub async fn check<T>(self, verdict: Result<T, Reason>) -> Result<Work> {
        Ok(self.pass(verdict).await?.0)
    }

    /// As [`Gate::check`], and hands back what the rule found.
    pub async fn pass<T>(self, verdict: Result<T, Reason>) -> Result<(Work, T)> {
        match verdict {
            Ok(found) => Ok((self.enforce(&Decision::permit([])).await?, found)),
            Err(reason) => Err(self.refuse(reason).await),
        }
    }

    /// As [`Gate::check`], for what any administrator may do.
    pub async fn admit_administrator(self) -> Result<Work> {
        Ok(self.admit_administrator_to(Ok(())).await?.0)
    }

    /// As [`Gate::pass`], for an administrator. Anyone else is refused, whatever `further` says.
    pub async fn admit_administrator_to<T>(self, further: Result<T, Reason>) -> Result<(Work, T)> {
        let verdict = office::administer(self.asker()).and(further);
        self.pass(verdict).await
    }

    /// Logs the decision and meets its obligations. A refusal is committed here. If any of that
    /// fails there is no [`Work`], so nothing happens unlogged.
    pub async fn enforce(self, decision: &Decision) -> Result<Work> {
        let Self { hospital, hold, docket } = self;
        let mut work = Work::new(hospital, hold.0, &docket.party);
        journal::write(&mut work, &[Line { docket, decision: decision.clone() }]).await?;
        if decision.permits() {
            return Ok(work);
        }
        work.commit().await?;
        Err(Error::Refused(decision.clone()))
    }
}
