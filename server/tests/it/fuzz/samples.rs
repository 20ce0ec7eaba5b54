//! Sound inputs for the mutations to start from.

use carecircle::{domain::Kind, xacml::names::*};
use serde_json::json;

use crate::{
    api::{caller::*, xacml::*},
    exchange::{actor, coding, kind, recipient, unless_emergency},
    lists::sheet_row,
    rules::ward::Ward,
    support::repository,
};

const STAFF: &str = "Name,Email,Role,Job title,Organisation,Supervisor
\"Reyes, Uma\",uma@example.org,doctor,Surgeon,General Hospital,dean@example.org
Zoë Ek,zoe@example.org,nurse,Ward nurse,General Hospital,uma@example.org
";

fn read(path: &str) -> String {
    std::fs::read_to_string(repository().join(path)).unwrap()
}

pub fn fixture(name: &str) -> String {
    read(&format!("server/tests/fixtures/{name}"))
}

pub fn pathways() -> [String; 4] {
    [
        read("pathways/diagnosis-and-deductible.yaml"),
        read("pathways/prescription-review.yaml"),
        fixture("pathways/collateral.yaml"),
        fixture("pathways/coverage.yaml"),
    ]
}

pub fn traces() -> Vec<String> {
    let runs = fixture("pathways/runs.tsv");
    let own =
        runs.lines().filter_map(|row| row.strip_prefix("collateral.yaml\t")?.split('\t').next());
    own.map(str::to_owned).collect()
}

pub fn attributes(ward: &Ward) -> Vec<(Name, String)> {
    let more = [(KIND, "lab_report"), (LABEL, "HIV"), (PURPOSE, "Review"), (ADDRESS_3, "[::1]:80")];
    let asked = asking("dean@example.org", "read", ward.alice);
    more.into_iter().fold(asked, |asked, (name, value)| and(asked, name, value))
}

pub fn batch(ward: &Ward) -> String {
    let mut batch = question("dean@example.org", "read", entry(ward.labs));
    let labelled = record(ward.alice, json!({"kind": "lab_report", "labels": ["HIV"]}));
    batch["context"] = json!({"purpose": "Review", "address": "10.0.0.7"});
    batch["options"] = json!({"evaluations_semantic": "deny_on_first_deny"});
    batch["evaluations"] = json!([{"resource": labelled}, {"resource": entry("Condition/1")}]);
    batch.to_string()
}

pub fn consents(ward: &Ward) -> [String; 4] {
    let restrictions = ward.consent(json!({"period": {"start": "2026-01", "end": "2027"}, "provision": [
        {"type": "deny", "actor": [recipient(ward.sue)], "class": [kind(Kind::LabReport)]},
        {"type": "deny", "securityLabel": [coding("v3-ActCode", "HIV")], "provision": unless_emergency()},
        {"type": "deny", "data": [{"meaning": "instance", "reference":
            {"identifier": {"system": "urn:carecircle:entry", "value": ward.note}}}]},
    ]}));
    let with_leaver = json!({"resourceType": "Bundle", "entry": [
        {"resource": {"resourceType": "Practitioner", "id": "7", "active": false, "name": [{"text": "Uma"}]}},
        {"resource": ward.consent(json!({"type": "deny", "actor": [actor("Practitioner/7")]}))},
    ]});
    let grant = ward.granting(ward.cara, "2026-04-01T12:00:00+02:00");
    [ward.denying(ward.bob), grant, restrictions, with_leaver].map(|json| json.to_string())
}

pub fn staff_lists() -> [String; 3] {
    let unquoted = STAFF.replace("\"Reyes, Uma\"", "Uma Reyes");
    [
        STAFF.to_owned(),
        format!("sep=;\n{}", unquoted.replace(',', ";")),
        unquoted.replace(',', "\t"),
    ]
}

pub fn staff_sheet() -> String {
    let rows = [
        sheet_row(1, &["Name", "Email", "Role", "Started"]),
        sheet_row(2, &["Uma Reyes", "uma@example.org", "doctor", "@46083.5"]),
        sheet_row(3, &["Zoë Ek", "zoe@example.org", "nurse", "@0.25"]),
    ];
    format!("<rows>{}</rows>", rows.concat())
}
