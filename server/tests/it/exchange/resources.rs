//! What the resources say.

use carecircle::{cases::lifecycle, emergency::sessions};

use super::*;

#[tokio::test]
async fn a_denial_is_a_consent_with_an_exception_for_emergencies() {
    let ward = Ward::new().await;
    ward.rule(denial(ward.bob)).await;
    let client = Client::new(&ward).await;
    let consent = client.search(&format!("Consent?patient={}", ward.alice)).await.remove(0);
    let alice = json!({"reference": format!("Patient/{}", ward.alice)});
    let purposes = ["ETREAT", "BTG"].map(|code| coding("v3-ActReason", code));
    let expected = json!({
        "resourceType": "Consent", "id": consent["id"], "status": "active",
        "scope": concept("consentscope", "patient-privacy"),
        "category": [{"coding": [{"system": "http://loinc.org", "code": "59284-0"}]}],
        "patient": alice, "performer": [alice], "dateTime": "2026-03-02T08:00:00.000000Z",
        "organization": [{"display": "Your hospital"}],
        "sourceAttachment": {"title": "Denial recorded in CareCircle"},
        "policy": [{"uri": "urn:carecircle:policy:hospital-rules"}],
        "provision": {
            "type": "deny", "actor": [recipient(ward.bob)],
            "provision": [{"type": "permit", "purpose": purposes}],
        },
    });
    assert_eq!(consent, expected);
    assert_eq!(client.get(&format!("Consent/{}", consent["id"].as_str().unwrap())).await, expected);
}

#[tokio::test]
async fn a_care_team_lists_only_members_in_force() {
    let ward = Ward::new().await;
    ward.wait("1s");
    ward.enlist(ward.cara, TeamRole::Thought).await;
    ward.add(ward.bob, TeamRole::Action).await;
    let (client, path) = (Client::new(&ward).await, format!("CareTeam/{}", ward.case));
    let member = |who: StaffId, role: &str| {
        json!({"member": {"reference": format!("Practitioner/{who}")},
               "role": [{"coding": [{"system": "urn:carecircle:team-role", "code": role}]}]})
    };
    let team = client.get(&path).await;
    assert_eq!(
        team["participant"],
        json!([member(ward.dean, "main"), member(ward.cara, "thought")])
    );
    assert_notes(&ward.take_in(&[team]).await, "a case that CareCircle exported");

    lifecycle::close(&ward.hospital, &by(ward.dean), ward.case).await.unwrap();
    let team = client.get(&path).await;
    assert_eq!((&team["status"], &team["participant"]), (&json!("inactive"), &Value::Null));
    assert_eq!(
        client.search("EpisodeOfCare?status=finished").await[0]["team"][0]["reference"],
        path
    );
}

#[tokio::test]
async fn an_emergency_episode_is_active_until_it_times_out() {
    let ward = Ward::new().await;
    let team = ward.team("Stroke unit", TeamType::Hospital).await;
    ward.join(ward.cara, team).await;
    ward.roster(ward.cara, "0s", "8h").await;
    let started = sessions::start(&ward.hospital, &by(ward.cara), ward.alice, team, "Stroke").await;
    assert!(ward.reads(ward.cara, ward.labs).await);
    let (client, path) = (Client::new(&ward).await, format!("EpisodeOfCare/{}", started.unwrap()));
    assert_eq!(
        client.search("AuditEvent").await[0]["purposeOfEvent"],
        json!([concept("v3-ActReason", "ETREAT")])
    );
    ward.wait("72h");
    assert_eq!(client.get(&path).await["status"], "active");
    ward.wait("1us");
    let episode = client.get(&path).await;
    assert_eq!(episode["status"], "finished");
    assert_eq!(episode["period"]["end"], "2026-03-05T08:00:00.000000Z");
}

#[tokio::test]
async fn a_refused_read_is_an_audit_event_that_names_the_reader_and_the_entry() {
    let ward = Ward::new().await;
    assert!(ward.reads(ward.dean, ward.labs).await && !ward.reads(ward.bob, ward.labs).await);
    let refused = Client::new(&ward).await.search("AuditEvent?outcome=4").await;
    let [event] = &refused[..] else { panic!("{refused:?}") };
    assert_eq!(event["action"], "R");
    assert_eq!(event["agent"][2]["who"]["reference"], format!("Practitioner/{}", ward.bob));
    assert_eq!(event["entity"][0]["what"]["reference"], format!("Patient/{}", ward.alice));
    assert_eq!(event["entity"][1]["what"]["identifier"]["value"], ward.labs.to_string());
}

