//! What can be done with the sealed log, and taken from it.

use super::entry::*;
use crate::web::{clinic::Clinic, who::Who::*};

pub async fn entries(clinic: &Clinic) -> Vec<Entry> {
    clinic.hospital.keep_key_in(clinic.folder.path());
    let receipt = || get("/my/{patient}/history/{event}/receipt");
    let administration = [
        get("/admin/audit/events.csv"),
        get("/admin/audit/events.jsonl"),
        get("/admin/audit/checkpoint"),
        post("/admin/audit/verify", &[]).may_change_nothing(),
    ];
    let receipts = [
        receipt().admits(&[Patient, Proxy]),
        // Alice's event, asked for by way of another record.
        receipt().with("patient", clinic.person(OtherPatient)).hiding("event"),
    ];
    administration.map(|entry| entry.admits(&[Administrator])).into_iter().chain(receipts).collect()
}
