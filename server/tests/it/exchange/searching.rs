//! Searches, their errors, and what they leave in the log.

use carecircle::{audit::Filter, consent::rules, decision::Outcome};

use super::*;

#[tokio::test]
async fn dates_have_prefixes_and_precision() {
    let ward = Ward::new().await;
    ward.move_to_london().await;
    for (at, who) in [
        ("2026-03-02T08:00:30Z", ward.bob),
        ("2026-06-30T23:30:00Z", ward.cara),
        ("2027-01-01T00:00:00Z", ward.sue),
    ] {
        ward.at(at);
        ward.rule(denial(who)).await;
    }
    let client = Client::new(&ward).await;
    for (query, expected) in [
        ("Consent?date=2026", 2),
        ("Consent?date=2026-06", 0),
        ("Consent?date=eq2026-07-01", 1),
        ("Consent?date=2026-03-02T08:00Z", 1),
        ("Consent?date=2026-03-02T08:00:00Z", 0),
        ("Consent?date=2026-03-02T09:00:30+01:00", 1),
        ("Consent?date=ne2026-07", 2),
        ("Consent?date=gt2026", 1),
        ("Consent?date=ge2026-07-01", 2),
        ("Consent?date=lt2027", 2),
        ("Consent?date=le2026-03-02", 1),
        ("Consent?date=sa2026-03&date=eb2027", 1),
        ("Consent?date=2026-03,2027", 2),
        // The case is open, so it overlaps every later year and lies within none.
        ("CareTeam?date=gt2030", 1),
        ("CareTeam?date=2026", 0),
        ("CareTeam?date=sa2026", 0),
    ] {
        assert_eq!(client.search(query).await.len(), expected, "{query}");
    }
}

#[tokio::test]
async fn a_grant_that_has_run_out_is_inactive() {
    let ward = Ward::new().await;
    ward.grant_labs(ward.cara, ward.after("1h")).await;
    let client = Client::new(&ward).await;
    assert_eq!(client.search("Consent?status=active").await.len(), 1);
    ward.wait("1h");
    assert_eq!(client.search("Consent?status=active").await.len(), 0);
    let (_, page) = client.send("POST", "Consent/_search", "status=inactive,draft").await;
    assert_eq!(contents(&page)[0]["status"], "inactive");
}

#[tokio::test]
async fn paging_skips_nothing_when_a_resource_goes_meanwhile() {
    let ward = Ward::new().await;
    for who in [ward.bob, ward.cara, ward.sue, ward.fay, ward.ruth] {
        ward.rule(denial(who)).await;
    }
    let client = Client::new(&ward).await;
    let all = client.search("Consent").await;
    let first = client.get("Consent?status=active&_count=2").await;
    assert_eq!(contents(&first), all[..2]);

    let overview = ward.overview(ward.as_alice()).await;
    let gone = overview.rules().find(|rule| all[0]["id"] == rule.id.to_string()).unwrap();
    rules::remove(&ward.hospital, &ward.as_alice(), ward.alice, &gone.terms).await.unwrap();
    assert_eq!(client.search(&next_page(&first).unwrap()).await, all[2..]);

    // Each page adds an event, which the later pages must not chase.
    let events = client.search("AuditEvent").await;
    assert_eq!(client.search("AuditEvent?_count=1").await[1..], events);
}

#[tokio::test]
async fn each_patient_returned_sees_the_system_in_their_history() {
    let ward = Ward::new().await;
    let omar = ward.patient("Omar Said", "1980-01-01", ward.dean).await;
    let client = Client::new(&ward).await;
    client.search("Patient").await;
    client.search("CareTeam").await;
    client.search("Practitioner").await;
    client.get(&format!("Patient/{}", ward.alice)).await;
    assert!(client.search(&format!("Consent?patient={omar}")).await.is_empty());

    let history = ward.history(ward.as_alice()).await.page.events;
    let seen: Vec<_> = history.iter().map(|event| (event.system(), &*event.detail)).collect();
    let expected = ["read Patient", "search CareTeam", "search Patient"];
    assert_eq!(seen, expected.map(|detail| (Some("Radiology"), detail)));
    let exports = Filter { actions: vec![Action::Export], ..Filter::default() };
    assert_eq!(ward.log(Filter { patient: Some(omar), ..exports.clone() }).await.len(), 2);
    assert_eq!(ward.log(exports).await.len(), 6);
}

