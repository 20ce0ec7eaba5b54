//! Clinicians' pages.

use super::entry::*;
use crate::web::{
    clinic::{Clinic, PASSWORD},
    who::{Who, Who::*},
};

const TEAM: &[Who] = &[Doctor, Nurse, Adviser, Coordinator];
/// Those who know of the case, and do not lead it.
const LED: &[Who] = &[Nurse, Adviser, Coordinator, Waiting];
const NEW_ENTRY: &[(&str, &str)] =
    &[("kind", "lab_report"), ("title", "Iron"), ("body", "Low"), ("labels", "R")];

pub async fn entries(clinic: &Clinic) -> Vec<Entry> {
    let own_work = [
        get("/today"),
        get("/patients"),
        get("/notices"),
        post("/notices", &[]).may_change_nothing(),
    ];
    let own_work = own_work.into_iter().map(|entry| entry.admits(&staff()));
    own_work.chain(record(clinic)).chain(leading(clinic)).chain(taking_part(clinic)).collect()
}

fn record(clinic: &Clinic) -> Vec<Entry> {
    vec![
        get("/patients/{patient}").admits(&[Doctor, Nurse, FrontDesk, Billing]),
        get("/patients/{patient}/write").admits(&[Doctor, FrontDesk, Billing]),
        post("/patients/{patient}/write", NEW_ENTRY).admits(&[Doctor]),
        get("/patients/{patient}/open-case").admits(&[Doctor]),
        post("/patients/{patient}/open-case", &[("title", "Anaemia")]).admits(&[Doctor]),
        get("/entries/{entry}").admits(TEAM),
        get("/entries/{entry}").with("entry", clinic.private).admits(&[Doctor, Nurse]),
        get("/entries/{entry}").with("entry", clinic.labelled).admits(&[Doctor]),
        post("/entries/{entry}", &[("body", "Checked again")]).admits(&[Doctor]),
        post("/entries/{entry}/private", &[]).admits(&[Doctor]),
    ]
}

fn leading(clinic: &Clinic) -> Vec<Entry> {
    let stranger = clinic.person(Stranger).to_string();
    let entries = [
        get("/cases/{case}/write"),
        get("/cases/{case}/share"),
        post("/cases/{case}/share", &[("entries", &clinic.labelled.to_string())]),
        post("/cases/{case}/unshare", &[("entry", &clinic.shared.to_string())]),
        get("/cases/{case}/close"),
        post("/cases/{case}/close", &[("report", "no")]),
        post("/cases/{case}/close", &[("report", "yes"), ("body", "Done"), ("password", PASSWORD)]),
        get("/cases/{case}/add"),
        post("/cases/{case}/add", &[("who", &stranger), ("role", "action"), ("why", "To help")]),
        get("/cases/{case}/members/{staff}"),
        post("/cases/{case}/members/{staff}", &[("role", "thought")]),
    ];
    entries.into_iter().map(|entry| entry.admits(&[Doctor]).advises(LED)).collect()
}

fn taking_part(clinic: &Clinic) -> Vec<Entry> {
    let (stranger, closed) = (clinic.person(Stranger).to_string(), clinic.closed_case);
    let delegating =
        |entry: Entry| entry.admits(&[Nurse, Adviser, Coordinator]).advises(&[Doctor, Waiting]);
    let removing = |who: Who, entry: Entry| {
        entry.with("staff", clinic.person(who)).admits(&[Doctor, who]).advises(LED)
    };
    let signing = |entry: Entry| entry.with("case", closed).admits(&[Doctor, Nurse, Adviser]);
    vec![
        get("/cases/{case}").admits(TEAM).advises(&[Waiting]),
        get("/cases/{case}").with("case", closed).admits(&[Doctor]),
        post("/cases/{case}/write", NEW_ENTRY).admits(&[Doctor]).advises(&[Waiting]),
        delegating(get("/cases/{case}/delegate")),
        delegating(post(
            "/cases/{case}/delegate",
            &[("who", &stranger), ("until", "2026-03-09T08:00")],
        )),
        removing(Adviser, get("/cases/{case}/members/{staff}/remove")),
        removing(Waiting, get("/cases/{case}/members/{staff}/remove")),
        removing(Nurse, post("/cases/{case}/members/{staff}/remove", &[])),
        get("/cases/{case}/opinions").admits(TEAM).advises(&[Waiting]),
        post("/cases/{case}/opinions", &[("body", "Operate")]).admits(TEAM).advises(&[Waiting]),
        signing(get("/cases/{case}/report")),
        // The doctor has signed already.
        signing(post("/cases/{case}/report", &[("password", PASSWORD)])).may_change_nothing(),
    ]
}
