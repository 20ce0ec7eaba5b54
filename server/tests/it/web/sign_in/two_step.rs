//! Authenticator apps and recovery codes.

use carecircle::{
    access::Caller,
    accounts::{sign_in, two_step},
    decision::Reason,
    domain::Role,
    registry::{
        people::{Identity, Person},
        staff::{self, StaffDetails},
    },
    web::routes::{self, Audience},
};
use futures_util::future::join_all;

use super::*;
use crate::web::who::Who::*;

#[tokio::test]
async fn staff_with_only_a_password_can_do_nothing_but_set_up_an_app() {
    let cast = Cast::new().await;
    let (mut browser, page) = cast.after_password(Administrator).await;
    assert_eq!(page.text("h1"), "Set up two-step sign-in");
    assert_eq!(page.text("nav"), "");

    let closed = routes::table(false).into_iter().filter(|route| {
        route.audience == Audience::SignedIn
            && !["/confirm", "/account/two-step/set-up"].contains(&route.path)
    });
    for route in closed {
        let path = route.path.replace(['{', '}'], "");
        let answer =
            if route.post { browser.post(&path, NOTHING).await } else { browser.get(&path).await };
        assert_eq!(answer.header("location"), "/account/two-step/set-up", "{path}");
    }

    let wrong =
        browser.post("/account/two-step/set-up", page.filled_in(&[("code", "000000")])).await;
    assert_eq!(
        (wrong.status.as_u16(), wrong.text("details .secret")),
        (422, page.text("details .secret"))
    );
    let mut before = browser.clone();
    cast.set_up_app(&mut browser, &page).await;
    assert_eq!(browser.get("/admin/staff").await.status, 200);
    assert!(!before.is_signed_in().await);
    assert_eq!(cast.subjects(Administrator).await, ["Two-step sign-in has been set up"]);
}

#[tokio::test]
async fn a_patient_who_joins_the_staff_while_signed_in_needs_an_app_at_once() {
    let cast = Cast::new().await;
    let mut browser = cast.browser(Patient).await;
    let person = Person::new("Patient Quayle", Some(Patient.login().parse().unwrap()));
    let details = StaffDetails {
        person,
        roles: [Role::Nurse].into(),
        job_title: "Nurse".to_owned(),
        ..StaffDetails::default()
    };
    staff::register(&cast.hospital, &Caller::Operator, Identity::SameAsEmail, &details)
        .await
        .unwrap();
    assert_eq!(browser.get("/today").await.header("location"), "/account/two-step/set-up");
}

