//! Turning away those who ask for pages too fast, before anything is read from the database.

use std::sync::Arc;

use axum::{
    extract::{Request, State},
    http::{StatusCode, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use tower_sessions::Session;

use super::{Failure, client, language::Asked};
use crate::{
    accounts::sessions,
    rates::{Credential, Limiter, RETRY_AFTER_SECONDS},
    web::Config,
};

pub async fn keep(
    State(config): State<Arc<Config>>,
    session: Session,
    request: Request,
    next: Next,
) -> Response {
    let Some(limiter) = request.extensions().get::<Limiter>().cloned() else {
        return next.run(request).await;
    };
    let credential = || session.id().map(|id| Credential::Session(id.0));
    if !limiter.admits(credential(), client::of(&request, &config.trusted_proxies)) {
        let failure = Failure::new(
            StatusCode::TOO_MANY_REQUESTS,
            ["failure-too-many", "failure-too-many-advice"],
        );
        let page = failure.bare_page(Asked::by(request.headers()).0.unwrap_or_default()).await;
        return ([(header::RETRY_AFTER, RETRY_AFTER_SECONDS)], page).into_response();
    }
    let response = next.run(request).await;
    // Unless the page failed, it has loaded the session already.
    if !response.status().is_server_error()
        && let Ok(Some(_)) = session.get_value(sessions::PERSON).await
        && let Some(credential) = credential()
    {
        limiter.recognise(credential);
    }
    response
}