#[tokio::test]
async fn all_that_the_capability_statement_lists_works_and_holds_no_content() {
    let ward = Ward::new().await;
    assert!(ward.reads(ward.dean, ward.labs).await);
    ward.rule(withholding(Part::Entry(ward.labs), Audience::AllStaff)).await;
    let code = ward.overview(ward.as_alice()).await.cases()[0].code.clone();
    let client = Client::new(&ward).await;
    let statement = client.get("metadata").await;
    let served = list(&statement["rest"][0]["resource"]);
    assert_eq!(served.len(), 8);
    for entry in served {
        let name = entry["type"].as_str().unwrap();
        let found = client.search(name).await;
        let id = found[0]["id"].as_str().unwrap();
        assert_eq!(client.get(&format!("{name}/{id}")).await, found[0]);
        for content in ["Blood count", "Text of", "Stomach pain", &format!("\"{code}\"")] {
            assert!(!json!(found).to_string().contains(content), "{name} holds {content}");
        }
        for parameter in list(&entry["searchParam"]) {
            let parameter = parameter["name"].as_str().unwrap();
            let (hit, miss) = match parameter {
                "_id" => (id.to_owned(), "0".to_owned()),
                "patient" => (format!("Patient/{}", ward.alice), ward.bob.to_string()),
                "date" => ("ge2026".to_owned(), "lt2026".to_owned()),
                "status" => ("active".to_owned(), "entered-in-error".to_owned()),
                _ => ("0".to_owned(), "8".to_owned()),
            };
            for (value, is_found) in [(hit, true), (miss, false)] {
                let path = format!("{name}?{parameter}={value}");
                assert_eq!(client.search(&path).await.contains(&found[0]), is_found, "{path}");
            }
        }
    }
}

/// The parts of an event that tell the patterns of IHE BALP apart.
fn pattern(event: &Value) -> String {
    let agents = list(&event["agent"]).iter().map(|agent| &agent["type"]["coding"][0]["code"]);
    let roles = list(&event["entity"]).iter().map(|entity| &entity["role"]["code"]);
    let codes = [&event["subtype"][0]["code"], &event["action"]].into_iter().chain(agents);
    itertools::join(codes.chain(roles).map(|code| code.as_str().unwrap()), " ")
}

#[tokio::test]
async fn reads_writes_and_searches_each_follow_their_pattern() {
    let ward = Ward::new().await;
    let client = Client::new(&ward).await;
    assert!(ward.reads(ward.dean, ward.labs).await && ward.amends(ward.dean, ward.labs).await);
    let asked = format!("Consent?patient={}&status=active", ward.alice);
    client.get(&asked).await;
    let events = client.search("AuditEvent?_count=3").await;
    let patterns = Vec::from_iter(events[..3].iter().map(pattern));
    let expected = [
        "search E 110153 110152 1 24",
        "create C 110153 110152 AUT 1 4",
        "read R 110152 110153 IRCP 1 4",
    ];
    assert_eq!(patterns, expected);
    let query = &events[0]["entity"][1];
    assert_eq!(query["query"], data_encoding::BASE64.encode(asked.as_bytes()));
    assert_eq!((&query["description"], query.get("what")), (&json!(asked), None));
    for event in &events {
        assert!(list(&event["agent"])[..2].iter().all(|agent| agent["network"].is_object()));
    }
}

#[tokio::test]
async fn one_patients_event_never_names_another_who_was_searched_for() {
    let ward = Ward::new().await;
    let omar = ward.patient("Omar Said", "1980-01-01", ward.dean).await;
    let client = Client::new(&ward).await;
    client.get(&format!("Consent?patient={},{omar}&status=active", ward.alice)).await;
    let latest = ward.history(ward.as_alice()).await.page.events.remove(0);
    assert_eq!(latest.detail, "search Consent?status=active");
}
