//! Tasks, runs of pathways, and their templates.

use carecircle::{
    domain::{Kind, TaskId},
    tasks::{
        planning, runs, templates,
        work::{self, NewTask},
    },
};

use super::entry::*;
use crate::web::{
    clinic::Clinic,
    who::{Who, Who::*},
};

const TEAM: &[Who] = &[Doctor, Nurse, Adviser, Coordinator];
const INVOLVED: &[Who] = &[Doctor, Nurse, Adviser, Coordinator, Waiting];
const PATHWAY: &str = "
name: Check-up
tasks: {weigh: {role: nurse, reads: [lab_report]}}
flow: {start: needed, needed: {ask: Is it needed?, answers: {Go: weigh, Skip: end}}, weigh: end}";

pub async fn entries(clinic: &Clinic) -> Vec<Entry> {
    [vec![get("/tasks").admits(&staff())], tasks(clinic).await, pathways(clinic).await]
        .into_iter()
        .flatten()
        .collect()
}

/// The others who know of the case are told what to do instead.
fn only(who: Who, entry: Entry) -> Entry {
    entry.admits(&[who]).advises(INVOLVED)
}

async fn nurses_task(clinic: &Clinic) -> TaskId {
    let new = NewTask {
        title: "Take blood".to_owned(),
        reads: [Kind::LabReport, Kind::PatientNote].into(),
        assignee: Some(clinic.person(Nurse).as_staff()),
        ..NewTask::default()
    };
    work::add(&clinic.hospital, &clinic.by(Doctor), clinic.case, &new).await.unwrap()
}

async fn tasks(clinic: &Clinic) -> Vec<Entry> {
    let (ready, started) = (nurses_task(clinic).await, nurses_task(clinic).await);
    work::start(&clinic.hospital, &clinic.by(Nurse), started).await.unwrap();
    let [doctor, stranger] = [Doctor, Stranger].map(|who| clinic.person(who).to_string());
    let new =
        [("title", "Weigh"), ("reads", "lab_report"), ("due", "2026-03-09"), ("who", &doctor)];
    let stand_in = [("who", &*stranger), ("until", "2026-03-09T08:00"), ("why", "I am away")];
    vec![
        only(Doctor, get("/cases/{case}/tasks/new")),
        only(Doctor, post("/cases/{case}/tasks/new", &new)),
        get("/tasks/{task}").with("task", started).admits(TEAM).advises(&[Waiting]),
        only(Nurse, post("/tasks/{task}/start", &[]).with("task", ready)),
        only(Nurse, post("/tasks/{task}/finish", &[]).with("task", started)),
        only(Nurse, get("/tasks/{task}/hand-over").with("task", ready)),
        only(Nurse, post("/tasks/{task}/hand-over", &stand_in).with("task", ready)),
        only(Doctor, get("/tasks/{task}/change").with("task", ready)),
        only(Doctor, post("/tasks/{task}/change", &new[..3]).with("task", ready)),
        only(Doctor, get("/tasks/{task}/withdraw").with("task", ready)),
        only(Doctor, post("/tasks/{task}/withdraw", &[]).with("task", ready)),
        only(Doctor, get("/tasks/{task}/assign").with("task", ready)),
        only(Doctor, post("/tasks/{task}/assign", &[("who", &doctor)]).with("task", ready)),
    ]
}

async fn pathways(clinic: &Clinic) -> Vec<Entry> {
    let (hospital, administrator, lead) =
        (&clinic.hospital, clinic.by(Administrator), clinic.by(Doctor));
    let (pathway, version) =
        templates::write(hospital, &administrator, None, PATHWAY).await.unwrap();
    templates::activate(hospital, &administrator, (pathway, version)).await.unwrap();
    let (_, draft) =
        templates::write(hospital, &administrator, Some(pathway), PATHWAY).await.unwrap();
    let run = runs::start(hospital, &lead, clinic.case, pathway).await.unwrap();
    let slot =
        format!("task-{}", planning::open(hospital, &lead, run).await.unwrap().slots[0].0.id);

    let leading = [
        get("/cases/{case}/pathways/new"),
        post("/cases/{case}/pathways/new", &[("pathway", &pathway.to_string())]),
        post("/runs/{run}/answer", &[("choice", "needed"), ("answer", "Go")]),
        get("/runs/{run}/plan"),
        post("/runs/{run}/plan", &[(&slot, &clinic.person(Nurse).to_string())]),
        get("/runs/{run}/stop"),
        post("/runs/{run}/stop", &[]),
    ];
    let keeping = [
        get("/admin/pathways"),
        post("/admin/pathways", &[("yaml", PATHWAY)]),
        get("/admin/pathways/{pathway}/{version}"),
        post("/admin/pathways/{pathway}/{version}", &[]),
        get("/admin/pathways/{pathway}/{version}/edit"),
        post("/admin/pathways/{pathway}/{version}/edit", &[("yaml", PATHWAY)]),
        get("/admin/pathways/{pathway}/{version}/retire"),
        post("/admin/pathways/{pathway}/{version}/retire", &[]),
        get("/admin/pathways/{pathway}/{version}/coverage"),
    ];
    let leading = leading.map(|entry| only(Doctor, entry.with("run", run)));
    let keeping = keeping.map(|entry| {
        entry.with("pathway", pathway).with("version", draft).admits(&[Administrator])
    });
    let following = get("/runs/{run}").with("run", run).admits(TEAM).advises(&[Waiting]);
    leading.into_iter().chain(keeping).chain([following]).collect()
}
