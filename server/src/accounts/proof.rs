//! How, and how lately, the person at a browser showed who they are.

use std::net::IpAddr;

use jiff::SignedDuration;
use serde::{Deserialize, Serialize};

use crate::domain::Moment;

/// How long a sign-in, or giving the password again, covers sensitive changes.
pub const FRESH_FOR: SignedDuration = SignedDuration::from_mins(15);

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Method {
    #[default]
    Password,
    PasswordAndCode,
    Provider,
    Demo,
}

/// How sure of the person a request has to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sensitivity {
    Ordinary,
    /// It changes who can get in or what the rules are. They have given their password lately.
    Sensitive,
    /// It changes how they themselves sign in. Since signing in they have been asked again, for
    /// every factor that they have.
    Credentials,
}

/// Kept in the session. A session that has none counts as the default: an old, lone password.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Proof {
    pub method: Method,
    /// Such as "Firefox on Windows".
    pub device: String,
    pub address: Option<IpAddr>,
    pub signed_in_at: Option<Moment>,
    pub confirmed_at: Option<Moment>,
    pub fully_confirmed_at: Option<Moment>,
}

fn is_fresh(then: Option<Moment>, now: Moment) -> bool {
    then.is_some_and(|then| now.since(then) < FRESH_FOR)
}

impl Proof {
    pub fn new(method: Method, now: Moment) -> Self {
        Self { method, signed_in_at: Some(now), confirmed_at: Some(now), ..Self::default() }
    }

    pub fn suffices_for(&self, sensitivity: Sensitivity, now: Moment) -> bool {
        match sensitivity {
            Sensitivity::Ordinary => true,
            Sensitivity::Sensitive => is_fresh(self.confirmed_at, now),
            Sensitivity::Credentials => is_fresh(self.fully_confirmed_at, now),
        }
    }

    /// Whether a code was given so lately that another is not asked for.
    pub fn has_fresh_code(&self, now: Moment) -> bool {
        self.method == Method::PasswordAndCode && is_fresh(self.signed_in_at, now)
    }

    /// They have shown again who they are; `fully` if by every factor that they have.
    pub fn confirmed(self, now: Moment, fully: bool) -> Self {
        let fully_confirmed_at = fully.then_some(now).or(self.fully_confirmed_at);
        Self { confirmed_at: Some(now), fully_confirmed_at, ..self }
    }
}
