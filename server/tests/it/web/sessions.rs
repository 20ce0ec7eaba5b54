//! Signing in, staying signed in, and being signed out.

use carecircle::{
    accounts::sessions::Store,
    audit::{Action, Filter},
};
use tower_sessions::{SessionStore, session::Id};

use super::{
    browser::{Browser, Fields},
    clinic::{Cast, PASSWORD},
    who::Who::*,
};

fn identifier(browser: &Browser) -> Id {
    browser.cookie.as_ref().unwrap().split_once('=').unwrap().1.parse().unwrap()
}

#[tokio::test]
async fn a_session_ends_after_thirty_idle_minutes() {
    let cast = Cast::new().await;
    let mut browser = cast.browser(Doctor).await;
    for _ in 0..2 {
        cast.wait("29m 59s");
        assert!(browser.is_signed_in().await);
    }
    cast.wait("30m");
    assert!(!browser.is_signed_in().await);
}

#[tokio::test]
async fn a_session_ends_after_twelve_hours_however_busy() {
    let cast = Cast::new().await;
    let mut browser = cast.browser(Doctor).await;
    for pause in ["20m"; 35].into_iter().chain(["19m 59s"]) {
        cast.wait(pause);
        assert!(browser.is_signed_in().await);
    }
    cast.wait("1s");
    assert!(!browser.is_signed_in().await);
}

#[tokio::test]
async fn a_cookie_planted_before_signing_in_is_worthless_afterwards() {
    let cast = Cast::new().await;
    let mut made_up = cast.browser(Nobody).await;
    made_up.cookie = Some(format!("__Host-carecircle={}", Id::default()));
    for mut planter in [made_up, cast.browser(OtherPatient).await] {
        let mut victim = planter.clone();
        victim.post("/sign-in", [("login", &*Patient.login()), ("password", PASSWORD)]).await;
        assert!(victim.is_signed_in().await);
        assert!(!planter.is_signed_in().await);
    }
}

#[tokio::test]
async fn signing_out_ends_that_session_on_the_server_and_is_logged() {
    let cast = Cast::new().await;
    let (mut browser, mut elsewhere) = (cast.browser(Doctor).await, cast.browser(Doctor).await);
    let mut copy = browser.clone();
    browser.post("/sign-out", Fields::new()).await;

    assert_eq!(browser.cookie, None);
    assert!(!copy.is_signed_in().await);
    assert!(elsewhere.is_signed_in().await);
    let logged = cast.log(Filter { actions: vec![Action::SignOut], ..Filter::default() }).await;
    assert_eq!((logged[0].actor_id, &*logged[0].origin), (Some(cast.person(Doctor)), "127.0.0.1"));
}

#[tokio::test]
async fn a_new_password_ends_every_other_session() {
    let cast = Cast::new().await;
    let (mut browser, mut elsewhere) = (cast.browser(Doctor).await, cast.browser(Doctor).await);
    let (mut copy, new) = (browser.clone(), "four other plain words");
    let typed = [("current_password", PASSWORD), ("password", new), ("password_again", new)];
    let filled = browser.get("/account").await.filled_in(&typed);
    browser.post("/account", filled).await;

    assert!(browser.is_signed_in().await);
    assert!(!elsewhere.is_signed_in().await);
    assert!(!copy.is_signed_in().await);
}

#[tokio::test]
async fn a_request_still_under_way_cannot_bring_an_ended_session_back() {
    let cast = Cast::new().await;
    let (mut browser, store) = (cast.browser(Doctor).await, Store(cast.hospital.clone()));
    let loaded = store.load(&identifier(&browser)).await.unwrap().unwrap();
    browser.clone().post("/sign-out", Fields::new()).await;
    store.save(&loaded).await.unwrap();
    assert!(!browser.is_signed_in().await);
}

#[tokio::test]
async fn a_copy_of_the_database_holds_no_cookie() {
    let cast = Cast::new().await;
    let id = identifier(&cast.browser(Doctor).await);
    let query = sqlx::query_as("SELECT id_hash, json FROM sessions");
    let (key, data): (String, String) = query.fetch_one(cast.hospital.db().writer()).await.unwrap();
    assert_eq!(key, carecircle::accounts::secrets::hash(id.0.to_le_bytes()));
    assert!(!format!("{key}{data}").contains(&id.to_string()));
}

#[tokio::test]
async fn guessing_is_slowed_down_alike_whether_or_not_the_account_exists() {
    let cast = Cast::new().await;
    let attempt = async |login: &str, password: &str| {
        let typed = [("login", login), ("password", password)];
        cast.browser(Nobody).await.post("/sign-in", typed).await.text("[role=alert] li")
    };
    let (real, unknown) = (Patient.login(), "unknown@example.org");
    for _ in 0..5 {
        let said = attempt(&real, "a wrong guess").await;
        assert!(said.contains("not right"), "{said}");
        assert_eq!(attempt(unknown, "a wrong guess").await, said);
    }

    cast.wait("14m 59s");
    let said = attempt(&real, PASSWORD).await;
    assert!(said.contains("Wait 15 minutes"), "{said}");
    assert_eq!(attempt(unknown, PASSWORD).await, said);
    cast.wait("1s");
    assert!(cast.browser(Patient).await.is_signed_in().await);
}
