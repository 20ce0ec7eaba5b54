//! Turning away systems that call too fast, before anything is read from the database.

use std::sync::Arc;

use axum::{
    extract::{Request, State},
    http::StatusCode,
    middleware::Next,
    response::{IntoResponse, Response},
};

use super::{Failure, bearer, fhir::OperationOutcome};
use crate::{
    rates::{Credential, Limiter},
    web::{Config, client_of},
};

pub async fn keep(State(config): State<Arc<Config>>, request: Request, next: Next) -> Response {
    let token = bearer::secret(request.headers()).map(Credential::Token);
    let admits = |limiter: &Limiter| {
        limiter.admits(
            token,
            client_of(request.extensions(), request.headers(), &config.trusted_proxies),
        )
    };
    if request.extensions().get().is_none_or(admits) {
        return next.run(request).await;
    }
    let advice = "Too many requests. Wait as long as `Retry-After` says, and send fewer";
    let failure = Failure::new(StatusCode::TOO_MANY_REQUESTS, advice);
    if request.uri().path().starts_with("/fhir") {
        OperationOutcome::from(failure).into_response()
    } else {
        failure.into_response()
    }
}
