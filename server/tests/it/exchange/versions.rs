//! A consent that comes again, the same or changed.

use carecircle::consent::rules;

use super::*;

impl Ward {
    async fn lift(&self, who: StaffId) {
        rules::remove(&self.hospital, &self.as_alice(), self.alice, &denial(who)).await.unwrap();
    }
}

#[tokio::test]
async fn a_second_run_changes_nothing() {
    let ward = Ward::new().await;
    let file = [
        ward.denying(ward.bob),
        with(ward.granting(ward.cara, "2027"), json!({"id": "2"})),
        with(ward.denying(ward.sue), json!({"id": "3", "status": "inactive"})),
    ];
    assert_eq!(ward.take_in(&file).await.rules, 2);
    let before = ward.events_logged().await;
    assert_eq!(ward.take_in(&file).await.rules, 0);
    assert_eq!(ward.events_logged().await, before);
}

#[tokio::test]
async fn a_removed_rule_comes_back_only_if_it_is_chosen_again() {
    let ward = Ward::new().await;
    let consent = ward.denying(ward.bob);
    ward.take_in(std::slice::from_ref(&consent)).await;
    ward.lift(ward.bob).await;
    for change in [json!({}), json!({"language": "en"}), json!({"id": "2"})] {
        ward.take_in(&[with(consent.clone(), change)]).await;
        assert_eq!(ward.terms().await, []);
    }
    ward.wait("48h");
    ward.take_in(&[with(consent, json!({"dateTime": "2026-03-03"}))]).await;
    assert_eq!(ward.terms().await, [denial(ward.bob)]);
}

#[tokio::test]
async fn an_undated_consent_does_not_bring_a_rule_back() {
    let ward = Ward::new().await;
    let consent = with(ward.denying(ward.bob), json!({"dateTime": null}));
    assert_eq!(ward.take_in(std::slice::from_ref(&consent)).await.rules, 1);
    ward.lift(ward.bob).await;
    ward.take_in(&[consent.clone(), with(consent, json!({"language": "en"}))]).await;
    assert_eq!(ward.terms().await, []);
}

#[tokio::test]
async fn an_old_export_does_not_undo_what_the_patient_did_since() {
    let ward = Ward::new().await;
    ward.rule(denial(ward.bob)).await;
    ward.grant_labs(ward.cara, ward.after("240h")).await;
    let exported = Client::new(&ward).await.search("Consent").await;
    ward.wait("1m");
    ward.rule(denial(ward.cara)).await;
    for who in [ward.bob, ward.cara] {
        ward.lift(who).await;
    }
    assert_notes(&ward.take_in(&exported).await, "a later choice made here");
    assert_eq!(ward.terms().await, []);
}

#[tokio::test]
async fn a_withdrawn_consent_ends_its_grant_and_leaves_its_restriction() {
    let ward = Ward::new().await;
    let active =
        [ward.denying(ward.bob), with(ward.granting(ward.cara, "2027"), json!({"id": "2"}))];
    ward.take_in(&active).await;
    assert!(ward.reads(ward.cara, ward.labs).await);
    let withdrawn = active.clone().map(|consent| with(consent, json!({"status": "inactive"})));
    assert_notes(&ward.take_in(&withdrawn).await, "stays until the patient lifts it");
    assert_eq!(ward.terms().await, [denial(ward.bob)]);

    // Neither the version seen before nor an older one that comes late grants again.
    let late = with(active[1].clone(), json!({"dateTime": "2026-02-01"}));
    ward.take_in(&[active[1].clone(), late]).await;
    assert!(!ward.reads(ward.cara, ward.labs).await);
}

#[tokio::test]
async fn a_later_version_replaces_a_grant() {
    let ward = Ward::new().await;
    ward.take_in(&[ward.granting(ward.cara, "2027")]).await;
    ward.take_in(&[with(ward.granting(ward.cara, "2026-03"), json!({"dateTime": "2026-03-02"}))])
        .await;
    assert!(ward.reads(ward.cara, ward.labs).await);
    ward.at("2026-04-01T00:00:00Z");
    assert!(!ward.reads(ward.cara, ward.labs).await);
}
