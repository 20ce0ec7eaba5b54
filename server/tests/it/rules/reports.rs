//! Opinions, and the signed final report.

use carecircle::{
    access::Result,
    decision::Reason,
    domain::TeamRole::*,
    reports::{
        opinions::{self, Draft},
        signing,
    },
};

use super::ward::*;

const DRAFT: Draft = Draft { text: "No surgery is needed", closed_to_proxies: false };

async fn close(ward: &Ward, password: &str) -> Result<()> {
    signing::close_with_report(&ward.hospital, &by(ward.dean), ward.case, DRAFT, password).await
}

/// Dean has signed. Cara, an adviser, has not yet, and Bob was still waiting.
async fn reported() -> Ward {
    let ward = Ward::new().await;
    ward.enlist(ward.cara, Thought).await;
    ward.add(ward.bob, Action).await;
    for who in [ward.dean, ward.cara, ward.bob] {
        ward.give_password(who.person()).await;
    }
    close(&ward, PASSWORD).await.unwrap();
    ward
}

#[tokio::test]
async fn opinions_are_for_the_team_in_force_and_the_patient() {
    let ward = Ward::new().await;
    let (h, case) = (&ward.hospital, ward.case);
    ward.enlist(ward.cara, Thought).await;
    ward.enlist(ward.fay, Action).await;
    ward.add(ward.bob, Action).await;
    opinions::post(h, &by(ward.cara), case, DRAFT).await.unwrap();

    for reader in [by(ward.dean), ward.as_alice(), ward.as_tom()] {
        let opinion = opinions::read(h, &reader, case, 1).await.unwrap().opinions.items.remove(0);
        assert_eq!((opinion.author.as_str(), opinion.body.as_str()), ("Cara Mbeki", DRAFT.text));
    }
    ward.rule(denial(ward.cara)).await;
    for (who, reason) in [
        (ward.bob, Reason::ConsentPending),
        (ward.fay, Reason::HospitalForbids),
        (ward.ruth, Reason::NoGround),
        (ward.cara, Reason::NoGround),
    ] {
        assert_refused(opinions::read(h, &by(who), case, 1).await, reason);
        assert_refused(opinions::post(h, &by(who), case, DRAFT).await, reason);
    }
}

#[tokio::test]
async fn a_wrong_password_signs_and_closes_nothing() {
    let ward = Ward::new().await;
    ward.give_password(ward.dean.person()).await;
    assert_refused(close(&ward, "not his password").await, Reason::BadCredentials);
    assert!(ward.overview(ward.as_alice()).await.cases()[0].is_open());
}

#[tokio::test]
async fn those_who_were_in_force_co_sign_and_get_no_entry_back_by_it() {
    let ward = reported().await;
    let (h, case) = (&ward.hospital, ward.case);
    assert_eq!(signing::awaiting(h, ward.cara).await.unwrap().len(), 1);
    signing::co_sign(h, &by(ward.cara), case, PASSWORD).await.unwrap();
    assert_refused(signing::co_sign(h, &by(ward.bob), case, PASSWORD).await, Reason::NoGround);
    assert_eq!(signing::awaiting(h, ward.cara).await.unwrap(), []);
    assert!(!ward.reads(ward.cara, ward.labs).await);

    let report = signing::read(h, &ward.as_alice(), case).await.unwrap();
    let signed: Vec<String> = report.document().signatures.into_iter().map(|s| s.name).collect();
    assert_eq!(signed, ["Dean Okafor", "Cara Mbeki"]);
    assert!(report.is_intact());
}

#[tokio::test]
async fn a_co_signer_loses_the_report_after_thirty_days_or_when_denied() {
    let ward = reported().await;
    let read = async || signing::read(&ward.hospital, &by(ward.cara), ward.case).await;
    ward.wait("720h");
    assert_refused(read().await, Reason::NoGround);
    ward.wait("-1s");
    assert!(read().await.unwrap().may_sign);
    ward.rule(denial(ward.cara)).await;
    assert_refused(read().await, Reason::PatientDenied);
}

#[tokio::test]
async fn text_changed_in_the_database_is_caught_and_cannot_be_co_signed() {
    let ward = reported().await;
    let (h, cara) = (&ward.hospital, by(ward.cara));
    ward.tamper("UPDATE reports SET json = replace(json, 'No surgery', 'Surgery')").await;
    let report = signing::read(h, &cara, ward.case).await.unwrap();
    assert!(!report.is_intact());
    assert!(!report.may_sign);
    assert!(signing::co_sign(h, &cara, ward.case, PASSWORD).await.is_err());
}

#[tokio::test]
async fn the_command_line_tells_a_good_report_from_a_changed_one_and_from_rubbish() {
    let ward = reported().await;
    let report = signing::read(&ward.hospital, &ward.as_alice(), ward.case).await.unwrap();
    let good = serde_json::to_string(&report.document()).unwrap();
    let mut unsigned = report.document();
    unsigned.signatures.clear();

    let file = ward.folder.path().join("report.json");
    for (text, status) in [
        (good.clone(), 0),
        (good.replace("No surgery", "Surgery"), 1),
        (good.replace("Dean Okafor", "Cara Mbeki"), 1),
        (serde_json::to_string(&unsigned).unwrap(), 1),
        (good.replace("report-1", "report-9"), 2),
        (good[..good.len() / 2].to_owned(), 2),
    ] {
        std::fs::write(&file, &text).unwrap();
        assert_eq!(ward.run(["report", "verify", file.to_str().unwrap()]).status, status, "{text}");
    }
}
