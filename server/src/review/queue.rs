//! The one queue of everything that waits for an administrator's judgement.

use sqlx::FromRow;

use crate::{
    access::{Caller, Gate, Hospital, Result},
    audit::Action,
    db::{Flag, Sql, text_columns},
    domain::{Finding, Moment, Paged, coded_enum},
    emergency,
};

coded_enum! {
    /// In the order in which they are worked through.
    pub enum Matter {
        /// Someone cannot go on until it is answered.
        Approval,
        /// An emergency in which one of the patient's choices was overridden.
        Override,
        Concern,
        Refusals,
        Emergency,
        ShiftExtension,
        Mitigated,
    }
}
text_columns!(Matter);

#[derive(Debug, Clone, FromRow)]
pub struct Item {
    pub matter: Matter,
    pub id: String,
    pub at: Moment,
    /// Whose conduct it is.
    pub who: Option<String>,
    pub patient: Option<String>,
    #[sqlx(try_from = "Flag")]
    pub done: bool,
    pub finding: Option<Finding>,
}

/// What waits comes first, the most pressing and then the oldest at the top. Nobody is shown
/// what concerns themself.
pub async fn list(
    hospital: &Hospital,
    caller: &Caller,
    only: Option<Matter>,
    page: usize,
) -> Result<Paged<Item>> {
    let gate = Gate::open(hospital, caller, Action::ViewConcerns).await?;
    let work = gate.admit_administrator().await?;
    let items = Sql::new(
        "SELECT q.matter, q.id, q.at, who.name AS who, patient.name AS patient, q.finding,
                CASE WHEN q.done_at IS NULL THEN 0 ELSE 1 END AS done
         FROM (
             SELECT 'approval' AS matter, 0 AS rank, id, asked_at AS at, staff_id AS who_id, patient_id,
                    staff_id AS raised_by, answered_at AS done_at, CAST(NULL AS TEXT) AS finding
             FROM approvals
             UNION ALL
             SELECT 'concern', 2, k.id, k.raised_at, e.actor_id, k.patient_id, k.raised_by,
                    k.answered_at, k.finding
             FROM concerns k JOIN audit_events e ON e.id = k.event_id
             UNION ALL
             SELECT cause, CASE cause WHEN 'refusals' THEN 3 ELSE 5 END, id, at, staff_id, patient_id,
                    staff_id, concluded_at, finding
             FROM flags
             UNION ALL
             SELECT matter, CASE matter WHEN 'override' THEN 1 ELSE 4 END, id, at, who_id,
                    patient_id, who_id, concluded_at, finding
             FROM (",
    );
    let items = emergency::review::for_queue(items, work.person())
        .push(
            ") emergencies
         ) q
         LEFT JOIN people who ON who.id = q.who_id
         LEFT JOIN people patient ON patient.id = q.patient_id
         WHERE TRUE",
        )
        .when("AND q.matter =", only)
        .when("AND COALESCE(q.who_id, '') <>", work.person())
        .when("AND COALESCE(q.patient_id, '') <>", work.person())
        .when("AND q.raised_by <>", work.person())
        .push("ORDER BY q.done_at DESC NULLS FIRST, q.rank, q.at, q.id");
    Ok(items.paged(&mut *work.then_read().await?, page).await?)
}