#[tokio::test]
async fn a_code_works_once_and_so_does_no_earlier_one() {
    let cast = Cast::new().await;
    let (_, seed, _) = cast.enrol(Doctor).await;
    assert!(!cast.admits_with(Doctor, &cast.code(&seed)).await, "the code that set the app up");

    cast.wait("30s");
    let passed_over = cast.code(&seed);
    cast.wait("30s");
    assert!(cast.admits_with(Doctor, &cast.code(&seed)).await);
    assert!(!cast.admits_with(Doctor, &cast.code(&seed)).await);
    assert!(!cast.admits_with(Doctor, &passed_over).await);
    assert_eq!(cast.reasons(Action::EnterCode).await, ["bad_code", "", "bad_code", "bad_code"]);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_code_that_is_sent_several_times_at_once_lets_one_in() {
    let cast = Cast::new().await;
    let (_, seed, recovery) = cast.enrol(Doctor).await;
    cast.wait("30s");
    let caller = Caller::Visitor { person: Some(cast.person(Doctor)), address: None };
    for code in [&cast.code(&seed), &recovery[0]] {
        let tries =
            join_all((0..4).map(|_| sign_in::enter_code(&cast.hospital, &caller, code))).await;
        assert_eq!(tries.iter().filter(|tried| tried.is_ok()).count(), 1);
    }
}

#[tokio::test]
async fn recovery_codes_work_once_for_their_owner_and_are_stored_as_hashes() {
    let cast = Cast::new().await;
    let (mut browser, _, codes) = cast.enrol(Doctor).await;
    cast.enrol(Nurse).await;
    assert!(!cast.admits_with(Nurse, &codes[0]).await);
    assert!(cast.admits_with(Doctor, &codes[0].to_lowercase().replace('-', " ")).await);
    assert!(!cast.admits_with(Doctor, &codes[0]).await);
    assert_eq!(cast.subjects(Doctor).await, ["A recovery code has been used"]);
    assert!(browser.get("/account/two-step").await.text("dl").ends_with("left9"));

    let stored =
        sqlx::query_scalar("SELECT code_hash FROM recovery_codes UNION SELECT json FROM sessions");
    let stored: Vec<String> = stored.fetch_all(cast.hospital.db().writer()).await.unwrap();
    assert!(!stored.concat().replace('-', "").contains(&codes[1].replace('-', "")));

    confirm(&mut browser, &[("password", PASSWORD)]).await;
    let new =
        browser.post("/account/two-step/codes", NOTHING).await.text(".secrets li:first-child");
    let reloaded = browser.post("/account/two-step/codes", NOTHING).await;
    assert_eq!(reloaded.text("h1"), "Confirm that it is you");
    assert!(!cast.admits_with(Doctor, &codes[1]).await);
    assert!(cast.admits_with(Doctor, &new).await);
}

#[tokio::test]
async fn a_new_password_does_not_get_round_the_code() {
    let cast = Cast::new().await;
    let (_, seed, _) = cast.enrol(Doctor).await;
    let (mut halfway, _) = cast.after_password(Doctor).await;
    let mut browser = cast.browser(Nobody).await;
    assert_eq!(cast.reset_password(&mut browser, Doctor).await.text("h1"), "Enter your code");
    assert!(!browser.is_signed_in().await);

    cast.wait("30s");
    halfway.post("/sign-in/code", [("code", cast.code(&seed))]).await;
    assert!(!halfway.is_signed_in().await, "begun with the old password");
    browser.post("/sign-in/code", [("code", cast.code(&seed))]).await;
    assert!(browser.is_signed_in().await);
}

#[tokio::test]
async fn the_code_must_follow_within_ten_minutes_and_a_held_form_waits_even_longer() {
    let cast = Cast::new().await;
    let (_, seed, _) = cast.enrol(Doctor).await;
    let (mut browser, login) = (cast.browser(Nobody).await, Doctor.login());
    let typed = [("login", &*login), ("password", PASSWORD)];
    let path = format!("/patients/{}/open-case", cast.alice());
    let asked = browser.post(&path, [("title", "A long title")]).await;
    browser.post("/sign-in", asked.filled_in(&typed)).await;

    cast.wait("10m");
    let late = browser.post("/sign-in/code", [("code", cast.code(&seed))]).await;
    assert!(!browser.is_signed_in().await);
    browser.post("/sign-in", late.filled_in(&typed)).await;
    cast.wait("9m 59s");
    let answer = browser.post("/sign-in/code", [("code", cast.code(&seed))]).await;
    assert_eq!(browser.follow(answer).await.attributes("#title", "value"), ["A long title"]);
}

#[tokio::test]
async fn wrong_codes_are_slowed_and_then_stopped_but_a_recovery_code_always_works() {
    let cast = Cast::new().await;
    let (_, seed, recovery) = cast.enrol(Doctor).await;
    let caller = Caller::Visitor { person: Some(cast.person(Doctor)), address: None };
    let enter = async |code: &str| sign_in::enter_code(&cast.hospital, &caller, code).await;
    for _ in 0..5 {
        assert!(enter("000000").await.unwrap_err().is_refusal(Reason::BadCode));
    }
    assert_eq!(cast.subjects(Doctor).await, ["Someone may know your password"]);
    cast.wait("59s");
    assert!(enter(&cast.code(&seed)).await.unwrap_err().is_refusal(Reason::CodesThrottled));
    cast.wait("1s");
    enter(&cast.code(&seed)).await.unwrap();

    for _ in 0..100 {
        assert!(enter("000000").await.unwrap_err().is_refusal(Reason::BadCode));
        cast.wait("1m");
    }
    assert!(enter(&cast.code(&seed)).await.unwrap_err().is_refusal(Reason::CodesStopped));
    enter(&recovery[0]).await.unwrap();
    enter(&cast.code(&seed)).await.unwrap();

    cast.tamper("UPDATE authenticators SET failures = 100").await;
    cast.wait("30s");
    cast.reset_password(&mut cast.browser(Nobody).await, Doctor).await;
    assert!(enter(&cast.code(&seed)).await.unwrap_err().is_refusal(Reason::CodesStopped));
    sign_in::change_password(&cast.hospital, &caller, NEW_PASSWORD, PASSWORD).await.unwrap();
    enter(&cast.code(&seed)).await.unwrap();
}

#[tokio::test]
async fn guessing_at_a_clinicians_password_cannot_lock_them_out_or_tell_anything() {
    let cast = Cast::new().await;
    let (_, seed, _) = cast.enrol(Doctor).await;
    let (mut browser, login) = (cast.browser(Nobody).await, Doctor.login());
    for _ in 0..5 {
        browser.post("/sign-in", [("login", &*login), ("password", "a guess")]).await;
    }
    // As if the account and the address had been guessed at from everywhere.
    cast.tamper("UPDATE attempts SET count = 1000").await;
    let (_, stopped) = cast.after_password(Doctor).await;
    assert!(stopped.text("[role=alert]").contains("too many tries"));

    cast.wait("30s");
    let code = cast.code(&seed);
    let mut send = async |login: &str, password: &str, code: &str| {
        let typed = [("login", login), ("password", password), ("code", code)];
        let answer = browser.post("/sign-in", stopped.filled_in(&typed)).await;
        (answer.status.as_u16(), answer.text("[role=alert]"))
    };
    let refused = send(&login, PASSWORD, "000000").await;
    assert_eq!(refused.0, 422);
    assert_eq!(send(&login, "a guess", &code).await, refused);
    assert_eq!(send("unknown@example.org", PASSWORD, &code).await, refused);
    assert_eq!(send(&Patient.login(), PASSWORD, &code).await, refused);
    for _ in 0..6 {
        assert_eq!(send(&login, "a guess", "000000").await, refused);
    }
    assert_eq!(send(&login, PASSWORD, &code).await.0, 303);
    assert_eq!(browser.get("/today").await.status, 200);
}

#[tokio::test]
async fn a_patient_may_turn_it_on_and_off_and_staff_may_not_turn_it_off() {
    let cast = Cast::new().await;
    let (mut alice, mut elsewhere) = (cast.browser(Patient).await, cast.browser(Patient).await);
    assert_eq!(
        open(&mut alice, "/account/two-step/set-up").await.text("h1"),
        "Confirm that it is you"
    );
    let page = confirm(&mut alice, &[("password", PASSWORD)]).await;
    let (seed, _) = cast.set_up_app(&mut alice, &page).await;
    assert!(!elsewhere.is_signed_in().await);
    cast.wait("30s");
    assert!(cast.admits_with(Patient, &cast.code(&seed)).await);

    confirm(&mut alice, &[("password", PASSWORD)]).await;
    alice.post("/account/two-step/off", NOTHING).await;
    assert!(cast.after_password(Patient).await.0.is_signed_in().await);

    let mut doctor = cast.browser(Doctor).await;
    confirm(&mut doctor, &[("password", PASSWORD)]).await;
    assert_eq!(doctor.post("/account/two-step/off", NOTHING).await.status, 403);
    assert_eq!(cast.reasons(Action::TurnOffTwoStep).await, ["", "two_step_required"]);
}

#[tokio::test]
async fn an_administrator_or_the_operator_resets_a_lost_app_and_nobody_resets_their_own() {
    let cast = Cast::new().await;
    let (mut browser, _, old_codes) = cast.enrol(Doctor).await;
    let reset =
        async |by, who| two_step::reset(&cast.hospital, &cast.by(by), cast.person(who)).await;
    assert!(reset(Administrator, Administrator).await.unwrap_err().is_refusal(Reason::Oneself));
    reset(Administrator, Doctor).await.unwrap();
    assert!(!browser.is_signed_in().await);
    assert_eq!(cast.subjects(Doctor).await, ["Two-step sign-in has been reset"]);
    cast.enrol(Doctor).await;
    assert!(!cast.admits_with(Doctor, &old_codes[0]).await);

    assert_eq!(cast.run(["admin", "reset-two-step", &Doctor.login()]).status, 0);
    assert_eq!(cast.after_password(Doctor).await.1.text("h1"), "Set up two-step sign-in");
}

#[tokio::test]
async fn a_double_click_loses_neither_the_new_cookie_nor_the_recovery_codes() {
    let cast = Cast::new().await;
    let (browser, page) = cast.after_password(Doctor).await;
    let (mut dropped, mut second, mut late) = (browser.clone(), browser.clone(), browser);
    let (seed, codes) = cast.set_up_app(&mut dropped, &page).await;
    cast.wait("9s");
    assert_eq!(cast.set_up_app(&mut second, &page).await, (seed, codes.clone()));
    assert_eq!(second.get("/today").await.status, 200);
    cast.wait("1s");
    assert_eq!(cast.set_up_app(&mut late, &page).await.1, [""; 0]);
    assert!(!late.is_signed_in().await);

    let kept = sqlx::query_scalar("SELECT led_to FROM submissions");
    let kept: Vec<String> = kept.fetch_all(cast.hospital.db().writer()).await.unwrap();
    let decoded = data_encoding::BASE64URL_NOPAD.decode(kept[0].as_bytes()).unwrap();
    assert!(!String::from_utf8_lossy(&decoded).contains(&codes[0]));

    let (mut first, page) = cast.after_password(Doctor).await;
    let (mut second, filled) = (first.clone(), page.filled_in(&[("code", &codes[0])]));
    tokio::join!(first.post("/sign-in/code", &filled), second.post("/sign-in/code", &filled));
    assert!(second.is_signed_in().await && first.cookie == second.cookie);
    assert_eq!(cast.reasons(Action::EnterCode).await, [""]);
}
