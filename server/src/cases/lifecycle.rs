//! Opening and closing cases.

use super::{
    membership,
    timeline::{self, Happening},
};
use crate::{
    access::{Caller, Gate, Hospital, Result, Target, Work},
    accounts::secrets,
    audit::Action,
    decision::{Circle, Reason, teams},
    domain::{Case, CaseId, Moment, PatientId, Problems, StaffId, limit},
    notify::{Delivery, Notice, Topic},
};

pub async fn open(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    title: &str,
) -> Result<CaseId> {
    let (mut gate, scene) =
        Gate::on(hospital, caller, Target::Patient(patient), Action::OpenCase).await?;
    let id = CaseId::random();
    gate.note(|event| event.case(id));
    let (mut work, doctor) = gate.pass(teams::primary_doctor(scene.facts())).await?;
    let new = NewCase {
        id,
        patient,
        title,
        doctor: Some(doctor.id),
        opened_at: work.now(),
        closed_at: None,
    };
    create(&mut work, &new).await?;
    let notice = Notice::new(Topic::CaseOpened).case(id).about(doctor.id.person());
    work.tell_patient(&scene.circle, &notice, Delivery::PortalOnly).await?;
    work.commit().await?;
    Ok(id)
}

/// The patient's name, for someone who may open a case for them.
pub async fn before_opening(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
) -> Result<String> {
    let (gate, scene) =
        Gate::on(hospital, caller, Target::Patient(patient), Action::OpenPage).await?;
    let verdict = teams::primary_doctor(scene.facts()).map_err(|_| Reason::NoGround);
    gate.check(verdict).await?.commit().await?;
    Ok(scene.circle.patient.name)
}

pub(crate) struct NewCase<'a> {
    pub id: CaseId,
    pub patient: PatientId,
    pub title: &'a str,
    /// Becomes its `main` member, if the case is open.
    pub doctor: Option<StaffId>,
    pub opened_at: Moment,
    /// For a case that had ended before it was imported.
    pub closed_at: Option<Moment>,
}

/// The caller logs it.
pub(crate) async fn create(work: &mut Work, new: &NewCase<'_>) -> Result<()> {
    let mut problems = Problems::default();
    let title = problems.line("title", "what the case is about", new.title, limit::TITLE);
    problems.into_result()?;
    // A code that is taken inserts nothing, and another is drawn.
    while sqlx::query(
        "INSERT INTO cases (id, patient_id, code, title, opened_at, closed_at)
         VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT (code) DO NOTHING",
    )
    .bind(new.id)
    .bind(new.patient)
    .bind(secrets::readable::<2>()?)
    .bind(&title)
    .bind(new.opened_at)
    .bind(new.closed_at)
    .execute(work.db())
    .await?
    .rows_affected()
        == 0
    {}
    if new.closed_at.is_none() {
        timeline::note(work, new.id, Happening::Opened, new.doctor, None).await?;
        if let Some(doctor) = new.doctor {
            membership::found(work, new.id, doctor).await?;
        }
    }
    Ok(())
}

/// Ends every ground from the case at once, for good.
pub async fn close(hospital: &Hospital, caller: &Caller, case: CaseId) -> Result<()> {
    let (gate, scene) = Gate::on(hospital, caller, Target::Case(case), Action::CloseCase).await?;
    let (mut work, (lead, case)) = gate.pass(teams::lead(scene.facts(), case)).await?;
    shut(&mut work, &scene.circle, case, lead.id).await?;
    work.commit().await
}

pub(crate) async fn shut(
    work: &mut Work,
    circle: &Circle,
    case: &Case,
    lead: StaffId,
) -> Result<()> {
    for member in &case.members {
        membership::end_alone(work, case, member).await?;
    }
    let update = sqlx::query("UPDATE cases SET closed_at = $2 WHERE id = $1");
    update.bind(case.id).bind(work.now()).execute(work.db()).await?;
    timeline::note(work, case.id, Happening::Closed, Some(lead), None).await?;
    work.tell_patient(circle, &Notice::new(Topic::CaseClosed).case(case.id), Delivery::PortalOnly)
        .await
}
