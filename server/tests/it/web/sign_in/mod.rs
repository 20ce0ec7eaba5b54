//! Second steps, the hospital's provider, passwords, and being asked again.

mod confirming;
mod devices;
mod passwords;
mod provider;
mod two_step;

use carecircle::audit::{Action, Filter};

use super::{
    browser::{Answer, Browser},
    clinic::{Cast, PASSWORD},
    who::Who::{self, Nobody},
};

impl Cast {
    /// A new browser, in which they have given their password and nothing else.
    async fn after_password(&self, who: Who) -> (Browser, Answer) {
        let mut browser = self.browser(Nobody).await;
        let answer =
            browser.post("/sign-in", [("login", &*who.login()), ("password", PASSWORD)]).await;
        let page = browser.follow(answer).await;
        (browser, page)
    }

    /// Whether a whole sign-in with this code succeeds.
    async fn admits_with(&self, who: Who, code: &str) -> bool {
        let (mut browser, page) = self.after_password(who).await;
        assert_eq!(page.text("h1"), "Enter your code");
        browser.post("/sign-in/code", [("code", code)]).await;
        browser.is_signed_in().await
    }

    /// From the page that sets an app up. Returns the app's seed and the recovery codes.
    async fn set_up_app(&self, browser: &mut Browser, page: &Answer) -> (String, Vec<String>) {
        let seed = page.text("details .secret");
        let filled = page.filled_in(&[("code", &self.code(&seed))]);
        let saved = browser.post("/account/two-step/set-up", filled).await;
        (seed, saved.each(".secrets li", |code| code.text().collect()))
    }

    /// A member of staff's first sign-in.
    async fn enrol(&self, who: Who) -> (Browser, String, Vec<String>) {
        let (mut browser, page) = self.after_password(who).await;
        let (seed, codes) = self.set_up_app(&mut browser, &page).await;
        assert_eq!(codes.len(), 10);
        self.mail().await;
        (browser, seed, codes)
    }

    /// The reasons of each logged event of this kind, oldest first. A permit has none.
    async fn reasons(&self, action: Action) -> Vec<String> {
        let logged = self.log(Filter { actions: vec![action], ..Filter::default() }).await;
        logged.iter().rev().map(|event| event.reasons.to_string()).collect()
    }

    async fn subjects(&self, who: Who) -> Vec<String> {
        let theirs = self.mail().await.into_iter().filter(|mail| mail.to == who.login());
        theirs
            .map(|mail| mail.subject)
            .filter(|subject| !subject.starts_with("Set up your"))
            .collect()
    }

    /// Follows a link to reset the password, and chooses `NEW_PASSWORD`.
    async fn reset_password(&self, browser: &mut Browser, who: Who) -> Answer {
        self.mail().await;
        browser.post("/forgotten", [("login", who.login())]).await;
        let body = self.mail().await.remove(0).body;
        let link = body[body.find("/invitation/").unwrap()..].split_whitespace().next().unwrap();
        let answer = browser
            .post(link, [("password", NEW_PASSWORD), ("password_again", NEW_PASSWORD)])
            .await;
        browser.follow(answer).await
    }
}

const NEW_PASSWORD: &str = "four other plain words";
const NOTHING: [(&str, &str); 0] = [];

async fn open(browser: &mut Browser, path: &str) -> Answer {
    let answer = browser.get(path).await;
    browser.follow(answer).await
}

/// Answers the page that asks again, and goes where that leads.
async fn confirm(browser: &mut Browser, typed: &[(&str, &str)]) -> Answer {
    let answer = browser.post("/confirm", typed).await;
    browser.follow(answer).await
}
