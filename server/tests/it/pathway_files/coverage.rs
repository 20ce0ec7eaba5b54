//! Coverage by a file's own rules and by a hospital policy.

use carecircle::{decision::Policy, domain::RoleRules, pathways::coverage::rules_of};
use serde_json::{Value, json};

use super::{fixture, run_on};
use crate::support::World;

fn verdicts(answer: &Value) -> Value {
    let tasks = answer["tasks"].as_object().unwrap().iter();
    tasks.map(|(id, task)| (id.clone(), json!([task["coverage"], task["rules"]]))).collect()
}

#[tokio::test]
async fn the_worked_table_comes_out_exactly() {
    let world = World::new().await;
    let answer = world.run(["pathway", "coverage", &fixture("coverage.yaml"), "--json"]).json();
    let expected = json!({
        "A1": ["partial", ["P1"]], "A2": ["partial", ["P1"]],
        "A3": ["full", ["P2", "P3"]], "A4": ["none", []],
    });
    assert_eq!(verdicts(&answer), expected);
    assert_eq!(answer["unused_rules"], json!(["P4"]));
}

#[tokio::test]
async fn without_rules_of_its_own_a_file_is_held_against_the_hospital_policy() {
    let world = World::new().await;
    let file = "
tasks:
  pay: {role: Billing, reads: [payment], writes: [payment], environment: office}
  mixed: {role: billing, resource: [payment, x_ray]}
  scan: {role: porter, resource: x_ray}";
    let answer = run_on(&world, "coverage", file, &["--json"]).json();
    let rules = ["front-desk-paperwork", "billing-payments"];
    let expected =
        json!({"pay": ["full", rules], "mixed": ["partial", rules], "scan": ["none", []]});
    assert_eq!(verdicts(&answer), expected);
    assert_eq!(answer["tasks"]["pay"]["action"], json!(["read", "write"]));
    assert_eq!(answer["tasks"]["pay"]["environment"], json!(["office"]));
    assert_eq!(answer["tasks"]["mixed"]["uncovered"], json!(["x_ray"]));
    let unused = ["team-main", "team-action", "team-advisers", "front-desk-no-clinical"];
    assert_eq!(answer["unused_rules"], json!(unused));
}

#[test]
fn a_rule_targets_what_it_means_and_not_what_it_mentions() {
    let all_but_doctor = "administrator billing coordinator dispatcher front_desk lab_technician \
                          nurse paramedic pharmacist secretary";
    for (condition, expected) in [
        (r#"when { principal.organisation == "nurse" } // "payment""#, ["", "", "read write"]),
        (r#"unless { principal.roles.contains("doctor") }"#, [all_but_doctor, "", "read write"]),
        (
            r#"when { !resource.clinical && resource.kind != "payment" }"#,
            ["", "administrative", "read write"],
        ),
        (
            r#"when { resource.kind like "p*_note" }"#,
            ["", "patient_note psychotherapy_note", "read write"],
        ),
        (
            r#"when { principal.roles.contains("nurse") && principal.roles.contains("doctor") }"#,
            ["doctor nurse", "", "read write"],
        ),
        (
            r#"when { principal.roles.containsAny(["nurse"]) || "payment" == resource.kind }
               unless { action == Action::"read" }"#,
            ["nurse", "payment", "write"],
        ),
        (
            r#"when { if resource.kind == "lab_report" then context.emergency else false }"#,
            ["", "lab_report", "read write"],
        ),
    ] {
        let text =
            format!("@id(\"r\") forbid (principal is Staff, action, resource) {condition}\n;");
        let rule =
            &rules_of(&Policy::parse(&text).unwrap(), &RoleRules::default().all()).unwrap()["r"];
        let found = [&rule.subject, &rule.resource, &rule.action].map(|names| names.join(" "));
        assert_eq!(found, expected, "{condition}");
    }
}
