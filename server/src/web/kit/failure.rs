//! Why a page could not be given, and the page that says so.

use std::fmt::Display;

use axum::{
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use carecircle_app::{
    models::{Action, FormState},
    pages::common::Message,
};
use tower_http::csrf::ProtectionError;

use super::{Visit, language::Asked, render};
use crate::{
    access::Error,
    domain::{Problems, Settings},
    language::Language,
    web::words::{self, Reader},
};

pub type Reply = Result<Response, Failure>;

#[derive(Debug, Clone)]
pub struct Failure {
    status: StatusCode,
    /// A message.
    title: &'static str,
    advice: Advice,
}

/// Put into words only when the page is drawn, and its language known.
#[derive(Debug, Clone)]
enum Advice {
    Message(&'static str),
    Refusal(&'static str),
    Problems(Problems),
}

impl Failure {
    /// From the messages of a heading and of advice.
    pub fn new(status: StatusCode, [title, advice]: [&'static str; 2]) -> Self {
        Self { status, title, advice: Advice::Message(advice) }
    }

    /// The same for what does not exist and for what is not the visitor's to see.
    pub fn not_found() -> Self {
        Self::new(StatusCode::NOT_FOUND, ["failure-not-found", "failure-not-found-advice"])
    }

    /// Any refusal as "not found", where even the reason would give something away. Someone
    /// whom only risk holds back has a ground, and is told.
    pub fn concealing(error: Error) -> Self {
        if matches!(&error, Error::Refused(decision) if !decision.is_held_by_risk()) {
            Self::not_found()
        } else {
            error.into()
        }
    }

    pub(super) fn too_large() -> Self {
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, ["failure-too-large", "failure-too-large-advice"])
    }

    pub(super) fn unsure() -> Self {
        Self::new(StatusCode::CONFLICT, ["failure-unsure", "failure-unsure-advice"])
    }

    pub fn broken(cause: impl Display) -> Self {
        tracing::error!("a request failed: {cause}");
        Self::new(StatusCode::SERVICE_UNAVAILABLE, ["failure-broken", "failure-broken-advice"])
    }

    /// The failure that a response stands for, unless it is a page already.
    pub(super) fn within(response: &Response) -> Option<Self> {
        if let Some(failure) = response.extensions().get::<Self>() {
            return Some(failure.clone());
        }
        if response.extensions().get::<ProtectionError>().is_some() {
            return Some(Self::new(
                StatusCode::FORBIDDEN,
                ["failure-other-site", "failure-other-site-advice"],
            ));
        }
        let is_page = response
            .headers()
            .get(header::CONTENT_TYPE)
            .is_some_and(|kind| kind.as_bytes().starts_with(b"text/html"));
        // Such as a malformed identifier in the path, or the wrong method.
        (response.status().is_client_error() && !is_page).then(Self::not_found)
    }

    pub(super) async fn page(self, visit: &Visit) -> Response {
        // The menu would wait for the database all over again.
        if self.status == StatusCode::SERVICE_UNAVAILABLE {
            return self.bare_page_of(visit.settings.hospital_name.clone(), visit.language).await;
        }
        match visit.show(self.message(visit.language)).await {
            Ok(page) => (self.status, page).into_response(),
            Err(_) => self.bare_page(visit.language).await,
        }
    }

    /// With no name and no menu, which would need the database.
    pub(super) async fn bare_page(self, language: Language) -> Response {
        self.bare_page_of(Settings::default().hospital_name, language).await
    }

    async fn bare_page_of(self, hospital: String, language: Language) -> Response {
        let frame = render::frame(hospital, Reader::of(language));
        match render::page(frame, FormState::default(), self.message(language)).await {
            Ok(page) => (self.status, page).into_response(),
            Err(_) => (self.status, self.advice(language)).into_response(),
        }
    }

    fn advice(&self, language: Language) -> String {
        match &self.advice {
            Advice::Message(id) => language.say(id).to_owned(),
            Advice::Refusal(id) => format!("{}.", language.say(id)),
            Advice::Problems(problems) => {
                let messages: Vec<String> =
                    problems.iter().map(|problem| problem.message_in(language)).collect();
                format!("{}.", messages.join("; "))
            }
        }
    }

    fn message(&self, language: Language) -> Message {
        Message {
            title: language.say(self.title).to_owned(),
            paragraphs: vec![self.advice(language)],
            next: vec![Action::link(language.say("failure-home"), "/").primary()],
        }
    }

    /// Gives a page to the failures that happen outside the guard.
    pub async fn last_resort(Asked(language): Asked, response: Response) -> Response {
        if response.status() != StatusCode::INTERNAL_SERVER_ERROR {
            return response;
        }
        Self::broken("the session could not be saved, or a handler panicked")
            .bare_page(language.unwrap_or_default())
            .await
    }
}

/// Takes the place of the answer to a request whose body did not arrive in time.
pub async fn too_slow(answer: Response) -> Response {
    let failure =
        Failure::new(StatusCode::REQUEST_TIMEOUT, ["failure-too-slow", "failure-too-slow-advice"]);
    let (mut head, _) = answer.into_parts();
    let tag = head.headers.get(header::CONTENT_LANGUAGE).and_then(|tag| tag.to_str().ok());
    let language = Language::stored(tag);
    let (own, body) = match head.headers.remove(header::CONTENT_TYPE) {
        Some(kind) if kind.as_bytes().starts_with(b"text/html") => {
            failure.bare_page(language).await
        }
        _ => (failure.status, language.say(failure.title)).into_response(),
    }
    .into_parts();
    head.status = own.status;
    head.headers.remove(header::CONTENT_LENGTH);
    head.headers.extend(own.headers);
    head.headers.insert(header::CONNECTION, HeaderValue::from_static("close"));
    Response::from_parts(head, body)
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (status, advice) = match error {
            Error::Refused(decision) => match words::refusal(&decision) {
                Some(refusal) if !refusal.discreet => {
                    (StatusCode::FORBIDDEN, Advice::Refusal(refusal.advice))
                }
                _ => return Self::not_found(),
            },
            Error::Invalid(problems) => {
                (StatusCode::UNPROCESSABLE_ENTITY, Advice::Problems(problems))
            }
            other => return Self::broken(other),
        };
        Self { status, title: "failure-refused", advice }
    }
}

impl From<tower_sessions::session::Error> for Failure {
    fn from(error: tower_sessions::session::Error) -> Self {
        Self::broken(error)
    }
}

/// The guard finds it here and draws the page, because only the guard knows who is looking.
impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let mut response = self.status.into_response();
        response.extensions_mut().insert(self);
        response
    }
}
