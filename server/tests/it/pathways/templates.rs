//! Saving, checking and activating templates.

use carecircle::{
    access::Caller,
    pathways::{coverage::Extent, engine::Fault, shipped},
    registry::settings,
};

use super::*;

async fn listed(ward: &Ward) -> Vec<(i64, Option<i64>)> {
    let list = kept::list(&ward.hospital, &by(ward.ruth), "", 1).await.unwrap();
    list.items.into_iter().map(|(newest, active)| (newest.number, active)).collect()
}

#[tokio::test]
async fn the_shipped_ones_are_active_until_the_hospital_changes_them() {
    let ward = Ward::new().await;
    let (hospital, ruth, [clinic, _, review]) = (&ward.hospital, by(ward.ruth), shipped::all());
    assert_eq!(listed(&ward).await, [(1, Some(1)); 3]);
    for shipped in shipped::all() {
        runs::start(hospital, &by(ward.dean), ward.case, shipped.id()).await.unwrap();
    }
    let second = kept::write(hospital, &ruth, Some(clinic.id()), clinic.yaml).await.unwrap();
    kept::retire(hospital, &ruth, (review.id(), 1)).await.unwrap();
    assert_eq!(listed(&ward).await, [(1, Some(1)), (2, Some(1)), (1, None)]);
    kept::activate(hospital, &ruth, second).await.unwrap();
    assert_eq!(listed(&ward).await[1], (2, Some(2)));
}

#[tokio::test]
async fn contradictions_and_unreadable_or_overlong_files_are_not_saved() {
    let ward = Ward::new().await;
    let tasks: String = (0..201).map(|number| format!("  t{number}: {{}}\n")).collect();
    for (yaml, said) in [
        (side_by_side(&format!("{SEPARATE}\n{BOUND}")), "contradict each other"),
        (side_by_side("colour: red"), "line 6"),
        (side_by_side(&"#".repeat(100_000)), "up to 100000 characters"),
        (format!("tasks:\n{tasks}"), "up to 200 tasks"),
    ] {
        let refusal = kept::upload(&ward.hospital, &by(ward.ruth), yaml.into()).await.unwrap_err();
        assert!(refusal.to_string().contains(said), "{refusal}");
    }
    assert_eq!(listed(&ward).await.len(), 3);
}

#[tokio::test]
async fn a_model_with_an_unsupported_part_is_kept_and_cannot_be_activated() {
    let ward = Ward::new().await;
    let (hospital, ruth) = (&ward.hospital, by(ward.ruth));
    let model = include_str!("../../fixtures/pathways/referral.bpmn");
    let sound = kept::upload(hospital, &ruth, model.into()).await.unwrap();
    kept::activate(hospital, &ruth, sound).await.unwrap();

    let timed = r#"<definitions xmlns="http://www.omg.org/spec/BPMN/20100524/MODEL"><process id="p">
        <startEvent id="s" name="Every night"><timerEventDefinition/></startEvent><task id="t"/>
        <sequenceFlow id="f" sourceRef="s" targetRef="t"/></process></definitions>"#;
    let timed = kept::upload(hospital, &ruth, timed.into()).await.unwrap();
    let faults = kept::open(hospital, &ruth, timed).await.unwrap().faults;
    assert!(
        matches!(&faults[0], Fault::Unsupported(part) if part.name == "Every night"),
        "{faults:?}"
    );
    let refusal = kept::activate(hospital, &ruth, timed).await.unwrap_err();
    assert!(refusal.to_string().contains("cannot be activated"), "{refusal}");
}

#[tokio::test]
async fn a_role_counts_once_the_hospital_has_it() {
    let ward = Ward::new().await;
    let (hospital, ruth) = (&ward.hospital, by(ward.ruth));
    let birth = "{name: Birth, tasks: {deliver: {role: midwife}}}";
    let address = kept::write(hospital, &ruth, None, birth).await.unwrap();
    let faults = kept::open(hospital, &ruth, address).await.unwrap().faults;
    assert!(matches!(faults[..], [Fault::UnknownRole { .. }]), "{faults:?}");

    let mut changed = hospital.settings().await.unwrap();
    changed.roles.own.insert("midwife".parse().unwrap());
    settings::change(hospital, &Caller::Operator, &changed).await.unwrap();
    kept::activate(hospital, &ruth, address).await.unwrap();
}

#[tokio::test]
async fn coverage_is_by_the_active_policy_and_not_by_the_files_own_rules() {
    let ward = Ward::new().await;
    let (hospital, ruth) = (&ward.hospital, by(ward.ruth));
    let yaml = "
tasks: {bill: {role: billing, reads: [payment]}, call: {role: secretary}}
rules: {own: {subject: secretary}}";
    let address = kept::write(hospital, &ruth, None, yaml).await.unwrap();
    let (_, coverage) = kept::coverage(hospital, &ruth, address).await.unwrap();
    let extents: Vec<Extent> = coverage.tasks.values().map(|task| task.coverage).collect();
    assert_eq!(extents, [Extent::Full, Extent::None]);
}
