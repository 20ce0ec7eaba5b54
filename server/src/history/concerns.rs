//! "I don't recognise this": a patient questions an access, and an administrator answers.

use sqlx::FromRow;

use super::accesses;
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Work, directory},
    audit::{self, Action, Event, EventId, Filter, Logged},
    db::{Conn, Sql},
    decision::{Reason, Voice},
    domain::*,
    language::phrase,
    notify::{Delivery, Inbox, Notice, Topic},
    review::trust,
};

pub use crate::domain::Finding;

#[derive(Debug, Clone, FromRow)]
pub struct Concern {
    pub id: ConcernId,
    pub patient_id: PatientId,
    pub patient_name: String,
    pub event_id: EventId,
    pub raised_by: PersonId,
    pub raised_by_name: String,
    pub raised_at: Moment,
    pub message: String,
    /// Whose access it was.
    pub actor_id: Option<PersonId>,
    pub actor_name: Option<String>,
    pub origin: String,
    pub accessed_at: Moment,
    pub answered_at: Option<Moment>,
    pub finding: Option<Finding>,
    pub reply: Option<String>,
}

fn select() -> Sql {
    Sql::new(
        "SELECT k.id, k.patient_id, patient.name AS patient_name, k.event_id, k.raised_by,
                raiser.name AS raised_by_name, k.raised_at, k.message, e.actor_id,
                actor.name AS actor_name, e.origin, e.at AS accessed_at, k.answered_at, k.finding,
                k.reply
         FROM concerns k
         JOIN people patient ON patient.id = k.patient_id
         JOIN people raiser ON raiser.id = k.raised_by
         JOIN audit_events e ON e.id = k.event_id
         LEFT JOIN people actor ON actor.id = e.actor_id
         WHERE TRUE",
    )
}

/// A proxy knows only of their own, since a patient may be questioning that very proxy.
pub(super) async fn known_to(
    conn: &mut Conn,
    patient: PatientId,
    voice: Voice,
) -> sqlx::Result<Vec<Concern>> {
    let own = match voice {
        Voice::Patient => None,
        Voice::Proxy(proxy) => Some(proxy),
    };
    let query = select().push("AND k.patient_id =").bind(patient).when("AND k.raised_by =", own);
    query.push("ORDER BY k.raised_at DESC").all(conn).await
}

/// Raising it again changes nothing.
pub async fn raise(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    access: EventId,
    message: &str,
) -> Result<()> {
    let event = Event::new(Action::RaiseConcern).detail(format!("event {access}"));
    let (mut work, access) = accesses::admit_to(hospital, caller, (patient, access), event).await?;
    let message = tidy(message);
    let length = message.chars().count();
    if length > limit::REASON {
        let advice = phrase!("concern-too-long", most = limit::REASON, length);
        return Err(Problems::phrased("message", advice).into());
    }

    let id = ConcernId::random();
    let insert = sqlx::query(
        "INSERT INTO concerns (id, patient_id, event_id, raised_by, raised_at, message)
         VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING",
    );
    let insert = insert
        .bind(id)
        .bind(patient)
        .bind(access.id)
        .bind(work.person())
        .bind(work.now())
        .bind(message);
    if insert.execute(work.db()).await?.rows_affected() == 1 {
        let mut reviewers = directory::administrators(work.db()).await?;
        reviewers.retain(|reviewer| Some(reviewer.person()) != access.actor_id);
        let notice = Notice::new(Topic::ConcernRaised).reference(id);
        work.tell_staff(reviewers, &notice, Delivery::PortalAndMail).await?;
    }
    work.commit().await
}

/// Nobody sees or answers a concern about their own access or record, or one that they raised.
fn for_reviewer(reviewer: Option<PersonId>) -> Sql {
    select()
        .when("AND k.patient_id <>", reviewer)
        .when("AND k.raised_by <>", reviewer)
        .when("AND COALESCE(e.actor_id, '') <>", reviewer)
}

async fn begin(
    hospital: &Hospital,
    caller: &Caller,
    id: ConcernId,
    event: Event,
) -> Result<(Work, Concern)> {
    let mut gate = Gate::open(hospital, caller, event).await?;
    let found: Option<Concern> =
        for_reviewer(caller.person()).push("AND k.id =").bind(id).all(gate.db()).await?.pop();
    if let Some(concern) = &found {
        gate.note(|event| Event { subject: concern.actor_id, ..event.patient(concern.patient_id) });
    }
    gate.admit_administrator_to(found.ok_or(Reason::NoGround)).await
}

/// A concern, with the event that it questions.
pub async fn open(
    hospital: &Hospital,
    caller: &Caller,
    id: ConcernId,
) -> Result<(Concern, Logged)> {
    let (mut work, concern) = begin(hospital, caller, id, Action::ViewConcerns.into()).await?;
    let access = audit::find(work.db(), &Filter::default(), concern.event_id).await?;
    work.commit().await?;
    Ok((concern, access.ok_or_else(Error::not_found)?))
}

pub async fn answer(
    hospital: &Hospital,
    caller: &Caller,
    id: ConcernId,
    finding: Finding,
    reply: &str,
) -> Result<()> {
    let (mut work, concern) =
        begin(hospital, caller, id, Event::new(Action::AnswerConcern).detail(finding)).await?;
    let mut problems = Problems::default();
    let reply = problems.text("reply", "a reply for the patient", reply, limit::REASON);
    problems.into_result()?;
    let update = sqlx::query(
        "UPDATE concerns SET answered_by = $2, answered_at = $3, finding = $4, reply = $5
         WHERE id = $1 AND answered_at IS NULL",
    );
    let update = update.bind(id).bind(work.person()).bind(work.now()).bind(finding).bind(reply);
    if update.execute(work.db()).await?.rows_affected() == 0 {
        return Err(Error::invalid(
            "reply",
            "Another administrator has answered this in the meantime",
        ));
    }
    let access = audit::find(work.db(), &Filter::default(), concern.event_id).await?;
    if let Some(staff) = access
        .filter(|access| access.capacity == Some(Capacity::Staff))
        .and_then(|access| access.actor_id)
    {
        trust::note(&mut work, staff.as_staff(), finding, "A patient’s report").await?;
    }
    let (notice, inbox) = (Notice::new(Topic::ConcernAnswered), Inbox::Patient(concern.patient_id));
    work.tell(concern.raised_by, inbox, &notice, Delivery::PortalAndMail).await?;
    work.commit().await
}
