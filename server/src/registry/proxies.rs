//! Guardians and representatives.

use jiff::ToSpan;

use super::people::{self, Identity, Person};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Target},
    accounts::invitations,
    audit::{Action, Event},
    consent::receipts::{self, Channel, Choice},
    decision::{Reason, choices, office, require},
    domain::{PartialDate, PatientId, PersonId, Problems, ProxyKind, birthday},
    notify::{Delivery, Inbox, Notice, Topic},
};

/// How long before a guardian's access ends both are told.
const WARNING_DAYS: i64 = 30;

#[derive(Debug, Clone)]
pub struct NewProxy {
    pub identity: Identity,
    pub person: Person,
    pub kind: ProxyKind,
}

pub async fn add(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    new: &NewProxy,
) -> Result<PersonId> {
    let gate = Gate::alone(hospital, caller, Event::new(Action::AddProxy).detail(new.kind)).await?;
    let (mut gate, scene) = gate.aim(Target::Patient(patient)).await?;
    let id = new.identity.find(gate.db(), &new.person).await?.unwrap_or_else(PersonId::random);
    gate.note(|event| event.about(id));
    let verdict = office::administer(&scene.asker)
        .and(office::not_on_self(&scene.asker, [id, patient.person()]))
        .and(office::in_register(&scene.circle))
        .and(require(id != patient.person(), Reason::IsThePatient));
    let mut work = gate.check(verdict).await?;

    let mut problems = Problems::default();
    let person = new.person.checked(&mut problems);
    // A scenario file may name a guardian whose time is up, to show that they are refused.
    if *caller != Caller::Operator && !scene.env.proxy_acts(new.kind, scene.circle.patient.born) {
        let age = scene.env.settings.age_of_consent;
        problems.add(
            "kind",
            format!("Only a patient under {age} can have a guardian. Choose representative"),
        );
    }
    problems.into_result()?;
    people::ensure(&mut work, id, &person).await?;
    let insert = sqlx::query(
        "INSERT INTO proxies (patient_id, person_id, kind, since) VALUES ($1, $2, $3, $4)
         ON CONFLICT (patient_id, person_id) DO UPDATE SET kind = $3",
    );
    insert.bind(patient).bind(id).bind(new.kind).bind(scene.env.now).execute(work.db()).await?;
    invitations::welcome(&mut work, id).await?;

    let after = work.scene(patient).await?.ok_or_else(Error::not_found)?;
    work.tell_patient(
        &after.circle,
        &Notice::new(Topic::ProxyAdded).about(id),
        Delivery::PortalAndMail,
    )
    .await?;
    work.commit().await?;
    Ok(id)
}

/// By an administrator, or of a representative by the patient. The rules that they made stay.
pub async fn remove(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    who: PersonId,
) -> Result<()> {
    let event = Event::new(Action::RemoveProxy).about(who);
    let (gate, scene) = Gate::on(hospital, caller, Target::Patient(patient), event).await?;
    let by_office = scene.facts().is_staff() || *caller == Caller::Operator;
    let verdict = if by_office {
        let is_proxy = scene.circle.proxies.iter().any(|proxy| proxy.person == who);
        office::administer(&scene.asker)
            .and(office::not_on_self(&scene.asker, [who, patient.person()]))
            .and(require(is_proxy, Reason::NoGround))
    } else {
        choices::dismiss_proxy(scene.facts(), who)
    };
    let mut work = gate.check(verdict).await?;
    let delete = sqlx::query("DELETE FROM proxies WHERE patient_id = $1 AND person_id = $2");
    delete.bind(patient).bind(who).execute(work.db()).await?;
    if !by_office {
        receipts::keep(&mut work, patient, Channel::Portal, &Choice::ProxyRemoved { who }).await?;
    }
    let notice = Notice::new(Topic::ProxyRemoved).about(who);
    work.tell_patient(&scene.circle, &notice, Delivery::PortalAndMail).await?;
    work.commit().await
}

/// Tells guardians and their children, once, that the guardianship is about to end. The access
/// itself ends by the clock, whether or not this has run.
pub async fn warn_of_coming_of_age(hospital: &Hospital) -> Result<()> {
    let settings = hospital.settings().await?;
    let today = hospital.now().date(&settings.time_zone);
    let guardians: Vec<(PatientId, PersonId, PartialDate, Option<PartialDate>)> = sqlx::query_as(
        "SELECT x.patient_id, x.person_id, t.born, x.warned_of FROM proxies x
         JOIN patients t ON t.id = x.patient_id
         WHERE x.kind = 'guardian' AND t.born IS NOT NULL AND t.deceased = 0",
    )
    .fetch_all(&mut *hospital.db().read().await?)
    .await?;

    for (patient, guardian, born, warned_of) in guardians {
        let ends = birthday(born.earliest(), settings.age_of_consent);
        let soon = today < ends && ends <= today.saturating_add(WARNING_DAYS.days());
        if soon && warned_of != Some(PartialDate::Day(ends)) {
            warn(hospital, patient, guardian, PartialDate::Day(ends)).await?;
        }
    }
    Ok(())
}

async fn warn(
    hospital: &Hospital,
    patient: PatientId,
    guardian: PersonId,
    ends: PartialDate,
) -> Result<()> {
    let event =
        Event::new(Action::Remind).patient(patient).about(guardian).detail("guardianship ends");
    let mut work = Gate::open(hospital, &Caller::Operator, event).await?.check(Ok(())).await?;
    let claim = sqlx::query(
        "UPDATE proxies SET warned_of = $3
         WHERE patient_id = $1 AND person_id = $2 AND (warned_of IS NULL OR warned_of <> $3)",
    );
    if claim.bind(patient).bind(guardian).bind(ends).execute(work.db()).await?.rows_affected() == 0
    {
        return Ok(());
    }
    // The one mail that goes to a child, who cannot sign in yet to read the notice.
    let notice = Notice::new(Topic::GuardianshipEnding).about(guardian).reference(ends);
    for person in [guardian, patient.person()] {
        work.tell(person, Inbox::Patient(patient), &notice, Delivery::PortalAndMail).await?;
    }
    work.commit().await
}
