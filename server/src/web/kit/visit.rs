//! One request from one visitor, and the ways to answer it.

use std::{net::IpAddr, sync::Arc};

use axum::{
    extract::FromRequestParts,
    http::{StatusCode, request::Parts},
    response::{IntoResponse, Redirect},
};
use carecircle_app::{Screen, models::Frame};
use tower_sessions::Session;

use super::{Failure, Form, Reply, islands::Islands, language::Asked, render};
use crate::{
    access::{Caller, Hospital},
    accounts::{
        account::{Account, Charge},
        proof::Proof,
        provider::Provider,
        secrets,
    },
    domain::{Actor, PatientId, PersonId, Settings},
    language::{Language, Phrase},
    live::Watchers,
    web::{
        Config,
        words::{Reader, Words},
    },
};

const FLASH: &str = "flash";

#[derive(Debug, Clone)]
pub struct Visit {
    pub hospital: Hospital,
    pub config: Arc<Config>,
    pub(super) session: Session,
    pub account: Option<Arc<Account>>,
    pub proof: Proof,
    pub provider: Option<Arc<Provider>>,
    /// Such as "Firefox on Windows".
    pub(super) device: String,
    pub settings: Settings,
    pub address: Option<IpAddr>,
    pub path: String,
    /// The address of the page, with its query, or of the home page where there is none.
    pub(super) here: String,
    pub(super) asked: Asked,
    /// Of the answer.
    pub language: Language,
    pub form: Form,
    /// An island asked, and nobody need be there.
    pub(super) unattended: bool,
    pub(super) islands: Option<Islands>,
    pub(super) watchers: Watchers,
    pub(super) board_mark: Option<String>,
}

impl<S: Sync> FromRequestParts<S> for Visit {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Failure> {
        parts.extensions.remove().ok_or_else(|| Failure::broken("a page is outside the guard"))
    }
}

impl Visit {
    pub fn person(&self) -> Option<PersonId> {
        self.account.as_ref().map(|account| account.login.id)
    }

    /// The visitor at their own account.
    pub fn visitor(&self) -> Caller {
        Caller::Visitor { person: self.person(), address: self.address }
    }

    pub fn staff(&self) -> Caller {
        self.acting(|person| Actor::staff(person.as_staff()))
    }

    /// The address names the patient, so a page left open in another tab cannot act for the wrong one.
    pub fn for_patient(&self, patient: PatientId) -> Caller {
        self.acting(|person| Actor::for_patient(person, patient))
    }

    fn acting(&self, actor: impl FnOnce(PersonId) -> Actor) -> Caller {
        self.person().map_or(self.visitor(), |person| Caller::Person {
            actor: actor(person),
            address: self.address,
        })
    }

    /// The record whose pages these are, on the patient's side.
    pub(super) fn charge(&self) -> Option<&Charge> {
        let patient: PatientId = self.path.strip_prefix("/my/")?.split('/').next()?.parse().ok()?;
        self.account.as_ref()?.charges.iter().find(|charge| charge.patient == patient)
    }

    fn reader(&self) -> Reader {
        let proxied = self.charge().filter(|charge| charge.proxy.is_some());
        Reader { language: self.language, acting_for: proxied.map(|charge| charge.name.clone()) }
    }

    pub fn words(&self) -> Words {
        Words::new(self.hospital.now(), self.settings.time_zone.clone(), self.reader())
    }

    /// For a letter to someone else.
    pub fn words_in(&self, language: Language) -> Words {
        Words::new(self.hospital.now(), self.settings.time_zone.clone(), Reader::of(language))
    }

    pub fn say(&self, id: &'static str) -> &'static str {
        self.language.say(id)
    }

    pub fn word(&self, phrase: &Phrase) -> String {
        self.reader().word(phrase)
    }

    pub fn demo_password(&self) -> String {
        self.config.demo.as_ref().map(|demo| demo.password.to_owned()).unwrap_or_default()
    }

    pub async fn show(&self, screen: impl Screen) -> Reply {
        let account = self.account.as_deref();
        let frame = Frame {
            user: account.map(|account| account.login.name.clone()),
            nav: self.menu().await?,
            can_switch: !self.must_set_up_app()
                && account.is_some_and(|account| {
                    account.charges.len() + usize::from(account.staff.is_some()) > 1
                }),
            demo: self.config.demo.is_some(),
            flash: if self.unattended { None } else { self.take(FLASH).await? },
            once: secrets::token()?,
            path: self.path.clone(),
            language_switch: self.language_switch(),
            live: self.live(),
            tour: self.tour_step().await?,
            ..render::frame(self.settings.hospital_name.clone(), self.reader())
        };
        let status =
            if self.form.is_sound() { StatusCode::OK } else { StatusCode::UNPROCESSABLE_ENTITY };
        Ok((status, render::page(frame, self.form.state().clone(), screen).await?).into_response())
    }

    /// Goes to `path`, and says there what was done.
    pub async fn done(&self, message: impl Into<String>, path: &str) -> Reply {
        self.say_next(message).await?;
        self.go(path)
    }

    /// Says something at the top of whichever page is shown next.
    pub async fn say_next(&self, message: impl Into<String>) -> Result<(), Failure> {
        self.remember(FLASH, &message.into()).await
    }

    pub fn go(&self, path: &str) -> Reply {
        Ok(Redirect::to(path).into_response())
    }
}
