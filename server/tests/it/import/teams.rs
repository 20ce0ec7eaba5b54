//! Care teams as cases.

use carecircle::{
    cases::{sharing, team},
    consent::answers,
    decision::Reason,
    domain::{ConsentMode, Role, Settings, TeamRole},
    registry::settings,
};

use super::*;

/// The clinic's open case has its lead, a nurse who waits, and the right entries.
pub async fn assert_kidney_team(world: &World) {
    let circle = world.circle_of("Patient/1").await;
    let [open, closed] = circle.cases.as_array().unwrap();
    assert_eq!((closed.title.as_str(), closed.is_open()), ("Sprained ankle", false));
    assert!(!open.title.contains("Siobhán"));

    let doctor = circle.acting_doctor().unwrap();
    assert_eq!(open.role_of(doctor), Some(TeamRole::Main));
    let waiting = open.members.iter().find(|member| member.staff != doctor).unwrap();
    assert_eq!((waiting.role, waiting.request.as_ref().unwrap().role), (None, TeamRole::Action));
    let nurse = &circle.staff[&waiting.staff];
    assert!(nurse.roles == [Role::Nurse].into() && nurse.email.is_none());
    assert_eq!(nurse.organisation.as_ref().unwrap().name, "Clinique de l'Ouest");

    for (reference, shared) in [
        ("Encounter/visit", true),
        ("Condition/kidney", true),
        ("MedicationRequest/ramipril", true),
        ("Observation/viral-load", false),
        ("DiagnosticReport/bloods", false),
        ("Immunization/flu", false),
    ] {
        let facts = world.own_entry(reference).await.heading.facts;
        assert_eq!(facts.shared_with.contains(&open.id), shared, "{reference}");
    }
}

#[tokio::test]
async fn a_member_reads_only_once_the_patient_approves() {
    let world = World::new().await;
    world.import(&[clinic()]);
    assert_kidney_team(&world).await;
    let circle = world.circle_of("Patient/1").await;
    let (_, waiting) = circle.memberships().find(|(_, member)| member.role.is_none()).unwrap();
    let nurse = Caller::staff(waiting.staff);
    let entry = world.imported_entry("Condition/kidney").await.unwrap();
    let refusal = records::read(&world.hospital, &nurse, entry).await.unwrap_err();
    assert!(refusal.is_refusal(Reason::ConsentPending));

    let (patient, request) = (circle.patient.id, waiting.request.as_ref().unwrap().id);
    let herself = Caller::for_patient(patient.person(), patient);
    answers::approve(&world.hospital, &herself, patient, request).await.unwrap();
    let read = records::read(&world.hospital, &nurse, entry).await.unwrap();
    assert_eq!(read.heading.title, "Chronic kidney disease");
}

#[tokio::test]
async fn under_tell_me_members_are_in_force_at_once() {
    let world = World::new().await;
    let tell_me = Settings { consent_mode: ConsentMode::TellMe, ..Settings::default() };
    settings::change(&world.hospital, &Caller::Operator, &tell_me).await.unwrap();
    world.import(&[clinic()]);
    let circle = world.circle_of("Patient/1").await;
    assert_eq!(circle.memberships().filter(|(_, member)| member.role.is_some()).count(), 2);
}

#[tokio::test]
async fn what_was_removed_in_the_portal_does_not_come_back() {
    let world = World::new().await;
    world.import(&[clinic()]);
    let circle = world.circle_of("Patient/1").await;
    let (case, nurse) = circle.memberships().find(|(_, member)| member.role.is_none()).unwrap();
    let lead = Caller::staff(circle.acting_doctor().unwrap());
    let entry = world.imported_entry("Condition/kidney").await.unwrap();
    team::remove(&world.hospital, &lead, case.id, nurse.staff).await.unwrap();
    sharing::unshare(&world.hospital, &lead, case.id, entry).await.unwrap();

    world.import(&[clinic()]);
    assert_eq!(world.circle_of("Patient/1").await.memberships().count(), 1);
    assert!(world.own_entry("Condition/kidney").await.heading.facts.shared_with.is_empty());
}

#[tokio::test]
async fn the_teams_of_a_patient_who_has_died_are_closed() {
    let world = World::new().await;
    let mut patient = clinic_resource("Patient", "1");
    patient["deceasedDateTime"] = json!("2025");
    let doctor = clinic_resource("Practitioner", "dean");
    world.import_these(&[patient, doctor, clinic_resource("CareTeam", "kidney")]);
    let circle = world.circle_of("Patient/1").await;
    assert!(circle.patient.deceased);
    assert_eq!((circle.cases.len(), circle.open_cases().count()), (1, 0));
}

#[tokio::test]
async fn a_case_is_not_named_after_a_labelled_condition() {
    let world = World::new().await;
    let code = json!({"coding": [{"system": "urn:example:codes", "code": "7", "display": "HIV"}]});
    let mut diagnosis = condition("a", "Patient/1", "");
    (diagnosis["code"], diagnosis["meta"]) = (code.clone(), json!({"security": [{"code": "HIV"}]}));
    let team = json!({"resourceType": "CareTeam", "id": "t", "reasonCode": [code],
                      "subject": {"reference": "Patient/1"}});
    let report = world.import_these(&[patient("1", "Ann Lee", "1970"), diagnosis, team]);
    assert_noted(&report, "has no primary doctor to lead it");
    assert_eq!(world.circle_of("Patient/1").await.cases[0].title, "Care team");
}
