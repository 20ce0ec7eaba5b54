//! AuthZEN evaluations get the portal's answers, and leave the portal's traces.

use carecircle::{
    audit::{Action, Filter},
    decision::Outcome,
    domain::*,
    notify::Topic,
};
use serde_json::{Value, json};

use super::caller::*;
use crate::{rules::ward::*, support::repository};

#[tokio::test]
async fn every_answer_is_the_one_that_the_portal_gives() {
    let ward = Ward::new().await;
    ward.share(ward.hiv_test).await;
    ward.enlist(ward.bob, TeamRole::Action).await;
    ward.enlist(ward.cara, TeamRole::Thought).await;
    ward.rule(withholding(Part::Entry(ward.labs), Audience::Person(ward.bob))).await;
    let radiology = Radiology::new(&ward).await;
    let mut permits = 0;
    for who in [ward.dean, ward.bob, ward.cara, ward.fay, ward.ruth] {
        for id in [ward.labs, ward.note, ward.hiv_test] {
            let portal =
                [("read", ward.reads(who, id).await), ("write", ward.amends(who, id).await)];
            for (action, permitted) in portal {
                let answer = radiology.post(EVALUATION, &question(who, action, entry(id))).await;
                assert_eq!(answer["decision"], permitted, "{who} {action} {id}");
                permits += usize::from(permitted);
            }
        }
    }
    assert_eq!(permits, 8);
}

#[tokio::test]
async fn the_patient_sees_the_access_with_the_systems_name() {
    let ward = Ward::new().await;
    let asked = question("Dean@example.org", "read", entry(ward.labs));
    let asked = with(asked, "context", json!({ "purpose": "Scan", "address": "10.2.0.17" }));
    assert_eq!(Radiology::new(&ward).await.ask(&asked).await, "permit primary_doctor team_role");

    let seen = ward.history(ward.as_alice()).await.page.events.remove(0);
    assert_eq!((seen.actor_id, seen.entry_id), (Some(ward.dean.person()), Some(ward.labs)));
    assert_eq!(seen.origin, "Radiology (127.0.0.1 for 10.2.0.17)");
    assert_eq!((seen.system(), seen.detail_and_purpose().1), (Some("Radiology"), Some("Scan")));
}

#[tokio::test]
async fn claims_count_for_nothing_and_the_unknown_is_refused_and_logged() {
    let ward = Ward::new().await;
    let radiology = Radiology::new(&ward).await;
    let claims = json!({ "roles": ["doctor"], "teamRoles": ["main"], "emergency": true });
    let mut boast = with(question(ward.bob, "read", entry(ward.labs)), "context", claims.clone());
    boast["subject"]["properties"] = claims;
    let labs = || entry(ward.labs);
    let cases = [
        (boast, "deny no_ground"),
        (question("nobody@example.org", "read", labs()), "deny inactive"),
        (question("alice@example.org", "read", labs()), "deny inactive"),
        (question("\0", "read", entry("\0")), "deny inactive"),
        (question(ward.dean, "read", entry(EntryId::random())), "deny no_ground"),
        (question(ward.dean, "read", entry("Condition/404")), "deny no_ground"),
        (
            question(ward.dean, "read", record(PatientId::random(), json!({ "kind": "payment" }))),
            "deny no_ground",
        ),
        (question(ward.dean, "delete", labs()), "deny"),
        (question(ward.dean, "read", record(ward.alice, json!({}))), "deny"),
        (question(ward.dean, "read", json!({ "type": "file", "id": ward.labs })), "deny"),
    ];
    for (question, expected) in &cases {
        let answer = radiology.post(EVALUATION, question).await;
        assert_eq!(gist(&answer), *expected, "{question}");
        assert_eq!(answer["context"]["error"]["status"] == 400, *expected == "deny", "{answer}");
    }
    let refusals = ward.log(Filter { outcome: Some(Outcome::Deny), ..Filter::default() }).await;
    assert_eq!(Vec::from_iter(refusals.iter().map(|row| row.system())), [Some("Radiology"); 10]);
}

