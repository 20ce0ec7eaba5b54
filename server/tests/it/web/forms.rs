//! Forms that are sent twice, too late, too large, or with markup in them.

use super::{
    browser::{Browser, Fields},
    clinic::{Cast, PASSWORD},
    who::Who::*,
};
use crate::support::SEED;

const MARKUP: &str = r#""'></textarea><i id=injected>&amp; <!--"#;

/// The doctor, at the form for a new entry in Alice's record.
struct Writing {
    cast: Cast,
    browser: Browser,
    path: String,
}

impl Writing {
    async fn new() -> Self {
        let cast = Cast::new().await;
        let path = format!("/patients/{}/write", cast.alice());
        Self { browser: cast.browser(Doctor).await, path, cast }
    }

    async fn fill_in(&mut self, title: &str, body: &str) -> Fields {
        let typed = [("kind", "lab_report"), ("title", title), ("body", body)];
        self.browser.get(&self.path).await.filled_in(&typed)
    }

    async fn entries(&self) -> i64 {
        count(&self.cast, "SELECT COUNT(*) FROM entries").await
    }
}

async fn count(cast: &Cast, query: &'static str) -> i64 {
    sqlx::query_scalar(query).fetch_one(cast.hospital.db().writer()).await.unwrap()
}

#[tokio::test]
async fn a_form_sent_twice_is_carried_out_once() {
    let mut writing = Writing::new().await;
    let filled = writing.fill_in("Iron", "Low").await;
    let first = writing.browser.post(&writing.path, &filled).await;
    let second = writing.browser.post(&writing.path, &filled).await;
    assert_eq!(first.status, 303);
    assert_eq!(second.summary(), first.summary());
    assert_eq!(writing.entries().await, 1);

    let same_words_anew = writing.fill_in("Iron", "Low").await;
    writing.browser.post(&writing.path, same_words_anew).await;
    assert_eq!(writing.entries().await, 2);
}

#[tokio::test]
async fn a_form_sent_several_times_at_once_is_carried_out_once() {
    let mut writing = Writing::new().await;
    let filled = writing.fill_in("Iron", "Low").await;
    let click = async || writing.browser.clone().post(&writing.path, &filled).await.status;
    let statuses: [_; 3] = tokio::join!(click(), click(), click()).into();
    assert_eq!(statuses, [303; 3]);
    assert_eq!(writing.entries().await, 1);
}

#[tokio::test]
async fn a_second_click_leads_on_although_the_browser_dropped_the_first() {
    let cast = Cast::new().await;
    let (mut alice, path) =
        (cast.browser(Patient).await, format!("/my/{}/rules/stop", cast.alice()));
    let claimed = async || count(&cast, "SELECT COUNT(*) FROM submissions").await;
    // The answer can come before the form is seen to have begun. Then it is filled in anew.
    for earlier in 0..20 {
        let page = alice.get(&path).await;
        let filled = page.filled_in(&[("who", &cast.person(Nurse).to_string())]);
        tokio::select! {
            biased;
            () = async { while claimed().await == earlier {} } => {}
            _ = alice.post(&path, &filled) => continue,
        }
        let second = alice.post(&path, &filled).await;
        assert_eq!(claimed().await, earlier + 1);
        return assert_eq!(alice.follow(second).await.text("h1"), "Stop this person?");
    }
    panic!("no first click could be dropped");
}

#[tokio::test]
async fn a_form_sent_after_the_time_out_is_kept_through_signing_in() {
    let mut writing = Writing::new().await;
    let note = format!("A long note.\n\n{MARKUP}");
    let filled = writing.fill_in("Iron", &note).await;
    writing.cast.wait("45m");

    let (browser, login) = (&mut writing.browser, Doctor.login());
    let mut page = browser.post(&writing.path, filled).await;
    for password in ["a slip of the finger", PASSWORD] {
        assert_eq!(
            page.forms(r#"form[action="/language"]"#),
            Vec::<Fields>::new(),
            "it would be lost"
        );
        let filled = page.filled_in(&[("login", &login), ("password", password)]);
        page = browser.post("/sign-in", filled).await;
    }
    page = browser.post("/sign-in/code", [("code", writing.cast.code(SEED))]).await;
    assert!(!page.header("location").contains("Iron"));
    let page = browser.follow(page).await;
    assert_eq!(page.attributes("form#form", "action"), [&*writing.path]);
    assert_eq!(page.attributes("#title", "value"), ["Iron"]);
    assert_eq!(page.text("textarea"), note);
    assert_eq!(writing.entries().await, 0, "it waits to be sent again");
}

#[tokio::test]
async fn a_password_is_never_sent_back() {
    let cast = Cast::new().await;
    let typed =
        [("current_password", PASSWORD), ("password", "one thing"), ("password_again", "another")];
    for (who, status) in [(Doctor, 422), (Nobody, 403)] {
        let page = cast.browser(who).await.post("/account", typed).await;
        assert_eq!(page.status, status);
        assert!(!page.body.contains(PASSWORD) && !page.body.contains("one thing"), "{who:?}");
    }
}

#[tokio::test]
async fn a_failed_form_gives_back_exactly_what_was_typed() {
    let mut writing = Writing::new().await;
    let body = format!("\n{MARKUP}\n");
    let page = writing.browser.post(&writing.path, [("title", MARKUP), ("body", &body)]).await;
    assert_eq!(page.status, 422);
    assert_eq!(page.attributes("#title", "value"), [MARKUP]);
    assert_eq!(page.text("textarea"), body);
    assert_eq!(page.attributes("[role=alert] a", "href"), ["#kind"]);
}

#[tokio::test]
async fn the_longest_text_fits_in_any_script_and_more_is_refused_plainly() {
    let mut writing = Writing::new().await;
    let longest = "𠀀".repeat(carecircle::domain::limit::TEXT);
    for (body, status) in [(longest.repeat(2), 413), (format!("{longest}!"), 422), (longest, 303)] {
        let filled = writing.fill_in("Long", &body).await;
        assert_eq!(writing.browser.post(&writing.path, filled).await.status, status);
    }
    let many_fields = writing.browser.post(&writing.path, vec![("labels", "R"); 501]).await;
    assert_eq!(many_fields.text("h1"), "That is too much to send");
    assert_eq!(writing.entries().await, 1);
}

#[tokio::test]
async fn reloading_a_new_token_makes_no_second_one() {
    const TOKENS: &str = "/admin/settings/tokens";
    let cast = Cast::new().await;
    let mut ada = cast.browser(Administrator).await;
    let form = ada.get(TOKENS).await.filled_in(&[("name", "Pharmacy"), ("scopes", "decide")]);
    assert!(ada.post(TOKENS, &form).await.text("pre").starts_with("cct_"));
    let again = ada.post(TOKENS, &form).await;
    assert_eq!(ada.follow(again).await.text("h1"), "The token has been created already");
    let tokens = carecircle::tokens::list(&cast.hospital, &cast.by(Administrator)).await;
    assert_eq!(tokens.unwrap().len(), 1);
}
