//! Which language a page is in, and the switch that changes it.

use std::convert::Infallible;

use axum::{
    extract::FromRequestParts,
    http::{HeaderMap, header, request::Parts},
    response::IntoResponse,
};
use carecircle_app::models::LanguageSwitch;
use tower_sessions::cookie::{Cookie, SameSite};

use super::{Reply, Visit};
use crate::{accounts::languages, language::Language};

/// It holds a tag and nothing else, so it needs none of the session cookie's protection.
const COOKIE: &str = "carecircle-language";

/// What a browser asks for: what was last chosen in it, or else what its settings say.
#[derive(Debug, Clone, Copy)]
pub struct Asked(pub Option<Language>);

impl Asked {
    pub fn by(headers: &HeaderMap) -> Self {
        let values =
            |name| headers.get_all(name).into_iter().filter_map(|value| value.to_str().ok());
        let mut cookies = values(header::COOKIE).flat_map(Cookie::split_parse).flatten();
        let chosen = cookies.find(|cookie| cookie.name() == COOKIE);
        let accepted =
            || Language::accepted(&values(header::ACCEPT_LANGUAGE).collect::<Vec<_>>().join(","));
        Self(chosen.and_then(|cookie| Language::tagged(cookie.value())).or_else(accepted))
    }
}

impl<S: Sync> FromRequestParts<S> for Asked {
    type Rejection = Infallible;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Infallible> {
        Ok(Self::by(&parts.headers))
    }
}

/// Where the switch posts to.
pub async fn choose(v: Visit) -> Reply {
    let onward = v.go(v.form.local_path("back"))?;
    let Some(language) = Language::tagged(v.form.text("language")) else { return Ok(onward) };
    if v.account.as_ref().is_some_and(|account| !account.is_only_staff()) {
        languages::choose(&v.hospital, &v.visitor(), language).await?;
    }
    // Also for those who are signed in, so that the next sign-in page is in their language.
    let cookie = Cookie::build((COOKIE, language.tag()))
        .path("/")
        .max_age(time::Duration::days(365))
        .http_only(true)
        .secure(v.config.is_https())
        .same_site(SameSite::Lax);
    Ok(([(header::SET_COOKIE, cookie.to_string())], onward).into_response())
}

impl Visit {
    /// Staff's own pages are in English, and so are the two that introduce the demo.
    fn is_translated(&self) -> bool {
        let at_work = self.account.as_ref().is_some_and(|account| account.staff.is_some());
        let introduces_demo = self.config.demo.is_some() && self.path.starts_with("/demo");
        self.charge().is_some() || !(at_work || introduces_demo)
    }

    /// Once it is known who is there.
    pub(super) fn settle_language(&mut self) {
        let chosen = self.account.as_ref().and_then(|account| account.login.chosen_language());
        self.language =
            chosen.or(self.asked.0).filter(|_| self.is_translated()).unwrap_or_default();
    }

    pub(super) fn language_switch(&self) -> Option<LanguageSwitch> {
        let others = Language::ALL.iter().filter(|&&other| other != self.language);
        // Leaving a sign-in page that holds an unsent form would lose that form.
        (self.is_translated() && !self.form.has("held")).then(|| LanguageSwitch {
            others: others.map(|other| (other.tag(), other.say("language-name"))).collect(),
            back: self.here.clone(),
        })
    }
}