#[tokio::test]
async fn nothing_goes_out_that_cannot_be_logged() {
    let ward = Ward::new().await;
    let client = Client::new(&ward).await;
    ward.tamper("ALTER TABLE audit_events RENAME COLUMN detail TO broken").await;
    let (status, outcome) = client.send("GET", "Patient", "").await;
    assert_eq!((status, &outcome["issue"][0]["code"]), (500, &json!("exception")));
}

#[tokio::test]
async fn every_error_is_an_operation_outcome_and_is_logged() {
    let ward = Ward::new().await;
    let client = Client::new(&ward).await;
    let (many, long) = (format!("_id={}", ["1"; 101].join(",")), "x".repeat(8_193));
    for (method, path, body, status, code) in [
        ("GET", "Consent?patinet=1", "", 400, "invalid"),
        ("GET", "Consent?patient:missing=true", "", 400, "invalid"),
        ("GET", "Consent?patient=", "", 400, "invalid"),
        ("GET", "Consent?status=alive", "", 400, "invalid"),
        ("GET", "Consent?date=ap2026", "", 400, "invalid"),
        ("GET", "Consent?date=2026-02-30", "", 400, "invalid"),
        ("GET", "Consent?_count=-1", "", 400, "invalid"),
        ("GET", "Consent?_cursor=%00", "", 400, "invalid"),
        ("GET", "Consent?_format=xml", "", 400, "invalid"),
        ("GET", "AuditEvent?status=active", "", 400, "invalid"),
        ("POST", "Consent/_search", &many, 400, "invalid"),
        ("POST", "Consent/_search", &long, 413, "too-long"),
        ("GET", &format!("Consent?patient={long}"), "", 413, "too-long"),
        ("GET", &format!("Patient/{}", ward.bob), "", 404, "not-found"),
        ("GET", "Patient/%00", "", 404, "not-found"),
        ("GET", "Patient/%ff", "", 404, "not-found"),
        ("GET", "AuditEvent/99999999999999999999", "", 404, "not-found"),
        ("GET", "Observation", "", 404, "not-found"),
        ("GET", "Consent/1/_history", "", 404, "not-found"),
        ("POST", "Consent", "{}", 405, "not-supported"),
        ("DELETE", "Consent/1", "", 405, "not-supported"),
    ] {
        let before = ward.events_logged().await;
        let (got, outcome) = client.send(method, path, body).await;
        assert_eq!((got, outcome["issue"][0]["code"].as_str()), (status, Some(code)), "{path:.60}");
        assert_eq!(ward.events_logged().await, before + 1, "{path:.60}");
        assert_eq!(ward.last_logged(Action::Export).await.outcome, Outcome::Deny);
    }
}

#[tokio::test]
async fn only_a_token_with_the_scope_reads() {
    let ward = Ward::new().await;
    let unscoped = Client::with_scope(&ward, Scope::Decide).await;
    let stranger = Client { router: unscoped.router.clone(), token: "unknown".to_owned() };
    for path in ["Patient", &format!("Patient/{}", ward.alice), "Observation"] {
        for (client, expected) in [(&unscoped, 403), (&stranger, 401)] {
            let (status, outcome) = client.send("GET", path, "").await;
            assert_eq!((status, &outcome["resourceType"]), (expected, &json!("OperationOutcome")));
        }
    }
    assert_eq!(stranger.get("metadata").await["fhirVersion"], "4.0.1");
}
