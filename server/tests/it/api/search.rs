//! AuthZEN searches.

use std::collections::BTreeSet;

use carecircle::{
    audit::{Action, Filter},
    domain::*,
    inquiries::search::STRIDE,
};
use serde_json::{Value, json};

use super::caller::*;
use crate::{emergency::crew::Crew, rules::ward::*};

impl Radiology {
    /// The results on each page.
    async fn pages(&self, sought: &str, mut search: Value, limit: usize) -> Vec<Vec<Value>> {
        let mut pages = Vec::new();
        search["page"] = json!({ "limit": limit });
        loop {
            let answer = self.post(&format!("/access/v1/search/{sought}"), &search).await;
            let results = answer["results"].as_array().unwrap().clone();
            assert!(results.len() <= limit && answer["page"]["count"] == results.len());
            pages.push(results);
            if answer["page"]["next_token"] == "" {
                return pages;
            }
            search["page"] = json!({ "token": answer["page"]["next_token"] });
        }
    }
}

fn key(question: &Value) -> String {
    let resource = &question["resource"];
    let (who, action) = (&question["subject"]["id"], &question["action"]["name"]);
    format!("{who} {action} {} {}", resource["id"], resource["properties"]["kind"])
}

#[tokio::test]
async fn all_three_searches_find_exactly_what_evaluations_permit() {
    let crew = Crew::called().await;
    crew.enlist(crew.bob, TeamRole::Action).await;
    crew.grant_labs(crew.cara, crew.after("1h")).await;
    crew.rule(withholding(Part::Entry(crew.hiv_test), Audience::Person(crew.cara))).await;
    let otto = crew.patient("Otto Berg", "1980-01-01", crew.cara).await;
    let bill = crew.entry(otto, Kind::Payment, "Invoice").await;
    let therapy = crew.entry(otto, Kind::PsychotherapyNote, "Session").await;
    let radiology = Radiology::new(&crew).await;

    let staff = [crew.dean, crew.bob, crew.cara, crew.fay, crew.medic.id, crew.dispatcher.id];
    let kind = |kind: &str| json!({ "kind": kind });
    let resources = [crew.labs, crew.note, crew.hiv_test, bill, therapy].map(entry);
    let records = [crew.alice, otto].map(|patient| record(patient, kind("lab_report")));
    let sorts =
        [json!({ "type": "entry" }), json!({ "type": "record", "properties": kind("lab_report") })];
    let mut found: [Vec<String>; 4] = Default::default();
    let mut search = async |index: usize, sought: &str, search: Value| {
        for result in radiology.pages(sought, search.clone(), 2).await.concat() {
            found[index].push(key(&with(search.clone(), sought, result)));
        }
    };
    let mut questions = Vec::new();
    for action in ["read", "write"] {
        for resource in resources.iter().chain(&records) {
            search(0, "subject", question("ignored", action, resource.clone())).await;
            questions.extend(staff.map(|who| question(who, action, resource.clone())));
        }
        for (who, sort) in itertools::iproduct!(staff, &sorts) {
            search(1, "resource", question(who, action, sort.clone())).await;
        }
    }
    for (who, resource) in itertools::iproduct!(staff, resources.iter().chain(&records)) {
        search(2, "action", question(who, "ignored", resource.clone())).await;
    }
    for question in questions {
        if radiology.post(EVALUATION, &question).await["decision"] == true {
            found[3].push(key(&question));
        }
    }

    found.iter_mut().for_each(|keys| keys.sort());
    let [subjects, resources, actions, permitted] = found;
    assert!(permitted.len() > 20, "{permitted:#?}");
    assert_eq!([&subjects, &resources, &actions], [&permitted; 3]);
}

#[tokio::test]
async fn a_search_is_logged_and_sets_nothing_else_off() {
    let ward = Ward::new().await;
    let therapy = ward.entry(ward.alice, Kind::PsychotherapyNote, "Session").await;
    let radiology = Radiology::new(&ward).await;
    let before = ward.log(Filter::default()).await.len();
    // Either would fail a request that told a supervisor, or flagged a review or a run of refusals.
    ward.tamper("DROP TABLE flags; DROP TABLE notices").await;

    let forbidden = radiology.pages("action", question(ward.fay, "", entry(ward.labs)), 9).await;
    let reasoned =
        with(question("", "read", entry(therapy)), "context", json!({ "purpose": "Review" }));
    let mitigated = radiology.pages("subject", reasoned, 9).await;
    assert_eq!(
        [forbidden.concat(), mitigated.concat()],
        [vec![], vec![json!({ "type": "staff", "id": ward.dean })]]
    );

    let log = ward.log(Filter::default()).await;
    let rows =
        log[..log.len() - before].iter().map(|e| (e.action, e.actor_id, e.patient_id, e.system()));
    assert_eq!(
        Vec::from_iter(rows),
        [(Action::SearchAccess, None, Some(ward.alice), Some("Radiology")); 2]
    );
}

#[tokio::test]
async fn a_search_goes_on_past_the_most_that_one_page_examines() {
    let ward = Ward::new().await;
    for number in 0..STRIDE {
        ward.patient(&format!("P{number} Berg"), "1980-01-01", ward.dean).await;
        ward.staff(&format!("S{number} Berg"), Role::Billing).await;
    }
    let radiology = Radiology::new(&ward).await;
    let payments = record(ward.alice, json!({ "kind": "payment" }));
    for sought in ["resource", "subject"] {
        let pages =
            radiology.pages(sought, question(ward.fay, "read", payments.clone()), 1_000).await;
        let found = pages.concat();
        let distinct = BTreeSet::from_iter(found.iter().map(Value::to_string));
        assert_eq!(
            (pages.len(), found.len(), distinct.len()),
            (2, STRIDE + 1, STRIDE + 1),
            "{sought}"
        );
    }
}

#[tokio::test]
async fn a_search_can_be_narrowed_and_a_token_fits_only_its_own() {
    const PATH: &str = "/access/v1/search/resource";
    let ward = Ward::new().await;
    let radiology = Radiology::new(&ward).await;
    let among = |properties| {
        question(ward.dean, "read", json!({ "type": "entry", "properties": properties }))
    };
    let notes = among(json!({ "patient": ward.alice, "kind": "patient_note" }));
    assert_eq!(radiology.pages("resource", notes, 9).await, [[entry(ward.note)]]);
    let nobodys = radiology.post(PATH, &among(json!({ "patient": "Patient/404" }))).await;
    assert_eq!(nobodys["results"], json!([]));
    let nonsense = radiology.post(PATH, &among(json!({ "kind": "x-ray" }))).await;
    assert_eq!(
        (&nonsense["results"], &nonsense["context"]["error"]["status"]),
        (&json!([]), &json!(400))
    );

    let first = with(among(json!({})), "page", json!({ "limit": 1 }));
    let token = &radiology.post(PATH, &first).await["page"]["next_token"];
    let next = with(first.clone(), "page", json!({ "token": token, "limit": 1 }));
    radiology.post(PATH, &next).await;
    for misfit in [
        with(next, "action", json!({ "name": "write" })),
        with(first.clone(), "page", json!({ "token": token, "limit": 2 })),
        with(first, "page", json!({ "token": "made-up" })),
    ] {
        assert_eq!(radiology.try_post(PATH, &misfit).await.status, 400, "{misfit}");
    }
}
