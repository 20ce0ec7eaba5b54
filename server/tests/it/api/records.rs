//! Data that another system keeps.

use carecircle::{audit::Action, consent::rules, domain::*};
use serde_json::{Value, json};

use super::caller::*;
use crate::{emergency::crew::Crew, rules::ward::*};

fn labs(ward: &Ward, labels: Value) -> Value {
    record(ward.alice, json!({ "kind": "lab_report", "labels": labels }))
}

fn hiv_from(audience: Audience) -> Terms {
    withholding(Part::Label("HIV".parse().unwrap()), audience)
}

#[tokio::test]
async fn a_record_is_shared_with_no_case_but_a_grant_opens_it() {
    let ward = Ward::new().await;
    ward.enlist(ward.bob, TeamRole::Main).await;
    ward.grant_labs(ward.cara, ward.after("1h")).await;
    let (radiology, labs) = (Radiology::new(&ward).await, || labs(&ward, Value::Null));
    assert_eq!(radiology.reads(ward.dean, labs()).await, "permit primary_doctor");
    assert_eq!(radiology.reads(ward.bob, labs()).await, "deny no_ground");
    assert_eq!(radiology.reads(ward.cara, labs()).await, "permit patient_grant");
    assert_eq!(ward.last_logged(Action::Read).await.kept_elsewhere(), Some(Kind::LabReport));
}

#[tokio::test]
async fn labels_that_are_not_stated_may_be_the_withheld_ones() {
    let ward = Ward::new().await;
    ward.grant_labs(ward.cara, ward.after("1h")).await;
    ward.rule(hiv_from(Audience::Person(ward.dean))).await;
    let radiology = Radiology::new(&ward).await;
    let cases = [
        (ward.dean, Value::Null, "deny patient_withheld"),
        (ward.dean, json!(["hiv"]), "deny patient_withheld"),
        (ward.dean, json!(["PSY"]), "permit primary_doctor"),
        (ward.dean, json!([]), "permit primary_doctor"),
        (ward.cara, Value::Null, "permit patient_grant"),
    ];
    for (who, labels, expected) in cases {
        assert_eq!(radiology.reads(who, labs(&ward, labels.clone())).await, expected, "{labels}");
    }
}

#[tokio::test]
async fn a_record_may_be_a_copy_of_a_withheld_entry_of_its_kind() {
    let ward = Ward::new().await;
    ward.rule(withholding(Part::Entry(ward.labs), Audience::AllStaff)).await;
    let radiology = Radiology::new(&ward).await;
    assert_eq!(radiology.reads(ward.dean, labs(&ward, json!([]))).await, "deny patient_withheld");
    let medicines = record(ward.alice, json!({ "kind": "prescription" }));
    assert_eq!(radiology.reads(ward.dean, medicines).await, "permit primary_doctor");
}

#[tokio::test]
async fn a_proxys_grant_needs_it_said_that_there_are_no_labels() {
    let ward = Ward::new().await;
    let (reads, until) = ([Kind::LabReport].into(), ward.after("1h"));
    let grant = Terms::Grant(Grant { who: ward.cara, reads, writes: Set::default(), until });
    rules::make(&ward.hospital, &ward.as_tom(), ward.alice, &grant).await.unwrap();
    let radiology = Radiology::new(&ward).await;
    assert_eq!(radiology.reads(ward.cara, labs(&ward, Value::Null)).await, "deny no_ground");
    assert_eq!(radiology.reads(ward.cara, labs(&ward, json!([]))).await, "permit patient_grant");
}

#[tokio::test]
async fn an_emergency_overrides_a_doubt_unless_the_patient_said_otherwise() {
    let crew = Crew::called().await;
    crew.rule(hiv_from(Audience::AllStaff)).await;
    let (radiology, labs) = (Radiology::new(&crew).await, || labs(&crew, Value::Null));
    assert_eq!(
        radiology.reads(crew.medic.id, labs()).await,
        "permit emergency overrode_withholding"
    );

    let Terms::Withholding(rule) = hiv_from(Audience::AllStaff) else { unreachable!() };
    crew.rule(Terms::Withholding(Withholding { in_emergency: true, ..rule })).await;
    assert_eq!(radiology.reads(crew.medic.id, labs()).await, "deny no_ground patient_withheld");
}

#[tokio::test]
async fn a_proxy_sees_no_trace_of_records_that_are_closed_to_them() {
    let ward = Ward::new().await;
    ward.rule(hiv_from(Audience::AllStaff)).await;
    let radiology = Radiology::new(&ward).await;
    let therapy = record(ward.alice, json!({ "kind": "psychotherapy_note", "labels": [] }));
    for resource in [
        labs(&ward, json!([])),
        labs(&ward, json!(["PSY"])),
        labs(&ward, Value::Null),
        therapy.clone(),
    ] {
        radiology.reads(ward.dean, resource).await;
    }
    radiology.post("/access/v1/search/action", &question(ward.dean, "", therapy)).await;

    let seen_by = async |reader| {
        let events = ward.history(reader).await.page.events.into_iter();
        Vec::from_iter(events.filter(|event| event.system().is_some()))
    };
    let by_alice = seen_by(ward.as_alice()).await;
    assert_eq!(by_alice.iter().filter(|event| event.action == Action::Read).count(), 4);
    let by_tom = seen_by(ward.as_tom()).await;
    assert_eq!(Vec::from_iter(by_tom.iter().map(|event| &*event.detail)), ["record: lab_report"]);
}
