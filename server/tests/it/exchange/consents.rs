//! The rules that a consent becomes.

use carecircle::{
    consent::{
        answers::{self, Spoken},
        receipts::{Channel, Choice},
        rules,
    },
    decision::Reason,
    notify::Topic,
    registry::leavers::{self, Standing},
};
use jiff::civil::date;

use super::*;

#[tokio::test]
async fn a_denial_ends_memberships_and_leaves_a_receipt() {
    let ward = Ward::new().await;
    ward.enlist(ward.bob, TeamRole::Action).await;
    assert!(ward.reads(ward.bob, ward.labs).await);

    assert_eq!(ward.take_in(&[ward.denying(ward.bob)]).await.rules, 1);
    assert_eq!(ward.terms().await, [denial(ward.bob)]);
    assert_eq!(ward.membership(ward.bob).await, None);
    assert!(!ward.reads(ward.bob, ward.labs).await);
    assert_eq!(ward.last_logged(Action::Deny).await.detail, "imported");
    let receipts = ward.overview(ward.as_alice()).await.receipts(&ward.hospital).await.unwrap();
    assert_eq!(receipts[0].channel, Channel::Imported);
    assert_eq!(*receipts[0].choice(), Choice::Made(denial(ward.bob)));
    // It is Alice's own, and so beyond her representative.
    assert!(!permitted(
        rules::remove(&ward.hospital, &ward.as_tom(), ward.alice, &denial(ward.bob)).await
    ));
}

#[tokio::test]
async fn a_secretary_cannot_pass_an_answer_off_as_imported() {
    let ward = Ward::new().await;
    ward.add(ward.bob, TeamRole::Action).await;
    let request = ward.request(ward.bob).await;
    for (channel, is_kept) in [(Channel::Imported, false), (Channel::Phone, true)] {
        let spoken = Spoken { request, approves: true, channel };
        let recorded = answers::record(&ward.hospital, &by(ward.sue), ward.alice, spoken).await;
        assert_eq!(recorded.is_ok(), is_kept, "{recorded:?}");
    }
}

#[tokio::test]
async fn elements_are_anded_and_repeats_are_ored() {
    let ward = Ward::new().await;
    let consent = ward.consent(json!({"provision": [{
        "type": "deny",
        "actor": [recipient(ward.bob), recipient(ward.cara)],
        "securityLabel": [coding("v3-ActCode", "HIV"), coding("v3-Confidentiality", "R")],
        "provision": unless_emergency(),
    }]}));
    ward.take_in(&[consent]).await;
    let expected = [ward.bob, ward.cara].into_iter().flat_map(|who| {
        ["HIV", "R"]
            .map(|code| withholding(Part::Label(code.parse().unwrap()), Audience::Person(who)))
    });
    assert_eq!(ward.terms().await, sorted(expected));
}

#[tokio::test]
async fn a_denial_with_no_exception_holds_in_an_emergency() {
    let ward = Ward::new().await;
    ward.rule(denial(ward.bob)).await;
    let outright = ward.consent(json!({"type": "deny", "actor": [recipient(ward.bob)]}));
    let report = ward.take_in(&[with(outright, json!({"dateTime": "2026-03-02"}))]).await;
    assert_notes(&report, "holds even in one");
    let strict = [Terms::Denial(Denial { who: ward.bob, in_emergency: true })];
    assert_eq!(ward.terms().await, strict);

    let milder = with(ward.denying(ward.bob), json!({"id": "2", "dateTime": "2026-03-03"}));
    assert_eq!(ward.take_in(&[milder]).await.rules, 0);
    assert_eq!(ward.terms().await, strict);
}

#[tokio::test]
async fn a_period_ends_with_its_day_month_or_year() {
    for (end, last_day, until) in [
        ("2028", date(2028, 12, 31), "2029-01-01T00:00:00Z"),
        ("2028-02", date(2028, 2, 29), "2028-03-01T00:00:00Z"),
        ("2028-07-04", date(2028, 7, 4), "2028-07-04T23:00:00Z"),
        ("2028-07-04T23:59:59+01:00", date(2028, 7, 4), "2028-07-04T23:00:00Z"),
    ] {
        let ward = Ward::new().await;
        ward.move_to_london().await;
        let restriction = ward.consent(json!({
            "type": "deny", "period": {"start": "2027", "end": end},
            "class": [kind(Kind::PatientNote)], "provision": unless_emergency(),
        }));
        ward.take_in(&[with(restriction, json!({"id": "2"})), ward.granting(ward.cara, end)]).await;

        let notes = Withholding::of(Part::Kind(Kind::PatientNote), Audience::AllStaff);
        let dated =
            Withholding { first_day: Some(date(2027, 1, 1)), last_day: Some(last_day), ..notes };
        let (reads, until) = ([Kind::LabReport].into(), until.parse().unwrap());
        let grant = Grant { who: ward.cara, reads, writes: Set::default(), until };
        assert_eq!(ward.terms().await, [Terms::Grant(grant), Terms::Withholding(dated)], "{end}");
    }
}

