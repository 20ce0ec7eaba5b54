//! Answers as FHIR has them: a resource, or an `OperationOutcome` for every error.

use axum::{
    http::{StatusCode, header},
    response::{IntoResponse, Response},
};
use serde_json::{Value, json};

use crate::{access::Error, api::Failure, domain::one_line, fhir::export::MEDIA_TYPE};

pub struct Resource(pub Value);

impl IntoResponse for Resource {
    fn into_response(self) -> Response {
        ([(header::CONTENT_TYPE, MEDIA_TYPE)], self.0.to_string()).into_response()
    }
}

pub struct OperationOutcome(Failure);

impl From<Failure> for OperationOutcome {
    fn from(failure: Failure) -> Self {
        Self(failure)
    }
}

impl From<Error> for OperationOutcome {
    fn from(error: Error) -> Self {
        Self(error.into())
    }
}

impl IntoResponse for OperationOutcome {
    fn into_response(self) -> Response {
        let Self(failure) = self;
        let code = match failure.status {
            StatusCode::BAD_REQUEST => "invalid",
            StatusCode::UNAUTHORIZED => "login",
            StatusCode::FORBIDDEN => "forbidden",
            StatusCode::NOT_FOUND => "not-found",
            StatusCode::METHOD_NOT_ALLOWED => "not-supported",
            StatusCode::PAYLOAD_TOO_LARGE => "too-long",
            StatusCode::TOO_MANY_REQUESTS => "throttled",
            _ => "exception",
        };
        let outcome = json!({
            "resourceType": "OperationOutcome",
            "issue": [{"severity": "error", "code": code, "diagnostics": one_line(&failure.message)}],
        });
        (failure.status, failure.headers(), Resource(outcome)).into_response()
    }
}
