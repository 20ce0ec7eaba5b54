//! What has to be recorded along with a decision. It shares the decision's transaction, so an
//! obligation that cannot be recorded means no access.

use std::{
    collections::{BTreeMap, HashSet},
    sync::LazyLock,
};

use jiff::SignedDuration;

use super::{Result, Work, acute, circle, directory, docket::Docket, journal::Line};
use crate::{
    audit::EventId,
    db::{Flag, Json, packed::Packed, text_columns},
    decision::{Decision, Obligation},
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

/// Whether there is anything to [`meet`].
pub(super) fn has_any(Line { docket, decision }: &Line) -> bool {
    docket.party.asker.staff().is_ok() && (!decision.obligations.is_empty() || counts(decision))
}

/// Being asked for a purpose or an approval is no part of a run of refusals.
fn counts(decision: &Decision) -> bool {
    !decision.permits() && !decision.is_held_by_risk()
}

pub(super) async fn meet(work: &mut Work, logged: Vec<(EventId, &Line)>) -> Result<()> {
    let (mut refused, mut kept) = (BTreeMap::new(), HashSet::new());
    for (id, Line { docket, decision }) in logged {
        let Ok(staff) = docket.party.asker.staff() else { continue };
        if counts(decision) {
            refused.insert(staff.id, (id, docket));
        }
        for obligation in decision.obligations.iter() {
            work.act_for(&docket.party);
            match obligation {
                Obligation::RequirePurpose => {}
                Obligation::TellSupervisor => {
                    tell_supervisor(work, staff.id, staff.supervisor, decision).await?
                }
                Obligation::KeepForReview => {
                    if kept.insert((staff.id, &decision.rules)) {
                        acute::keep_for_review(work, decision, &docket.overridden).await?
                    }
                }
                Obligation::Review => {
                    flag(work, Cause::Mitigated, staff.id, docket.event.patient, id).await?
                }
                Obligation::AskForApproval => ask_for_approval(work, staff.id, docket).await?,
            }
        }
    }
    flag_runs_of_refusals(work, &refused).await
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

/// A run is flagged once an hour at most. `refused` has each person's latest refusal.
async fn flag_runs_of_refusals(
    work: &mut Work,
    refused: &BTreeMap<StaffId, (EventId, &Docket)>,
) -> Result<()> {
    static WITH_A_RUN: LazyLock<Packed> = LazyLock::new(|| {
        Packed::new(
            "SELECT w.value FROM jsonb_array_elements_text($1::jsonb) w
             WHERE $3 <= CASE WHEN (SELECT MAX(at) FROM flags
                     WHERE staff_id = w.value AND cause = 'refusals') > $2 THEN 0
                 ELSE (SELECT COUNT(*) FROM audit_events
                     WHERE outcome = 'deny' AND actor_id = w.value AND at > $2 AND capacity = 'staff'
                       AND reasons NOT LIKE '%purpose_required%'
                       AND reasons NOT LIKE '%risk_too_high%') END",
        )
    });
    let Some((_, latest)) = refused.values().max_by_key(|(id, _)| id) else { return Ok(()) };
    work.act_for(&latest.party);
    let with_a_run: Vec<StaffId> = sqlx::query_scalar(WITH_A_RUN.on(work.db()))
        .bind(Json(Vec::from_iter(refused.keys())))
        .bind(work.now().minus(REFUSAL_WINDOW))
        .bind(i64::from(work.env.settings.risk.refusals_to_review))
        .fetch_all(work.db())
        .await?;
    for (&staff, &(event, _)) in refused.iter().filter(|(staff, _)| with_a_run.contains(staff)) {
        flag(work, Cause::Refusals, staff, None, event).await?;
    }
    Ok(())
}

/// Trying again while the question waits, or soon after a "no", asks nobody again.
async fn ask_for_approval(work: &mut Work, staff: StaffId, asked: &Docket) -> Result<()> {
    let (Some(patient), Some((operation, entry))) = (asked.event.patient, &asked.access) else {
        return Ok(());
    };
    circle::lock(work.db(), patient).await?;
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
