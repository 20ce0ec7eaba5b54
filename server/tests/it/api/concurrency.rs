//! Requests that are under way together share their trips to the database, and nothing else.

use std::collections::BTreeMap;

use carecircle::{
    access::{Caller, Gate, Hospital, System, Target},
    audit::{Action, Filter},
    consent::rules,
    decision::{Outcome, Reason},
    domain::*,
    inquiries::{self, Circumstances, Question, Resource},
    notify::Topic,
    tokens::{self, Scope},
};
use futures_util::future::join_all;
use serde_json::json;

use super::caller::*;
use crate::{emergency::crew::*, support::count_statements};

#[tokio::test]
async fn each_of_a_crowd_gets_its_own_answer_row_and_obligations() {
    let ward = Ward::new().await;
    let other = ward.patient("Omar Reyes", "1980-01-01", ward.cara).await;
    let others = ward.entry(other, Kind::LabReport, "Lipids").await;
    let radiology = Radiology::new(&ward).await;
    let asked = [
        (ward.dean, ward.labs, "permit primary_doctor team_role"),
        (ward.dean, others, "deny no_ground"),
        (ward.cara, others, "permit primary_doctor"),
        (ward.cara, ward.note, "deny no_ground"),
        (ward.fay, ward.hiv_test, "deny hospital_forbids"),
    ];
    let crowd = asked.repeat(6);
    let answers = join_all(crowd.iter().map(|&(who, id, _)| radiology.reads(who, entry(id))));
    let (answers, statements) = count_statements(answers).await;
    assert_eq!(answers, Vec::from_iter(crowd.iter().map(|it| it.2)));
    // Alone, the least that one takes is three.
    assert!((3..2 * crowd.len()).contains(&statements), "{statements}");

    let mut logged = BTreeMap::new();
    for row in ward.log(Filter { actions: vec![Action::Read], ..Filter::default() }).await {
        let key = (row.actor_id.unwrap(), row.entry_id.unwrap(), row.outcome == Outcome::Permit);
        *logged.entry(key).or_insert(0) += 1;
    }
    let rows = asked.map(|(who, id, gist)| ((who.person(), id, gist.starts_with("permit")), 6));
    assert_eq!(logged, rows.into());
    assert_eq!(ward.told_staff(ward.ruth).await, [Topic::ForbiddenAttempt; 6]);

    let flagged: Vec<(StaffId, Option<StaffId>)> = sqlx::query_as(
        "SELECT f.staff_id, e.actor_id FROM flags f
         LEFT JOIN audit_events e ON e.id = f.event_id AND e.outcome = 'deny' ORDER BY 1",
    )
    .fetch_all(ward.hospital.db().writer())
    .await
    .unwrap();
    let mut refused = [ward.dean, ward.cara, ward.fay];
    refused.sort();
    assert_eq!(flagged, refused.map(|who| (who, Some(who))));
}

#[tokio::test]
async fn facts_that_cannot_be_read_fail_only_those_who_asked_for_them() {
    let ward = Ward::new().await;
    let other = ward.patient("Omar Reyes", "1980-01-01", ward.cara).await;
    let others = ward.entry(other, Kind::LabReport, "Lipids").await;
    ward.rule(denial(ward.bob)).await;
    ward.tamper("UPDATE rules SET terms = 'nonsense'").await;
    let radiology = Radiology::new(&ward).await;
    let asked = [(ward.dean, ward.labs), (ward.cara, others)].repeat(3);
    let asked = Vec::from_iter(asked.iter().map(|&(who, id)| question(who, "read", entry(id))));
    let answers = join_all(asked.iter().map(|it| radiology.try_post(EVALUATION, it))).await;
    let statuses = Vec::from_iter(answers.iter().map(|answer| answer.status.as_u16()));
    assert_eq!(statuses, [500, 200].repeat(3));
}

#[tokio::test]
async fn a_change_on_one_node_decides_the_very_next_request_on_a_busy_other() {
    let ward = Ward::new().await;
    let node = Hospital::open(&ward.location, Clock::Manual(ward.clock.clone())).await.unwrap();
    let system = System { name: "Radiology".to_owned(), address: None };
    let question = Question {
        subject: ward.dean.to_string(),
        operation: Operation::Read,
        resource: Resource::Entry(ward.note.to_string()),
        circumstances: Circumstances::default(),
    };
    let ask = async || inquiries::evaluate(&node, &system, &question).await.unwrap();
    let traffic = join_all((0..4).map(async |_| {
        loop {
            ask().await;
        }
    }));
    let changes = async {
        let (alice, terms) = (ward.as_alice(), denial(ward.dean));
        for _ in 0..3 {
            ward.rule(terms.clone()).await;
            assert!(ask().await.because(Reason::PatientDenied));
            rules::remove(&ward.hospital, &alice, ward.alice, &terms).await.unwrap();
            assert!(ask().await.permits());
        }
        enact(&ward, "forbid (principal is Staff, action, resource);").await;
        assert!(ask().await.because(Reason::HospitalForbids));

        let issued = issue(&ward, Scope::Decide).await;
        let present = || tokens::authenticate(&node, Some(&issued.secret), Scope::Decide, None);
        present().await.unwrap();
        tokens::revoke(&ward.hospital, &Caller::Operator, issued.token.id).await.unwrap();
        assert_refused(present().await, Reason::Inactive);
    };
    tokio::select! {
        () = changes => {}
        _ = traffic => {}
    }
}

#[tokio::test]
async fn a_batch_takes_as_many_statements_as_one_question() {
    let ward = Ward::new().await;
    let radiology = Radiology::new(&ward).await;
    let mut items = Vec::new();
    for _ in 0..20 {
        let id = ward.entry(ward.alice, Kind::LabReport, "Lipids").await;
        items.push(question(ward.dean, "read", entry(id)));
    }
    let batch = json!({ "evaluations": items });
    // The token, the facts and the log.
    assert_eq!(count_statements(radiology.post(EVALUATION, &items[0])).await.1, 3);
    assert_eq!(count_statements(radiology.post(EVALUATIONS, &batch)).await.1, 3);
}

#[tokio::test]
async fn an_override_is_kept_for_review_though_the_rule_goes_before_it_is_logged() {
    let crew = Crew::new().await;
    let (who, terms) = (crew.neurologist, denial(crew.neurologist.id));
    crew.rule(terms.clone()).await;
    let (hospital, caller) = (&crew.hospital, by(who.id));
    carecircle::emergency::sessions::start(hospital, &caller, crew.alice, who.team, "Stroke")
        .await
        .unwrap();
    let (gate, scene, mut entries) =
        Gate::look_at(hospital, &caller, Target::Entry(crew.labs), Action::Read).await.unwrap();
    rules::remove(hospital, &crew.as_alice(), crew.alice, &terms).await.unwrap();
    gate.permit_read(&scene, entries.pop()).await.unwrap();

    let kept = sqlx::query_scalar("SELECT terms FROM overrides");
    let kept: String = kept.fetch_one(hospital.db().writer()).await.unwrap();
    assert_eq!(serde_json::from_str::<Terms>(&kept).unwrap(), terms);
}