#[tokio::test]
async fn a_nested_denial_lasts_no_longer_than_its_parent() {
    let ward = Ward::new().await;
    let nested =
        json!({"type": "deny", "actor": [recipient(ward.dean)], "period": {"end": "2030"}});
    ward.take_in(&[ward.consent(json!({"period": {"end": "2026-03"}, "provision": [nested]}))])
        .await;
    assert_eq!(ward.terms().await.len(), Kind::ALL.len());
    ward.at("2026-03-31T23:59:59Z");
    assert!(!ward.reads(ward.dean, ward.labs).await);
    ward.wait("1s");
    assert!(ward.reads(ward.dean, ward.labs).await);
}

#[tokio::test]
async fn a_grant_never_beats_a_denial() {
    let ward = Ward::new().await;
    ward.rule(denial(ward.cara)).await;
    let later = with(ward.granting(ward.cara, "2027"), json!({"dateTime": "2026-03-03"}));
    assert_notes(&ward.take_in(&[later]).await, "someone denied");
    assert_eq!(ward.terms().await, [denial(ward.cara)]);
}

#[tokio::test]
async fn an_entry_comes_in_together_with_its_restriction() {
    let ward = Ward::new().await;
    let data = json!([{"meaning": "instance", "reference": {"reference": "Condition/1"}}]);
    let condition = json!({
        "resourceType": "Condition", "id": "1", "code": {"text": "Gout, says Alice Quayle"},
        "subject": {"reference": format!("Patient/{}", ward.alice)},
    });
    ward.take_in(&[ward.consent(json!({"type": "deny", "data": data})), condition]).await;
    let entry = ward.terms().await[0].entry().unwrap();
    assert!(!ward.reads(ward.dean, entry).await);
    let title = ward.overview(ward.as_alice()).await.entry(entry).unwrap().title.clone();
    assert_eq!(title, "Gout, says [patient]");
}

#[tokio::test]
async fn the_patient_is_told_once_for_a_file_and_a_proxy_only_of_what_they_may_know() {
    let ward = Ward::new().await;
    let told = async |consents: &[Value]| {
        ward.forget_news().await;
        ward.take_in(consents).await;
        (ward.told(ward.alice.person()).await, ward.mailed().await.join(" "))
    };
    let both = (vec![Topic::RulesImported], "alice tom".to_owned());
    let grant = with(ward.granting(ward.cara, "2026-04"), json!({"id": "2"}));
    let file = [ward.denying(ward.bob), grant.clone()];
    assert_eq!(told(&file).await, (vec![Topic::RulesImported], "alice cara tom".to_owned()));
    assert_eq!(told(&file).await, (vec![], String::new()));
    assert_eq!(told(&[with(grant, json!({"status": "inactive"}))]).await, both);

    let hiv = json!({"type": "deny", "securityLabel": [coding("v3-ActCode", "HIV")]});
    let hiv = with(ward.consent(hiv), json!({"id": "3"}));
    assert_eq!(told(&[hiv]).await, (vec![Topic::RulesImported], "alice".to_owned()));
}

#[tokio::test]
async fn a_denial_of_someone_who_has_left_holds_if_they_come_back() {
    let leaver = json!({"resourceType": "Practitioner", "id": "7", "active": false,
                        "name": [{"text": "Uma Reyes"}]});
    for is_one_file in [true, false] {
        let ward = Ward::new().await;
        let consent = ward.consent(json!({"type": "deny", "actor": [actor("Practitioner/7")]}));
        let report = if is_one_file {
            ward.take_in(&[leaver.clone(), consent]).await
        } else {
            let files = [("a.json", &consent), ("b.json", &leaver)].map(|(name, resource)| {
                let file = ward.folder.path().join(name);
                std::fs::write(&file, resource.to_string()).unwrap();
                file
            });
            ward.import_files(&files).await
        };
        assert_notes(&report, "registered as deactivated");
        let uma = ward.called("Uma Reyes").await.as_staff();
        assert_eq!(ward.terms().await, [Terms::Denial(Denial { who: uma, in_emergency: true })]);
        assert_refused(ward.read(uma, ward.labs).await, Reason::Inactive);
        leavers::reactivate(&ward.hospital, &by(ward.ruth), Standing::Job(uma)).await.unwrap();
        assert_refused(ward.read(uma, ward.labs).await, Reason::PatientDenied);
    }
}

#[tokio::test]
async fn someone_who_was_deactivated_here_can_be_denied() {
    let ward = Ward::new().await;
    leavers::deactivate(&ward.hospital, &by(ward.ruth), Standing::Job(ward.bob)).await.unwrap();
    ward.take_in(&[ward.denying(ward.bob)]).await;
    assert_eq!(ward.terms().await, [denial(ward.bob)]);
}
