//! Why a page could not be given, and the page that says so.

use std::fmt::Display;

use axum::{
    http::{HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};
use carecircle_app::{
    models::{Action, FormState, Frame},
    pages::common::Message,
};
use tower_http::csrf::ProtectionError;

use super::{Visit, render};
use crate::{
    access::Error,
    domain::Settings,
    web::{assets::STYLE_URL, words},
};

pub type Reply = Result<Response, Failure>;

#[derive(Debug, Clone)]
pub struct Failure {
    status: StatusCode,
    title: &'static str,
    advice: String,
}

impl Failure {
    pub fn new(status: StatusCode, title: &'static str, advice: impl Into<String>) -> Self {
        Self { status, title, advice: advice.into() }
    }

    /// The same for what does not exist and for what is not the visitor's to see.
    pub fn not_found() -> Self {
        Self::new(
            StatusCode::NOT_FOUND,
            "Page not found",
            "There is no such page, or it is not open to you. If you need it for a patient’s care, \
             ask their primary doctor or the lead of the case.",
        )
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
        Self::new(
            StatusCode::PAYLOAD_TOO_LARGE,
            "That is too much to send",
            "Nothing was saved. Go back, and send less at once.",
        )
    }

    pub(super) fn unsure() -> Self {
        let advice = "We cannot tell whether it was saved. Please check before you send it again.";
        Self::new(StatusCode::CONFLICT, "This form was already sent", advice)
    }

    pub fn broken(cause: impl Display) -> Self {
        tracing::error!("a request failed: {cause}");
        let advice = "This is our fault, not yours. Please try again in a minute. If care cannot wait, phone the hospital.";
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "Sorry, something has gone wrong", advice)
    }

    /// The failure that a response stands for, unless it is a page already.
    pub(super) fn within(response: &Response) -> Option<Self> {
        if let Some(failure) = response.extensions().get::<Self>() {
            return Some(failure.clone());
        }
        if response.extensions().get::<ProtectionError>().is_some() {
            let advice = "It came from another website, so nothing was done. Please start again from the home page.";
            return Some(Self::new(StatusCode::FORBIDDEN, "That form was not accepted", advice));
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
            return self.bare_page_of(visit.settings.hospital_name.clone()).await;
        }
        match visit.show(self.message()).await {
            Ok(page) => (self.status, page).into_response(),
            Err(_) => self.bare_page().await,
        }
    }

    /// With no name and no menu, which would need the database.
    pub(super) async fn bare_page(self) -> Response {
        self.bare_page_of(Settings::default().hospital_name).await
    }

    async fn bare_page_of(self, hospital: String) -> Response {
        let frame = Frame { hospital, stylesheet: STYLE_URL.clone(), ..Frame::default() };
        match render::page(frame, FormState::default(), self.message()).await {
            Ok(page) => (self.status, page).into_response(),
            Err(_) => (self.status, self.advice).into_response(),
        }
    }

    fn message(&self) -> Message {
        let next = vec![Action::link("Go to the home page", "/").primary()];
        Message { title: self.title.to_owned(), paragraphs: vec![self.advice.clone()], next }
    }

    /// Gives a page to the failures that happen outside the guard.
    pub async fn last_resort(response: Response) -> Response {
        if response.status() != StatusCode::INTERNAL_SERVER_ERROR {
            return response;
        }
        Self::broken("the session could not be saved, or a handler panicked").bare_page().await
    }
}

/// Takes the place of the answer to a request whose body did not arrive in time.
pub async fn too_slow(answer: Response) -> Response {
    let advice = "Nothing was saved. Check your connection, go back, and send it again.";
    let failure = Failure::new(StatusCode::REQUEST_TIMEOUT, "That took too long to arrive", advice);
    let (mut head, _) = answer.into_parts();
    let (own, body) = match head.headers.remove(header::CONTENT_TYPE) {
        Some(kind) if kind.as_bytes().starts_with(b"text/html") => failure.bare_page().await,
        _ => (failure.status, failure.title).into_response(),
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
        match error {
            Error::Refused(decision) => {
                match words::refusal(&decision).filter(|refusal| !refusal.discreet) {
                    Some(refusal) => Self::new(
                        StatusCode::FORBIDDEN,
                        "That cannot be done",
                        format!("{}.", refusal.advice),
                    ),
                    None => Self::not_found(),
                }
            }
            Error::Invalid(problems) => Self::new(
                StatusCode::UNPROCESSABLE_ENTITY,
                "That cannot be done",
                format!("{problems}."),
            ),
            other => Self::broken(other),
        }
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