#[tokio::test]
async fn purposes_and_obligations_work_as_in_the_portal() {
    let ward = Ward::new().await;
    let therapy = ward.entry(ward.alice, Kind::PsychotherapyNote, "Session").await;
    let radiology = Radiology::new(&ward).await;
    assert_eq!(radiology.reads(ward.dean, entry(therapy)).await, "deny purpose_required");
    let asked = with(
        question(ward.dean, "read", entry(therapy)),
        "context",
        json!({ "purpose": "Review" }),
    );
    let context =
        json!({ "outcome": "mitigated", "reasons": ["primary_doctor"], "obligations": ["review"] });
    assert_eq!(
        radiology.post(EVALUATION, &asked).await,
        json!({ "decision": true, "context": context })
    );

    assert_eq!(radiology.reads(ward.fay, entry(ward.labs)).await, "deny hospital_forbids");
    assert_eq!(ward.told_staff(ward.ruth).await, [Topic::ForbiddenAttempt]);

    // With nowhere to record the review there is no permit, and a batch goes on to the next item.
    ward.tamper("DROP TABLE flags").await;
    let failed = radiology.try_post(EVALUATION, &asked).await;
    assert_eq!((failed.status.as_u16(), &*failed.body), (500, "The server failed. Try again"));
    let batch = with(asked, "evaluations", json!([{}, { "resource": entry(ward.note) }]));
    let answers = &radiology.post(EVALUATIONS, &batch).await["evaluations"];
    assert_eq!([gist(&answers[0]), gist(&answers[1])], ["deny", "permit primary_doctor"]);
    assert_eq!(answers[0]["context"]["error"]["status"], 500);
}

#[tokio::test]
async fn network_rules_see_the_users_address_and_never_the_systems() {
    let ward = Ward::new().await;
    let on_site = r#"@id("on-site") forbid (principal, action, resource)
        unless { context has address && context.address.isInRange(ip("127.0.0.0/8")) };"#;
    enact(&ward, on_site).await;
    let radiology = Radiology::new(&ward).await;
    let from = |address: Value| {
        with(
            question(ward.dean, "read", entry(ward.note)),
            "context",
            json!({ "address": address }),
        )
    };
    assert_eq!(radiology.ask(&from(Value::Null)).await, "deny hospital_forbids");
    assert_eq!(radiology.ask(&from(json!("192.0.2.1"))).await, "deny hospital_forbids");
    assert_eq!(radiology.ask(&from(json!("::ffff:127.0.0.9"))).await, "permit primary_doctor");
}

#[tokio::test]
async fn imported_entries_and_patients_answer_to_their_references() {
    let ward = Ward::new().await;
    let clinic = repository().join("server/tests/fixtures/fhir/clinic.json");
    assert_eq!(ward.run(["import", "fhir", clinic.to_str().unwrap()]).status, 0);
    Radiology::new(&ward).await.reads(ward.dean, entry("Condition/kidney")).await;
    let conn = &mut ward.hospital.db().read().await.unwrap();
    let kidney = carecircle::fhir::import::find_entry(conn, "Condition/kidney").await.unwrap();
    assert_eq!(ward.last_logged(Action::Read).await.entry_id, Some(kidney.unwrap()));
}

#[tokio::test]
async fn a_batch_answers_as_its_items_would_alone_and_stops_as_it_is_told() {
    let ward = Ward::new().await;
    ward.enlist(ward.bob, TeamRole::Action).await;
    let radiology = Radiology::new(&ward).await;
    let items = [
        question(ward.bob, "read", entry(ward.labs)),
        question(ward.bob, "read", entry(ward.note)),
        question(ward.bob, "print", entry(ward.labs)),
        question(ward.dean, "write", entry(ward.note)),
    ];
    let mut alone = Vec::new();
    for item in &items {
        alone.push(radiology.post(EVALUATION, item).await);
    }
    assert_eq!(radiology.post(EVALUATIONS, &items[0]).await, alone[0]);

    let semantics = [
        ("execute_all", 0..4),
        ("deny_on_first_deny", 0..2),
        ("permit_on_first_permit", 1..4),
        ("permit_on_first_permit", 0..1),
    ];
    for (semantic, answered) in semantics {
        let before = ward.log(Filter::default()).await.len();
        let options = json!({ "evaluations_semantic": semantic });
        let batch = json!({ "evaluations": items[answered.start..], "options": options });
        let answers = radiology.post(EVALUATIONS, &batch).await;
        assert_eq!(answers, json!({ "evaluations": alone[answered.clone()] }), "{semantic}");
        assert_eq!(ward.log(Filter::default()).await.len() - before, answered.len());
    }
}

#[tokio::test]
async fn an_item_inherits_what_it_leaves_out_and_fails_alone() {
    let ward = Ward::new().await;
    let mut batch = question(ward.dean, "read", Value::Null);
    let other = json!({ "type": "staff", "id": ward.bob });
    let note = entry(ward.note);
    batch["evaluations"] =
        json!([{ "resource": note }, {}, { "resource": note, "subject": other }]);
    let answers = Radiology::new(&ward).await.post(EVALUATIONS, &batch).await;
    let answers = answers["evaluations"].as_array().unwrap();
    let gists = Vec::from_iter(answers.iter().map(gist));
    assert_eq!(gists, ["permit primary_doctor", "deny", "deny no_ground"]);
    assert_eq!(answers[1]["context"]["error"]["message"], "`resource` is missing");
}
