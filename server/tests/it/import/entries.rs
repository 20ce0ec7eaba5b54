//! What entries say, and what becomes of their labels.

use carecircle::domain::Kind;

use super::*;

fn labelled(mut resource: Value, code: &str) -> Value {
    resource["meta"] = json!({"security": [{"code": code}]});
    resource
}

async fn labels(world: &World, reference: &str) -> String {
    world.own_entry(reference).await.heading.facts.labels.to_string()
}

#[tokio::test]
async fn entries_are_readable_and_do_not_name_the_patient() {
    let world = World::new().await;
    let report = world.import(&[clinic()]);
    assert_eq!(counts(&report), [1, 2, 7, 2]);
    assert_eq!(report["skipped"], json!({"Claim": 1, "Condition": 1, "Consent": 1}));
    assert_noted(&report, "(Consent/1): skipped, because it is only draft");

    let kidney = world.own_entry("Condition/kidney").await;
    assert_eq!(kidney.heading.dated.unwrap().to_string(), "2019");
    assert_eq!(
        kidney.texts[0].body,
        "Condition: Chronic kidney disease\nStatus: active\nBegan: 2019\n\
         Note: Mrs [patient] ([patient]) feels well."
    );
    let medicine = world.own_entry("MedicationRequest/ramipril").await;
    assert_eq!(medicine.heading.facts.kind, Kind::Prescription);
    assert_eq!(
        medicine.texts[0].body,
        "Medicine: Ramipril\nStatus: active\nDosage: 2.5 mg, 2 times every day\n\
         Reason: Chronic kidney disease"
    );
    let visit = world.own_entry("Encounter/visit").await;
    assert_eq!(visit.heading.dated.unwrap().to_string(), "2024-03-01");
    assert_eq!(world.imported_entry("Condition/mistake").await, None);
}

#[tokio::test]
async fn a_report_bears_the_labels_of_the_results_that_it_repeats() {
    let world = World::new().await;
    world.import(&[clinic()]);
    let report = world.own_entry("DiagnosticReport/bloods").await;
    assert!(report.texts[0].body.ends_with("Result: Viral load, < 20 copies/mL"));
    assert_eq!(labels(&world, "DiagnosticReport/bloods").await, "HIV");
    assert_eq!(labels(&world, "Condition/kidney").await, "");
}

#[tokio::test]
async fn labels_on_a_bundle_or_a_patient_reach_the_entries() {
    let world = World::new().await;
    world.import_these(&[labelled(patient("1", "Ann Lee", "1970"), "R")]);
    let entry = json!({"resource": condition("a", "Patient/1", "Low mood")});
    let bundle = labelled(json!({"resourceType": "Bundle", "entry": [entry]}), "PSY");
    world.import_these(&[bundle, condition("b", "Patient/1", "Cough")]);
    assert_eq!(labels(&world, "Condition/a").await, "PSY R");
    assert_eq!(labels(&world, "Condition/b").await, "R");
}

#[tokio::test]
async fn a_late_label_reaches_what_repeats_the_entry_and_is_never_taken_off() {
    let world = World::new().await;
    world.import(&[clinic()]);
    let report = world.import_these(&[labelled(clinic_resource("Condition", "kidney"), "ETH")]);
    assert_eq!((&report["relabelled"], &report["amended"]), (&json!(2), &json!(0)));
    assert_noted(&report, "still shared with a case");

    assert_noted(&world.import(&[clinic()]), "its case keeps its title");
    assert_eq!(labels(&world, "Condition/kidney").await, "ETH");
    assert_eq!(labels(&world, "MedicationRequest/ramipril").await, "ETH");
}

#[tokio::test]
async fn changes_and_withdrawals_become_amendments_once() {
    let world = World::new().await;
    let (old, new) = (condition("a", "Patient/1", "Cough"), condition("a", "Patient/1", "Asthma"));
    let mut withdrawn = new.clone();
    withdrawn["verificationStatus"] = json!({"coding": [{"code": "entered-in-error"}]});
    world.import_these(&[patient("1", "Ann Lee", "1970"), old.clone()]);
    assert_noted(&world.import_these(std::slice::from_ref(&new)), "its entry was amended");
    assert_eq!(world.import_these(&[old, new, withdrawn.clone(), withdrawn])["amended"], 1);

    let texts = world.own_entry("Condition/a").await.texts;
    assert_eq!(texts.len(), 3);
    assert_eq!(texts[1].body, "Condition: Asthma");
    assert!(texts[2].body.contains("entered in error"));
}

#[tokio::test]
async fn another_patients_result_is_not_repeated() {
    let world = World::new().await;
    let mut result = clinic_resource("Observation", "viral-load");
    result["subject"]["reference"] = json!("Patient/2");
    let people = [patient("1", "Ann Lee", "1970"), patient("2", "Bo Ek", "1980")];
    world.import_these(&[people, [result, clinic_resource("DiagnosticReport", "bloods")]].concat());
    let body = &world.own_entry("DiagnosticReport/bloods").await.texts[0].body;
    assert_eq!(body, "Report: Blood tests\nStatus: final\nResult: 1 recorded separately");
}
