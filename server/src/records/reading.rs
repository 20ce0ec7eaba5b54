//! Opening one entry, and listing a record.

use super::{
    content::{self, Heading, Query, Text},
    writable_kinds,
};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Scene, Target},
    audit::Action,
    decision::{Reason, choices, office, require, teams},
    domain::*,
    registry::staff::Colleague,
};

#[derive(Debug, Clone)]
pub struct CaseLink {
    pub id: CaseId,
    pub code: String,
    pub title: String,
    pub open: bool,
    pub leads: bool,
}

#[derive(Debug, Clone)]
pub struct Entry {
    pub heading: Heading,
    pub texts: Vec<Text>,
    /// `None` for someone who is given only a case code.
    pub patient: Option<Patient>,
    /// Those of the caller's open cases with which it is shared.
    pub cases: Vec<CaseLink>,
    pub may_amend: bool,
    pub may_make_private: bool,
}

pub async fn read(hospital: &Hospital, caller: &Caller, id: EntryId) -> Result<Entry> {
    read_for(hospital, caller, id, "").await
}

/// `purpose` may be empty.
pub async fn read_for(
    hospital: &Hospital,
    caller: &Caller,
    id: EntryId,
    purpose: &str,
) -> Result<Entry> {
    let (mut gate, scene, mut entry) =
        Gate::look_at(hospital, caller, Target::Entry(id), Action::Read).await?;
    gate.state_purpose(purpose)?;
    let permit = gate.permit_read(&scene, entry.pop()).await?;
    let heading = content::headings(hospital, &permit).await?.pop().ok_or_else(Error::not_found)?;

    let (facts, entry) = (scene.facts(), &heading.facts);
    let named = !facts.is_staff() || office::open_patient(facts, &scene.policy).is_ok();
    let mut cases = own_cases(&scene);
    cases.retain(|case| case.open && entry.shared_with.contains(&case.id));
    Ok(Entry {
        texts: content::texts(hospital, &permit, id).await?,
        patient: named.then(|| scene.circle.patient.clone()),
        cases,
        may_amend: scene.judge().is_within_reach(Operation::Write, entry),
        may_make_private: !entry.is_private()
            && choices::set_private(facts, Some(entry), true).is_ok(),
        heading,
    })
}

/// A patient as one member of staff may see them.
#[derive(Debug, Clone)]
pub struct Record {
    pub patient: Patient,
    pub doctor: Option<Colleague>,
    pub cases: Vec<CaseLink>,
    pub entries: Paged<Heading>,
    pub may_write: Vec<Kind>,
    pub may_open_case: bool,
}

/// The patient, with the entries that the caller may read.
pub async fn record(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    query: &Query,
) -> Result<Record> {
    let (gate, scene, entries) =
        Gate::look_at(hospital, caller, Target::Patient(patient), Action::ListEntries).await?;
    let permit = gate
        .permit_list(&scene, office::open_patient(scene.facts(), &scene.policy), entries)
        .await?;
    let entries = content::page(hospital, &permit, query).await?;
    let circle = &scene.circle;
    Ok(Record {
        patient: circle.patient.clone(),
        doctor: circle
            .patient
            .primary_doctor
            .and_then(|id| circle.staff.get(&id))
            .map(Colleague::from),
        cases: own_cases(&scene),
        entries,
        may_write: writable_kinds(&scene, None),
        may_open_case: teams::primary_doctor(scene.facts()).is_ok(),
    })
}

/// The patient and the kinds that the caller could add, where there are any.
pub async fn before_writing(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
) -> Result<(Patient, Vec<Kind>)> {
    let (gate, scene) =
        Gate::on(hospital, caller, Target::Patient(patient), Action::OpenPage).await?;
    let kinds = writable_kinds(&scene, None);
    let verdict = office::open_patient(scene.facts(), &scene.policy)
        .and(require(!kinds.is_empty(), Reason::NoGround));
    gate.check(verdict).await?.commit().await?;
    Ok((scene.circle.patient, kinds))
}

fn own_cases(scene: &Scene) -> Vec<CaseLink> {
    let cases =
        scene.circle.cases.iter().filter(|case| teams::view(scene.facts(), case.id).is_ok());
    let link = |case: &Case| CaseLink {
        id: case.id,
        code: case.code.clone(),
        title: case.title.clone(),
        open: case.is_open(),
        leads: teams::lead(scene.facts(), case.id).is_ok(),
    };
    cases.map(link).collect()
}
