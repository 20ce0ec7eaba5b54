//! Telling leads and secretaries when a change to a team may have left a pathway at a dead end.

use super::{course::Course, in_background, outlook::Puzzle};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Target, Work},
    audit::{Action, Event},
    decision::teams,
    domain::*,
    notify::{Delivery, Notice, Topic},
    pathways::solver::{Staffing, StepLimit},
};

/// For a search that keeps a patient's lock waiting.
const BRIEF: StepLimit = StepLimit(50_000);

/// Once a team has lost someone, tells of each run that it is no longer sure to finish.
pub(crate) async fn warn(work: &mut Work, patient: PatientId, case: CaseId) -> Result<()> {
    let mut courses = match Course::of_case(work.db(), case).await {
        // A patient's denial must take effect whatever state a pathway is in.
        Err(Error::Internal(cause)) => {
            tracing::error!("a pathway run cannot be read: {cause}");
            Vec::new()
        }
        loaded => loaded?,
    };
    courses.retain(Course::is_running);
    if courses.is_empty() {
        return Ok(());
    }
    let circle = work.scene(patient).await?.ok_or_else(Error::not_found)?.circle;
    let Some(team) = circle.open_cases().find(|open| open.id == case) else { return Ok(()) };
    let told = [teams::leads(&circle, team), teams::secretaries(&circle, team)].concat();
    for course in courses {
        let puzzle = Puzzle { limit: BRIEF, ..Puzzle::new(&circle, team, &course, work.now()) };
        let staffing = in_background(move || puzzle.solve(&puzzle.assigned, &[])).await?;
        if !matches!(staffing, Staffing::Possible(_)) {
            let notice = Notice::new(Topic::DeadEnd).case(case).reference(course.id);
            work.tell_staff(told.iter().copied(), &notice, Delivery::PortalOnly).await?;
        }
    }
    Ok(())
}

/// As [`warn`], for every team of someone who has lost a staff role.
pub(crate) async fn warn_teams_of(work: &mut Work, who: StaffId) -> Result<()> {
    let teams = sqlx::query_as(
        "SELECT DISTINCT c.patient_id, c.id FROM memberships m JOIN cases c ON c.id = m.case_id
         WHERE m.staff_id = $1 AND m.ended_at IS NULL AND (m.until IS NULL OR m.until > $2)",
    );
    for (patient, case) in teams.bind(who).bind(work.now()).fetch_all(work.db()).await? {
        warn(work, patient, case).await?;
    }
    Ok(())
}

/// Delegations end by the clock alone, so a timed job looks at each once. Several nodes can run
/// this at the same time.
pub async fn warn_of_lapsed_delegations(hospital: &Hospital) -> Result<()> {
    let lapsed = sqlx::query_scalar(
        "SELECT DISTINCT case_id FROM memberships
         WHERE until <= $1 AND ended_at IS NULL AND lapse_seen_at IS NULL",
    );
    let cases: Vec<CaseId> =
        lapsed.bind(hospital.now()).fetch_all(&mut *hospital.db().read().await?).await?;
    for case in cases {
        let event = Event::new(Action::Remind).detail("a delegation has run out");
        let (gate, scene) =
            Gate::on(hospital, &Caller::Operator, Target::Case(case), event).await?;
        let mut work = gate.check(Ok(())).await?;
        let claim = sqlx::query(
            "UPDATE memberships SET lapse_seen_at = $2
             WHERE case_id = $1 AND until <= $2 AND ended_at IS NULL AND lapse_seen_at IS NULL",
        );
        if claim.bind(case).bind(work.now()).execute(work.db()).await?.rows_affected() > 0 {
            warn(&mut work, scene.patient(), case).await?;
            work.commit().await?;
        }
    }
    Ok(())
}
