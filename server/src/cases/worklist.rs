//! One member of staff's own cases and patients. These span many patients, so the conditions of
//! `teams::leads` and `teams::knows_patient` are repeated here in SQL.

use sqlx::FromRow;

use crate::{
    access::{Caller, Gate, Hospital, Result, Work},
    audit::{Action, Event},
    db::Flag,
    domain::*,
};

/// `$1` is the member of staff and `$2` is now.
macro_rules! with_mine {
    ($select:literal) => {
        concat!(
            "WITH live AS NOT MATERIALIZED (
                 SELECT * FROM memberships WHERE ended_at IS NULL AND (until IS NULL OR until > $2)),
             doctored AS (
                 SELECT t.id FROM patients t WHERE t.primary_doctor_id = $1
                 AND NOT EXISTS (SELECT 1 FROM rules WHERE patient_id = t.id AND denied_id = $1)),
             known AS (
                 SELECT id FROM doctored
                 UNION SELECT patient_id FROM rules WHERE grantee_id = $1 AND granted_until > $2
                 UNION SELECT c.patient_id FROM live m JOIN cases c ON c.id = m.case_id
                       WHERE m.staff_id = $1 AND m.role IN ('main', 'action', 'task_only')),
             led AS (
                 SELECT id FROM cases WHERE closed_at IS NULL AND patient_id IN (SELECT id FROM doctored)
                 UNION SELECT case_id FROM live WHERE staff_id = $1 AND role = 'main') ",
            $select
        )
    };
}
pub(crate) use with_mine;

#[derive(Debug, Clone, FromRow)]
pub struct MyCase {
    pub id: CaseId,
    pub code: String,
    /// `None` while the caller waits for the patient.
    pub title: Option<String>,
    /// `None` for someone who is given only the code.
    pub patient: Option<String>,
    pub role: Option<TeamRole>,
    pub until: Option<Moment>,
}

/// A request in a case that the caller leads.
#[derive(Debug, Clone, FromRow)]
pub struct Waiting {
    pub case_id: CaseId,
    pub patient: String,
    pub who: String,
    pub role: TeamRole,
    pub since: Moment,
    #[sqlx(try_from = "Flag")]
    pub reminded: bool,
}

#[derive(Debug, Clone)]
pub struct Worklist {
    pub cases: Paged<MyCase>,
    pub waiting: Vec<Waiting>,
}

pub(crate) async fn begin(
    hospital: &Hospital,
    caller: &Caller,
    list: &str,
) -> Result<(Work, StaffId)> {
    let gate = Gate::open(hospital, caller, Event::new(Action::OpenPage).detail(list)).await?;
    let staff = gate.asker().staff().map(|staff| staff.id);
    gate.pass(staff).await
}

pub async fn cases(
    hospital: &Hospital,
    caller: &Caller,
    query: &str,
    page: usize,
) -> Result<Worklist> {
    let (mut work, me) = begin(hospital, caller, "own cases").await?;
    let mut cases: Vec<MyCase> = sqlx::query_as(with_mine!(
        "SELECT c.id, c.code, m.role, m.until,
                CASE WHEN m.role IS NOT NULL OR c.id IN (SELECT id FROM led) THEN c.title END AS title,
                CASE WHEN (m.role IS NOT NULL OR c.id IN (SELECT id FROM led))
                     AND c.patient_id IN (SELECT id FROM known) THEN p.name END AS patient
         FROM cases c JOIN people p ON p.id = c.patient_id
         LEFT JOIN live m ON m.case_id = c.id AND m.staff_id = $1
         WHERE c.id IN (SELECT id FROM led UNION SELECT case_id FROM live WHERE staff_id = $1)
         ORDER BY c.opened_at DESC, c.id"
    ))
    .bind(me)
    .bind(work.now())
    .fetch_all(work.db())
    .await?;
    let waiting = sqlx::query_as(with_mine!(
        "SELECT m.case_id, patient.name AS patient, who.name AS who, m.request_role AS role,
                m.request_at AS since, CASE WHEN m.reminded_at IS NULL THEN 0 ELSE 1 END AS reminded
         FROM live m JOIN cases c ON c.id = m.case_id
         JOIN people patient ON patient.id = c.patient_id JOIN people who ON who.id = m.staff_id
         WHERE m.request_id IS NOT NULL AND m.case_id IN (SELECT id FROM led)
         ORDER BY m.request_at"
    ))
    .bind(me)
    .bind(work.now())
    .fetch_all(work.db())
    .await?;
    work.commit().await?;

    // Only what is shown is searched, so a search cannot confirm a hidden name.
    cases.retain(|case| {
        let shown = [Some(&case.code), case.title.as_ref(), case.patient.as_ref()];
        matches_search(&shown.into_iter().flatten().cloned().collect::<Vec<_>>().join(" "), query)
    });
    Ok(Worklist { cases: Paged::cut(cases, page), waiting })
}

#[derive(Debug, Clone, FromRow)]
pub struct MyPatient {
    pub id: PatientId,
    pub name: String,
    pub born: Option<PartialDate>,
    #[sqlx(try_from = "Flag")]
    pub deceased: bool,
    #[sqlx(try_from = "Flag")]
    pub as_primary_doctor: bool,
}

pub async fn patients(
    hospital: &Hospital,
    caller: &Caller,
    query: &str,
    page: usize,
) -> Result<Paged<MyPatient>> {
    let (mut work, me) = begin(hospital, caller, "own patients").await?;
    let mut patients: Vec<MyPatient> = sqlx::query_as(with_mine!(
        "SELECT t.id, p.name, t.born, t.deceased,
                CASE WHEN t.primary_doctor_id = $1 THEN 1 ELSE 0 END AS as_primary_doctor
         FROM patients t JOIN people p ON p.id = t.id
         WHERE t.id IN (SELECT id FROM known) ORDER BY p.search, p.id"
    ))
    .bind(me)
    .bind(work.now())
    .fetch_all(work.db())
    .await?;
    work.commit().await?;
    patients.retain(|patient| matches_search(&patient.name, query));
    Ok(Paged::cut(patients, page))
}
