//! Patients' pages, mail and letters in each language.

mod catalogues;
mod choosing;
mod leftovers;
mod mail;
mod messages;

use super::{
    browser::Browser,
    clinic::{Cast, PASSWORD},
    who::Who,
};

impl Cast {
    /// Signed in with a new browser, whose settings ask for these languages.
    async fn browser_asking(&self, who: Who, accepted: &'static str) -> Browser {
        let mut browser = self.browser(Who::Nobody).await;
        browser.accepted_languages = Some(accepted);
        if who != Who::Nobody {
            browser.sign_in(self, &who.login(), PASSWORD).await;
        }
        browser
    }
}

impl Browser {
    async fn choose_language(&mut self, tag: &str) {
        assert_eq!(self.post("/language", [("language", tag)]).await.status, 303);
    }

    /// What a page says that it is in.
    async fn language_at(&mut self, path: &str) -> String {
        let page = self.get(path).await;
        let tag = page.attributes("html", "lang").concat();
        assert_eq!(page.header("content-language"), tag, "{path}: {}", page.summary());
        tag
    }
}
