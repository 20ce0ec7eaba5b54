//! Forms of file, their order, and files that cannot be used.

use std::collections::BTreeMap;

use super::*;

#[tokio::test]
async fn a_second_run_changes_nothing() {
    let world = World::new().await;
    world.import(&[clinic()]);
    let before = world.log_length().await;
    assert_eq!(counts(&world.import(&[clinic()])), [0; 4]);
    assert_eq!(world.log_length().await, before);
}

#[tokio::test]
async fn a_bulk_export_gives_the_same_as_a_bundle_in_any_order() {
    for backwards in [false, true] {
        let world = World::new().await;
        let mut by_type = BTreeMap::<String, Vec<Value>>::new();
        for mut resource in clinic_resources() {
            if resource["resourceType"] == "Encounter" {
                resource["subject"] = json!({"reference": "Patient?identifier=MRN-7741"});
            }
            let name = format!("{}.ndjson", resource["resourceType"].as_str().unwrap());
            by_type.entry(name).or_default().push(resource);
        }
        let mut files: Vec<_> = by_type.iter().map(|(name, all)| world.ndjson(name, all)).collect();
        if backwards {
            files.reverse();
        }
        assert_eq!(counts(&world.import(&files)), [1, 2, 7, 2]);
        let before = world.log_length().await;
        world.import(&files);
        assert_eq!(world.log_length().await, before);

        teams::assert_kidney_team(&world).await;
        assert!(world.own_entry("DiagnosticReport/bloods").await.heading.facts.is_private());
    }
}

#[tokio::test]
async fn a_bad_file_leaves_nothing_and_does_not_stop_the_others() {
    let world = World::new().await;
    let bad = [patient("2", "Bo Ek", "1980"), condition("a", "Patient/3", "Cough")];
    let ran = world.try_import(&[], &[world.ndjson("bad.ndjson", &bad), clinic()]);
    assert_refused(&ran, "bad.ndjson: line 2 (Condition/a): its patient, Patient/3, is neither");
    assert!(ran.stderr.contains("clinic.json: new patients 1"));
    assert_eq!(counts(&ran.json()), [1, 2, 7, 2]);
    assert_eq!(ran.json()["failed"].as_array().unwrap().len(), 1);
    assert_eq!(world.imported_patient("Patient/2").await, None);
}

#[tokio::test]
async fn messages_name_the_place_and_the_cause() {
    let world = World::new().await;
    let good = patient("1", "Ann Lee", "1970");
    for (content, message) in [
        (String::new(), "in.json: is empty"),
        ("<Patient/>".to_owned(), "is XML"),
        (format!("{good}\n\n{{\"id\": }}"), "expected value at line 3"),
        (format!("{good}\r\n\r\n[]"), "line 3: is not a FHIR resource"),
        ("[".repeat(10_000), "recursion limit"),
        (patient("1", "Ann Lee", "1970-02-30").to_string(), "birthDate: `1970-02-30` is not"),
        (r#"{"resourceType": "Bundle", "entry": [{}]}"#.to_owned(), "entry 1: has no `resource`"),
    ] {
        assert_refused(&world.try_import(&[], &[world.file("in.json", content)]), message);
    }
    assert_refused(&world.try_import(&[], &["missing.json"]), "missing.json: cannot be read");
    assert_eq!(world.log_length().await, 0);
}
