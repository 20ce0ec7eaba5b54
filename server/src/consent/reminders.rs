//! One reminder for each request that goes unanswered.

use jiff::SignedDuration;

use crate::{
    access::{Caller, Gate, Hospital, Result, Target, Work},
    audit::Action,
    domain::{PatientId, RequestId},
    notify::{Notice, Topic},
};

pub const REMIND_AFTER: SignedDuration = SignedDuration::from_hours(72);

/// Several nodes can run this at once.
pub async fn send_due(hospital: &Hospital) -> Result<()> {
    let now = hospital.now();
    let due: Vec<(PatientId, RequestId)> = sqlx::query_as(
        "SELECT c.patient_id, m.request_id FROM memberships m JOIN cases c ON c.id = m.case_id
         WHERE m.request_id IS NOT NULL AND m.reminded_at IS NULL AND m.ended_at IS NULL
           AND m.request_at <= $1 AND (m.until IS NULL OR m.until > $2)",
    )
    .bind(now.minus(REMIND_AFTER))
    .bind(now)
    .fetch_all(&mut *hospital.db().read().await?)
    .await?;
    for (patient, request) in due {
        remind(hospital, patient, request).await?;
    }
    Ok(())
}

async fn remind(hospital: &Hospital, patient: PatientId, request: RequestId) -> Result<()> {
    let (mut gate, scene) =
        Gate::on(hospital, &Caller::Operator, Target::Patient(patient), Action::Remind).await?;
    let Some((case, member)) = scene.circle.waiting(request) else { return Ok(()) };
    gate.note(|event| event.case(case.id).about(member.staff.person()));
    let mut work = gate.check(Ok(())).await?;
    let claim = sqlx::query(
        "UPDATE memberships SET reminded_at = $2 WHERE id = $1 AND reminded_at IS NULL",
    );
    if claim.bind(member.id).bind(work.now()).execute(work.db()).await?.rows_affected() == 0 {
        return Ok(());
    }
    let notice =
        Notice::new(Topic::Reminder).case(case.id).about(member.staff.person()).reference(request);
    work.tell_patient(&scene.circle, &notice, Work::delivery_for(&scene.circle)).await?;
    work.commit().await
}
