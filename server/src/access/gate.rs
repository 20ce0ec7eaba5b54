//! The way in to every use case: find out who is asking, load the facts, and log the answer.

use std::net::IpAddr;

use super::{
    Error, Hospital, Result, Scene, Work, acute, circle, directory,
    obligations::{self, Asked},
};
use crate::{
    audit::{Event, Stamp},
    db::{Conn, Flag, Reach},
    decision::{Asker, Circle, Decision, Environment, Policy, Reason, office},
    domain::{Actor, Capacity, CaseId, EntryId, PartialDate, PatientId, PersonId, StaffId},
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

/// A transaction in which nothing has been decided yet.
pub struct Gate {
    pub(super) work: Work,
    pub(super) event: Event,
    pub(super) asked: Asked,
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
        let (settings, policy) = hospital.rules(&mut tx).await?;
        let (asker, capacity) = match *caller {
            Caller::Person { actor, .. } => (identify(&mut tx, actor).await?, Some(actor.capacity)),
            Caller::Visitor { .. } => (Asker::Inactive, None),
            Caller::Operator => (Asker::Operator, None),
        };
        let env = Environment { now: hospital.now(), settings, address: caller.address() };
        let origin = env.address.map_or("server".to_owned(), |a| a.to_canonical().to_string());
        let stamp = Stamp { at: env.now, person: caller.person(), capacity, origin };
        Ok(Self {
            work: Work::new(hospital.clone(), tx, asker, env, policy, stamp),
            event,
            asked: Asked::default(),
        })
    }

    /// Finds and locks the patient, and loads their circle.
    pub async fn aim(mut self, target: Target) -> Result<(Self, Scene)> {
        let patient = match target {
            Target::Patient(patient) => Some(patient),
            Target::Case(case) => {
                self.event.case = Some(case);
                let owner = sqlx::query_scalar("SELECT patient_id FROM cases WHERE id = $1");
                owner.bind(case).fetch_optional(self.db()).await?
            }
            Target::Entry(entry) => {
                self.event.entry = Some(entry);
                let owner = sqlx::query_scalar("SELECT patient_id FROM entries WHERE id = $1");
                owner.bind(entry).fetch_optional(self.db()).await?
            }
        };
        self.event.patient = patient;
        let scene = match patient {
            Some(patient) => self.work.scene(patient).await?,
            None => None,
        };
        match scene {
            Some(scene) => Ok((self, scene)),
            None if *self.asker() == Asker::Inactive => Err(self.refuse(Reason::Inactive).await),
            None if matches!(target, Target::Entry(_)) => Err(self.refuse_unknown_entry().await?),
            None => Err(self.refuse(Reason::NoGround).await),
        }
    }

    /// For loading further facts.
    pub fn db(&mut self) -> &mut Conn {
        self.work.db()
    }

    pub fn asker(&self) -> &Asker {
        &self.work.asker
    }

    pub fn env(&self) -> &Environment {
        &self.work.env
    }

    pub fn policy(&self) -> &Policy {
        &self.work.policy
    }

    /// Adds to the event what has come to light since the gate was opened.
    pub fn note(&mut self, more: impl FnOnce(Event) -> Event) {
        self.event = more(self.event.clone());
    }

    /// Names the visitor, once their credentials have led to an account.
    pub fn recognise(&mut self, person: Option<PersonId>) {
        self.work.stamp.person = person;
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

    /// Logs a refusal, and returns the error for it.
    pub async fn refuse(self, reason: Reason) -> Error {
        let refusal = Decision::deny(reason);
        self.enforce(&refusal).await.err().unwrap_or(Error::Refused(refusal))
    }

    /// Logs the decision and meets its obligations. A refusal is committed here. If any of that
    /// fails there is no [`Work`], so nothing happens unlogged.
    pub async fn enforce(self, decision: &Decision) -> Result<Work> {
        let Self { mut work, event, asked } = self;
        let logged = work.record(&event, decision).await?;
        obligations::meet(&mut work, (logged, &event), &asked, decision).await?;
        if decision.permits() {
            return Ok(work);
        }
        work.commit().await?;
        Err(Error::Refused(decision.clone()))
    }
}

impl Work {
    /// Locks a patient and loads their circle as it is now in this transaction.
    pub async fn scene(&mut self, patient: PatientId) -> Result<Option<Scene>> {
        let (dialect, now) = (self.hospital.db().dialect(), self.now());
        let circle = circle::load(self.db(), dialect, patient, now).await?;
        let asker = self.asker.clone();
        let acute = acute::load(self.db(), &asker, patient, now).await?;
        Ok(circle.map(|circle| Scene {
            asker,
            circle: Circle { acute, ..circle },
            env: self.env.clone(),
            policy: self.policy.clone(),
        }))
    }
}

pub(crate) async fn identify(
    conn: &mut Conn,
    Actor { person, capacity }: Actor,
) -> sqlx::Result<Asker> {
    if capacity == Capacity::Staff {
        let staff = directory::staff(conn, person.as_staff()).await?;
        return Ok(staff.map_or(Asker::Inactive, Asker::from_staff));
    }
    let account: Option<(Option<PartialDate>, Option<Flag>)> = sqlx::query_as(
        "SELECT t.born, t.deceased FROM people p LEFT JOIN patients t ON t.id = p.id
         WHERE p.id = $1 AND p.active = 1",
    )
    .bind(person)
    .fetch_optional(conn)
    .await?;
    Ok(match (capacity, account) {
        (Capacity::Patient, Some((born, Some(Flag(false))))) => Asker::Patient { person, born },
        (Capacity::Proxy, Some((_, None | Some(Flag(false))))) => Asker::Proxy(person),
        _ => Asker::Inactive,
    })
}
