//! Why a call got no answer.

use axum::{
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
};

use crate::{access::Error, rates::RETRY_AFTER_SECONDS};

/// As a response it is plain text. An API with an error format of its own wraps it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Failure {
    pub status: StatusCode,
    pub message: String,
}

impl Failure {
    pub fn new(status: StatusCode, message: impl Into<String>) -> Self {
        Self { status, message: message.into() }
    }

    pub fn bad_request(message: impl Into<String>) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    /// The challenge of RFC 6750, where the token was at fault, or how long to wait.
    pub fn headers(&self) -> HeaderMap {
        let challenge = match self.status {
            StatusCode::UNAUTHORIZED => r#"Bearer realm="CareCircle""#,
            StatusCode::FORBIDDEN => r#"Bearer realm="CareCircle", error="insufficient_scope""#,
            StatusCode::TOO_MANY_REQUESTS => {
                return HeaderMap::from_iter([(header::RETRY_AFTER, RETRY_AFTER_SECONDS.into())]);
            }
            _ => return HeaderMap::new(),
        };
        HeaderMap::from_iter([(header::WWW_AUTHENTICATE, HeaderValue::from_static(challenge))])
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Invalid(problems) => Self::bad_request(problems.to_string()),
            Error::Refused(_) => Self::new(StatusCode::NOT_FOUND, "Not found"),
            Error::Database(_) | Error::Policy(_) | Error::Internal(_) => {
                tracing::error!("{error}");
                Self::new(StatusCode::INTERNAL_SERVER_ERROR, "The server failed. Try again")
            }
        }
    }
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        (self.status, self.headers(), self.message).into_response()
    }
}
