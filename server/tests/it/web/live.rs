//! What the server does for islands. The islands themselves are tested in a browser.

use axum::{Extension, body::Body, extract::Request};
use carecircle::{
    live::MOST_WATCHES_EACH,
    web::{IslandFile, Islands},
};
use serde_json::{Value, json};

use super::{
    browser::{Browser, Events, Fields},
    clinic::Cast,
    who::{Who, Who::*},
};

const FILES: &[IslandFile] =
    &[IslandFile { name: "start.js", plain: b"plain", gzipped: b"gzipped" }];

pub fn with_islands(browser: Browser) -> Browser {
    browser.with_router(|router| router.layer(Extension(Islands::new(FILES))))
}

pub async fn script(browser: &mut Browser) -> String {
    browser.get("/account").await.attributes("script", "src").remove(0)
}

/// Listens where their home page is told to.
async fn listen(browser: &mut Browser) -> Events {
    let home = browser.get("/").await;
    let props = browser.follow(home).await.attributes("[data-component^=Listener]", "data-props");
    let props: Value = serde_json::from_str(&props[0]).unwrap();
    browser.listen(props["url"].as_str().unwrap()).await
}

async fn signed_in(cast: &Cast, who: Who) -> Browser {
    with_islands(cast.browser(who).await)
}

#[tokio::test]
async fn only_a_signed_in_page_of_a_build_with_islands_has_script() {
    let cast = Cast::new().await;
    let plain = cast.browser(Doctor).await.get("/today").await;
    let anonymous = signed_in(&cast, Nobody).await.get("/sign-in").await;
    for page in [plain, anonymous] {
        assert!(!page.body.contains("<script") && !page.body.contains("<leptos-island"));
        assert!(!page.header("content-security-policy").contains("script"));
    }
    let page = signed_in(&cast, Doctor).await.get("/today").await;
    assert_eq!(page.text("script"), "");
    assert_eq!(
        page.header("content-security-policy"),
        "default-src 'none'; style-src 'self'; img-src 'self'; script-src 'self' 'wasm-unsafe-eval'; \
         connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    );
}

#[tokio::test]
async fn a_file_is_gzipped_for_those_who_ask_and_kept_by_its_version() {
    let cast = Cast::new().await;
    let mut browser = signed_in(&cast, Doctor).await;
    let script = script(&mut browser).await;
    for (accepted, body) in [("br, gzip", "gzipped"), ("gzip;q=0", "plain"), ("", "plain")] {
        let request = Request::get(&script).header("accept-encoding", accepted);
        let file = browser.send(request.body(Body::empty()).unwrap()).await;
        assert_eq!(
            (&*file.body, file.header("content-encoding") == "gzip"),
            (body, body != "plain")
        );
        assert!(file.header("cache-control").contains("immutable"));
    }
    assert_eq!(browser.get("/islands/earlier/start.js").await.status, 404);
}

#[tokio::test]
async fn a_notice_reaches_its_own_inbox_and_no_other() {
    let cast = Cast::new().await;
    let [mut alice, mut other] = [
        listen(&mut signed_in(&cast, Patient).await).await,
        listen(&mut signed_in(&cast, OtherPatient).await).await,
    ];
    let before = alice.next().await.unwrap()["unread"].as_i64().unwrap();
    cast.open_case(cast.alice()).await;
    assert_eq!(alice.next().await.unwrap()["unread"], before + 1);
    assert_eq!(other.next().await.unwrap()["unread"], 0);

    let (mut prying, own) = (cast.browser(OtherPatient).await, cast.person(OtherPatient));
    let mut in_her_inbox = prying.listen(&format!("/live?for={own}&inbox={}", cast.alice())).await;
    assert_eq!(in_her_inbox.next().await.unwrap()["unread"], 0);
    for mut browser in [prying, cast.browser(Nobody).await] {
        let mut as_her = browser.listen(&format!("/live?for={0}&inbox={0}", cast.alice())).await;
        assert_eq!((as_her.next().await, as_her.next().await), (Some(Value::Null), None));
    }
}

#[tokio::test]
async fn neither_listening_nor_a_page_that_renews_itself_keeps_a_session_alive() {
    let cast = Cast::new().await;
    let mut browser = signed_in(&cast, Doctor).await;
    let address = format!("/live?for={}", cast.person(Doctor));
    cast.wait("29m");
    let mut events = browser.listen(&address).await;
    let expected = json!({ "unread": 0, "board": "", "seconds_left": 60, "renewable": true });
    assert_eq!(events.next().await, Some(expected));
    let by_itself = Request::get("/notices").header("x-unattended", "1").body(Body::empty());
    assert_eq!(browser.send(by_itself.unwrap()).await.status, 200);

    cast.wait("1m");
    assert_eq!(events.next().await, None);
    assert_eq!(browser.listen(&address).await.next().await, Some(Value::Null));
    assert!(!browser.is_signed_in().await);
}

#[tokio::test]
async fn staying_signed_in_works_until_the_session_is_twelve_hours_old() {
    let cast = Cast::new().await;
    let mut browser = signed_in(&cast, Doctor).await;
    let mut term = async |idle: &str| {
        cast.wait(idle);
        assert_eq!(browser.post("/live/stay", Fields::new()).await.status, 200);
        let pulse =
            browser.listen(&format!("/live?for={}", cast.person(Doctor))).await.next().await;
        pulse.map(|pulse| (pulse["seconds_left"].clone(), pulse["renewable"].clone())).unwrap()
    };
    for _ in 0..23 {
        assert_eq!(term("29m").await, (json!(1800), json!(true)));
    }
    assert_eq!(term("29m").await, (json!(24 * 60), json!(false)));
}

#[tokio::test]
async fn one_person_holds_only_so_many_streams() {
    let cast = Cast::new().await;
    let (mut browser, mut open) = (cast.browser(Doctor).await, Vec::new());
    let address = format!("/live?for={}", cast.person(Doctor));
    for _ in 0..MOST_WATCHES_EACH {
        open.push(browser.listen(&address).await);
    }
    assert_eq!(browser.get(&address).await.status, 429);
    open.pop();
    assert!(browser.listen(&address).await.next().await.unwrap().is_object());
}

#[tokio::test]
async fn a_page_that_asks_with_an_old_cookie_does_not_cost_the_browser_its_new_one() {
    let cast = Cast::new().await;
    let mut browser = cast.browser(Doctor).await;
    browser.clone().post("/sign-out", Fields::new()).await;
    let by_itself = Request::get("/notices").header("x-unattended", "1").body(Body::empty());
    browser.send(by_itself.unwrap()).await;
    browser.get("/live").await;
    browser.post("/live/stay", Fields::new()).await;
    assert!(browser.cookie.is_some());
    browser.get("/notices").await;
    assert_eq!(browser.cookie, None);
}
