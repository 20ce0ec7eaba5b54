//! Sensitive changes ask again.

use carecircle::{accounts::proof::Sensitivity, web::routes};

use super::*;
use crate::{
    support::SEED,
    web::{browser::form, who::Who::*},
};

const ASKING: &str = "Confirm that it is you";

#[tokio::test]
async fn every_sensitive_form_asks_once_fifteen_minutes_have_passed() {
    let cast = Cast::new().await;
    let mut browser = cast.browser(Administrator).await;
    let mut paths = routes::table(false);
    paths.retain(|route| route.sensitivity == Sensitivity::Sensitive);
    let paths: Vec<&str> = paths.iter().map(|route| route.path).collect();
    for must in [
        "/admin/staff/new",
        "/people/{person}/letter",
        "/admin/settings/tokens",
        "/admin/policy/drafts/{draft}/activate",
    ] {
        assert!(paths.contains(&must), "{must}");
    }
    for (pause, asks) in [("14m 59s", false), ("1s", true)] {
        cast.wait(pause);
        for path in &paths {
            let answer = browser.post(&path.replace(['{', '}'], ""), NOTHING).await;
            assert_eq!(answer.text("h1") == ASKING, asks, "{path}");
        }
    }
}

#[tokio::test]
async fn an_interrupted_form_is_kept_and_is_carried_out_only_after_the_password() {
    let cast = Cast::new().await;
    let (mut browser, mut nurse) = (cast.browser(Administrator).await, cast.browser(Nurse).await);
    cast.wait("15m");
    let (path, mut stolen) = (format!("/people/{}/sign-out", cast.person(Nurse)), browser.clone());
    browser.post(&path, [("back", "/admin/staff"), ("once", "a")]).await;
    assert_eq!(confirm(&mut browser, &[("password", "a guess")]).await.status, 422);
    let thanks = confirm(&mut browser, &[("password", PASSWORD)]).await;
    assert!(nurse.is_signed_in().await);
    assert!(!stolen.is_signed_in().await);

    let kept = thanks.forms(&format!(r#"form[action="{path}"]"#)).remove(0);
    assert_eq!(browser.post(&path, kept).await.header("location"), "/admin/staff");
    assert!(!nurse.is_signed_in().await);
    assert_eq!(cast.reasons(Action::ConfirmPassword).await, ["bad_credentials", ""]);
}

#[tokio::test]
async fn a_form_from_another_site_is_not_kept_for_later() {
    let cast = Cast::new().await;
    let mut browser = cast.browser(Administrator).await;
    cast.wait("15m");
    let mut request = form("/admin/staff/new", [("name", "Planted")]);
    request.headers_mut().insert("sec-fetch-site", "same-site".parse().unwrap());
    assert_eq!(browser.send(request).await.text("h1"), "That form was not accepted");
    assert!(!confirm(&mut browser, &[("password", PASSWORD)]).await.body.contains("Planted"));
}

#[tokio::test]
async fn changing_ones_app_later_takes_the_code_as_well_as_the_password() {
    let cast = Cast::new().await;
    let mut browser = cast.browser(Doctor).await;
    cast.wait("15m");
    // Asked for the password alone, which must not count for more.
    browser.post("/account/devices", [("end", "others")]).await;
    assert_eq!(confirm(&mut browser, &[("password", PASSWORD)]).await.text("h1"), "Thank you");
    assert_eq!(open(&mut browser, "/account/two-step/set-up").await.text("h1"), ASKING);

    for code in ["", "000000"] {
        assert_eq!(
            confirm(&mut browser, &[("password", PASSWORD), ("code", code)]).await.status,
            422
        );
    }
    let page = confirm(&mut browser, &[("password", PASSWORD), ("code", &cast.code(SEED))]).await;
    let (seed, _) = cast.set_up_app(&mut browser, &page).await;
    cast.wait("30s");
    assert!(!cast.admits_with(Doctor, &cast.code(SEED)).await);
    assert!(cast.admits_with(Doctor, &cast.code(&seed)).await);
}

#[tokio::test]
async fn confirming_does_not_put_off_the_end_of_a_session() {
    let cast = Cast::new().await;
    let mut browser = cast.browser(Patient).await;
    for _ in 0..24 {
        cast.wait("29m");
        assert!(browser.is_signed_in().await);
    }
    confirm(&mut browser, &[("password", PASSWORD)]).await;
    cast.wait("23m 59s");
    assert!(browser.is_signed_in().await);
    cast.wait("1s");
    assert!(!browser.is_signed_in().await);
}

#[tokio::test]
async fn a_button_asks_whatever_is_sent_with_it() {
    let cast = Cast::new().await;
    let mut browser = cast.browser(Administrator).await;
    cast.wait("15m");
    let letter = format!("/people/{}/letter", cast.person(Patient));
    assert_eq!(browser.post(&letter, [("find", "1")]).await.text("h1"), ASKING);
}
