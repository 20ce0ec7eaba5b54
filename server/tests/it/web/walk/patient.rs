//! The patient's side.

use carecircle::{
    consent::change::Change,
    domain::{Denial, Terms},
};

use super::entry::*;
use crate::web::{clinic::Clinic, who::Who::*};

pub async fn entries(clinic: &Clinic) -> Vec<Entry> {
    let mut entries = with_proxies(clinic);
    entries.extend(without_proxies(clinic));
    entries.extend(through_another_record(clinic));
    entries
}

fn json(change: &Change) -> String {
    serde_json::to_string(change).unwrap()
}

fn with_proxies(clinic: &Clinic) -> Vec<Entry> {
    let [waiting, stranger] = [Waiting, Stranger].map(|who| clinic.person(who).to_string());
    let denial = json(&Change::make(Terms::Denial(Denial::of(clinic.person(Nurse).as_staff()))));
    let days = [("first_day", "2026-03-03"), ("last_day", "2026-03-31")];
    let entries = [
        get("/my/{patient}"),
        get("/my/{patient}/requests/{request}"),
        post("/my/{patient}/requests/{request}", &[("answer", "approve")]),
        post("/my/{patient}/requests/{request}", &[("answer", "deny"), ("who", &waiting)]),
        get("/my/{patient}/notices"),
        post("/my/{patient}/notices", &[("up_to", &clinic.clock.now().to_string())]),
        get("/my/{patient}/team"),
        get("/my/{patient}/cases/{case}"),
        get("/my/{patient}/cases/{case}/opinions"),
        get("/my/{patient}/cases/{case}/report").with("case", clinic.closed_case),
        get("/my/{patient}/cases/{case}/report.json").with("case", clinic.closed_case),
        get("/my/{patient}/record"),
        get("/my/{patient}/record/{entry}"),
        get("/my/{patient}/grid"),
        get("/my/{patient}/people/{viewer}"),
        get("/my/{patient}/history"),
        get("/my/{patient}/history.csv"),
        get("/my/{patient}/history/{event}"),
        post("/my/{patient}/history/{event}", &[("message", "Who is this?")]),
        get("/my/{patient}/choices"),
        post("/my/{patient}/choices", &[("mode", "quiet")]),
        get("/my/{patient}/rules/hide"),
        get("/my/{patient}/rules/stop"),
        get("/my/{patient}/rules/allow"),
        get("/my/{patient}/check").sending(&[("change", &denial)]),
        post("/my/{patient}/check", &[("change", &denial)]),
        get("/my/{patient}/receipts"),
        get("/my/{patient}/receipts/{receipt}"),
    ];
    let leading_to_the_check = [
        post(
            "/my/{patient}/rules/hide",
            &[("what", "kind:lab_report"), ("from", "all"), days[0], days[1]],
        ),
        post("/my/{patient}/rules/stop", &[("who", &stranger)]),
        post("/my/{patient}/rules/allow", &[("who", &stranger), ("reads", "lab_report"), days[1]]),
    ];
    let entries = entries.into_iter().chain(leading_to_the_check.map(Entry::may_change_nothing));
    entries.map(|entry| entry.admits(&[Patient, Proxy])).collect()
}

fn without_proxies(clinic: &Clinic) -> [Entry; 5] {
    let share = json(&Change::Share { case: clinic.case, entry: clinic.labelled });
    [
        get("/my/{patient}/proxies/{person}/remove").has_nothing_for(&[Proxy]),
        post("/my/{patient}/proxies/{person}/remove", &[]).advises(&[Proxy]),
        get("/my/{patient}/record/{entry}").with("entry", clinic.labelled).hiding("entry"),
        get("/my/{patient}/check").sending(&[("change", &share)]).has_nothing_for(&[Proxy]),
        post("/my/{patient}/check", &[("change", &share)]),
    ]
    .map(|entry| entry.admits(&[Patient]))
}

/// Alice's things, under the address of a record that is the asker's own.
fn through_another_record(clinic: &Clinic) -> Vec<Entry> {
    let refused = [
        get("/my/{patient}/record/{entry}").hiding("entry"),
        get("/my/{patient}/cases/{case}/report.json")
            .with("case", clinic.closed_case)
            .hiding("case"),
        post("/my/{patient}/requests/{request}", &[("answer", "approve")]).hiding("request"),
        post("/my/{patient}/history/{event}", &[]).hiding("event"),
        post("/my/{patient}/proxies/{person}/remove", &[]).hiding("person"),
    ];
    let not_there = [
        get("/my/{patient}/requests/{request}").hiding("request"),
        get("/my/{patient}/cases/{case}").hiding("case"),
        get("/my/{patient}/people/{viewer}").hiding("viewer"),
        get("/my/{patient}/history/{event}").hiding("event"),
        get("/my/{patient}/receipts/{receipt}").hiding("receipt"),
    ];
    // Alice's proxy may read these, but not as if they were someone else's.
    let open_to_the_proxy = [
        get("/my/{patient}/cases/{case}/opinions").hiding("case"),
        get("/my/{patient}/cases/{case}/report").with("case", clinic.closed_case).hiding("case"),
    ];
    let entries = refused
        .into_iter()
        .chain(not_there.map(|entry| entry.has_nothing_for(&[OtherPatient])))
        .chain(open_to_the_proxy)
        .map(|entry| entry.has_nothing_for(&[Proxy]));
    entries.map(|entry| entry.with("patient", clinic.person(OtherPatient))).collect()
}
