//! Telling people apart, their addresses, and their primary doctors.

use carecircle::domain::Role;

use super::*;

fn with_email(mut person: Value, address: &str) -> Value {
    person["telecom"] = json!([{"system": "email", "value": address}]);
    person
}

#[tokio::test]
async fn two_systems_patient_1_are_never_merged() {
    let world = World::new().await;
    world.import(&[clinic()]);
    let files = [
        world.ndjson("Condition.ndjson", &[condition("a", "Patient/1", "Cough")]),
        world.ndjson("Patient.ndjson", &[patient("1", "Bo Ek", "1970-05")]),
    ];
    let ran = world.try_import(&[], &files);
    assert_refused(&ran, "Patient/1 already stands for someone with another name");
    assert_refused(&ran, "its patient, Patient/1, is in a file that was refused");
    assert_eq!(world.imported_entry("Condition/a").await, None);

    assert_eq!(counts(&world.try_import(&["--source", "east"], &files).json()), [1, 0, 2, 0]);
    assert_eq!(world.imported_patient("Patient/1").await, None);
}

#[tokio::test]
async fn a_shared_identifier_joins_only_the_same_patient() {
    let world = World::new().await;
    world.import(&[clinic()]);
    let mut again = clinic_resource("Patient", "1");
    again["id"] = json!("other");
    assert_eq!(counts(&world.import_these(std::slice::from_ref(&again))), [0; 4]);
    let first = world.imported_patient("Patient/1").await.unwrap();
    assert_eq!(world.imported_patient("Patient/other").await, Some(first));

    (again["id"], again["birthDate"]) = (json!("daughter"), json!("1999"));
    let ran = world.try_import(&[], &[world.ndjson("daughter.ndjson", &[again])]);
    assert_refused(&ran, "MRN-7741 already belongs to someone with another birth date");
}

#[tokio::test]
async fn shared_and_unusable_addresses_give_notes_and_nobody_is_invited() {
    let world = World::new().await;
    let report = world.import_these(&[
        with_email(patient("1", "Bo Ek", "1950"), "ek@example.org"),
        with_email(patient("2", "Bo Ek", "1980"), "EK@example.org"),
        with_email(patient("3", "Ann Lee", "1980"), "ask at the desk"),
    ]);
    assert_eq!(report["patients"], 3);
    assert_noted(&report, "(Patient/2): imported without their email address, which someone");
    assert_noted(&report, "(Patient/3): imported without their email address, which is not");
    world.clock.set("2999-01-01T00:00:00Z".parse().unwrap());
    assert!(world.mail().await.is_empty());
}

#[tokio::test]
async fn people_registered_by_hand_are_recognised_and_keep_their_doctor() {
    let world = World::new().await;
    world.staff("Dean Okafor", Role::Doctor).await;
    let cara = world.staff("Cara Lind", Role::Doctor).await;
    let siobhan = world.patient("Siobhan O'Hara", "1970-05", cara).await;
    assert_eq!(counts(&world.import(&[clinic()])), [0, 1, 7, 2]);
    let patient = world.circle_of("Patient/1").await.patient;
    assert_eq!((patient.id, patient.primary_doctor), (siobhan, Some(cara)));
}

#[tokio::test]
async fn the_doctor_is_the_one_named_or_else_seen_most_or_else_the_fallback() {
    let world = World::new().await;
    world.staff("Cara Lind", Role::Doctor).await;
    let doctor = |id| json!({"resourceType": "Practitioner", "id": id, "name": [{"text": id}]});
    let mut resources = vec![doctor("Abe"), doctor("Zed")];
    resources.extend(["1", "2", "3"].map(|id| patient(id, "Ann Lee", "1970")));
    resources[2]["generalPractitioner"] = json!([{"reference": "Practitioner/Abe"}]);
    for (id, (patient, doctor)) in
        [(1, "Zed"), (2, "Abe"), (2, "Zed"), (2, "Zed")].iter().enumerate()
    {
        resources.push(json!({"resourceType": "Encounter", "id": id.to_string(),
            "subject": {"reference": format!("Patient/{patient}")},
            "participant": [{"individual": {"reference": format!("Practitioner/{doctor}")}}]}));
    }
    let file = [world.ndjson("all.ndjson", &resources)];
    assert_noted(&world.import(&file), "patients with no primary doctor: 1");
    assert_refused(&world.try_import(&["--doctor", "x@example.org"], &file), "no current doctor");
    assert_eq!(world.try_import(&["--doctor", "cara@example.org"], &file).status, 0);

    for (patient, name) in [("Patient/1", "Abe"), ("Patient/2", "Zed"), ("Patient/3", "Cara Lind")]
    {
        let circle = world.circle_of(patient).await;
        assert_eq!(circle.staff[&circle.acting_doctor().unwrap()].name, name);
    }
}

#[tokio::test]
async fn a_new_address_or_a_death_is_reported_and_not_applied() {
    let world = World::new().await;
    let mut ann = patient("1", "Ann Lee", "1970");
    world.import_these(std::slice::from_ref(&ann));
    ann["deceasedBoolean"] = json!(true);
    let report = world.import_these(&[with_email(ann, "ann@example.org")]);
    assert_noted(&report, "has a new name, birth date or email address");
    assert_noted(&report, "has died");
    assert!(!world.circle_of("Patient/1").await.patient.deceased);
}
