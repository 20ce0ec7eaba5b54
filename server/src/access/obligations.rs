//! What has to be recorded along with a decision. It shares the decision's transaction, so an
//! obligation that cannot be recorded means no access.

use jiff::SignedDuration;

use super::{Result, Work, acute, directory};
use crate::{
    audit::{Event, EventId},
    db::{Flag, text_columns},
    decision::{Asker, Decision, Obligation},
    domain::*,
    notify::{Delivery, Notice, Topic},
};

const REFUSAL_WINDOW: SignedDuration = SignedDuration::from_hours(1);
/// How long after a "no" nobody is asked the same again.
const RESPITE: SignedDuration = SignedDuration::from_hours(24);

coded_enum! {
    /// Why something was flagged for review.
    pub enum Cause { Mitigated, Refusals }
}
text_columns!(Cause);

/// The read or write that a gate was asked about, if it was.
#[derive(Debug, Default)]
pub(super) struct Asked {
    pub access: Option<(Operation, EntryFacts)>,
    pub purpose: String,
}

pub(super) async fn meet(
    work: &mut Work,
    (id, event): (EventId, &Event),
    asked: &Asked,
    decision: &Decision,
) -> Result<()> {
    let Asker::Staff(staff) = &work.asker else { return Ok(()) };
    let (staff, supervisor) = (staff.id, staff.supervisor);
    for obligation in decision.obligations.iter() {
        match obligation {
            Obligation::RequirePurpose => {}
            Obligation::TellSupervisor => {
                tell_supervisor(work, staff, supervisor, decision).await?
            }
            Obligation::KeepForReview => acute::keep_for_review(work, decision).await?,
            Obligation::Review => flag(work, Cause::Mitigated, staff, event.patient, id).await?,
            Obligation::AskForApproval => {
                ask_for_approval(work, staff, event.patient, asked).await?
            }
        }
    }
    if !decision.permits()
        && !decision.is_held_by_risk()
        && has_run_of_refusals(work, staff).await?
    {
        flag(work, Cause::Refusals, staff, None, id).await?;
    }
    Ok(())
}

/// Where there is no supervisor to tell, the administrators are told.
async fn tell_supervisor(
    work: &mut Work,
    staff: StaffId,
    supervisor: Option<StaffId>,
    decision: &Decision,
) -> Result<()> {
    let topic = if decision.permits() { Topic::WatchedAccess } else { Topic::ForbiddenAttempt };
    let notice = Notice::new(topic).about(staff.person());
    match directory::several(work.db(), supervisor)
        .await?
        .into_iter()
        .find(|supervisor| supervisor.active)
    {
        Some(supervisor) => {
            work.tell_staff([supervisor.id], &notice, Delivery::PortalAndMail).await
        }
        None => work.tell_administrators(&notice).await,
    }
}

async fn flag(
    work: &mut Work,
    cause: Cause,
    staff: StaffId,
    patient: Option<PatientId>,
    event: EventId,
) -> Result<()> {
    sqlx::query("INSERT INTO flags (id, cause, staff_id, patient_id, event_id, at) VALUES ($1, $2, $3, $4, $5, $6)")
        .bind(FlagId::random())
        .bind(cause)
        .bind(staff)
        .bind(patient)
        .bind(event)
        .bind(work.now())
        .execute(work.db())
        .await?;
    Ok(())
}

/// A run is flagged once an hour at most. Being asked for a purpose or an approval is no part of one.
async fn has_run_of_refusals(work: &mut Work, staff: StaffId) -> Result<bool> {
    let refusals: i64 = sqlx::query_scalar(
        "SELECT COUNT(*) FROM audit_events
         WHERE outcome = 'deny' AND actor_id = $1 AND at > $2 AND capacity = 'staff'
           AND reasons NOT LIKE '%purpose_required%' AND reasons NOT LIKE '%risk_too_high%'
           AND NOT EXISTS (SELECT 1 FROM flags WHERE staff_id = $1 AND cause = 'refusals' AND at > $2)",
    )
    .bind(staff)
    .bind(work.now().minus(REFUSAL_WINDOW))
    .fetch_one(work.db())
    .await?;
    Ok(refusals >= work.env.settings.risk.refusals_to_review.into())
}

/// Trying again while the question waits, or soon after a "no", asks nobody again.
async fn ask_for_approval(
    work: &mut Work,
    staff: StaffId,
    patient: Option<PatientId>,
    asked: &Asked,
) -> Result<()> {
    let (Some(patient), Some((operation, entry))) = (patient, &asked.access) else { return Ok(()) };
    let id = ApprovalId::random();
    // An entry that was about to be written has an identifier, but no row.
    let inserted = sqlx::query(
        "INSERT INTO approvals (id, patient_id, staff_id, operation, entry_id, kind, closed_to_proxies,
             purpose, asked_at)
         SELECT $1, $2, $3, $4, (SELECT id FROM entries WHERE id = $5), $6, $7, $8, $9
         WHERE NOT EXISTS (
             SELECT 1 FROM approvals
             WHERE patient_id = $2 AND staff_id = $3 AND operation = $4 AND kind = $6
               AND closed_to_proxies = $7 AND (entry_id IS NULL OR entry_id = $5)
               AND (answered_at IS NULL OR (until IS NULL AND answered_at > $10)))",
    )
    .bind(id)
    .bind(patient)
    .bind(staff)
    .bind(operation)
    .bind(entry.id)
    .bind(entry.kind)
    .bind(Flag(entry.is_closed_to_proxies()))
    .bind(&asked.purpose)
    .bind(work.now())
    .bind(work.now().minus(RESPITE))
    .execute(work.db())
    .await?;
    if inserted.rows_affected() == 0 {
        return Ok(());
    }
    let notice = Notice::new(Topic::ApprovalWanted).about(staff.person()).reference(id);
    if let Some(scene) = work.scene(patient).await? {
        work.tell_patient_of(&scene.circle, entry, &notice).await?;
    }
    work.tell_administrators(&notice).await
}
