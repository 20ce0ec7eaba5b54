//! Turning away those who ask for pages too fast, before anything is read from the database.

use std::sync::Arc;

use axum::{
    extract::{Request, State},
    http::{StatusCode, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use tower_sessions::{Session, cookie::Cookie, session::Id};

use super::{Failure, client, language::Asked};
use crate::{
    accounts::sessions,
    rates::{Credential, Limiter, RETRY_AFTER_SECONDS},
    web::Config,
};

/// Stands outside everything that uses the database, the session's layer too.
pub async fn keep(State(config): State<Arc<Config>>, request: Request, next: Next) -> Response {
    let Some(limiter) = request.extensions().get::<Limiter>().cloned() else {
        return next.run(request).await;
    };
    let headers = request.headers().get_all(header::COOKIE).into_iter();
    let cookies = headers.filter_map(|value| value.to_str().ok()).flat_map(Cookie::split_parse);
    let cookie = cookies.flatten().filter(|cookie| cookie.name() == config.session_cookie()).last();
    let credential = cookie.and_then(|cookie| cookie.value().parse().ok()).map(credential);
    if !limiter.admits(
        credential,
        client::of(request.extensions(), request.headers(), &config.trusted_proxies),
    ) {
        let failure = Failure::new(
            StatusCode::TOO_MANY_REQUESTS,
            ["failure-too-many", "failure-too-many-advice"],
        );
        let page = failure.bare_page(Asked::by(request.headers()).0.unwrap_or_default()).await;
        return ([(header::RETRY_AFTER, RETRY_AFTER_SECONDS)], page).into_response();
    }
    next.run(request).await
}

/// Gives a session that has worked an allowance of its own.
pub async fn recognise(session: Session, request: Request, next: Next) -> Response {
    let limiter = request.extensions().get::<Limiter>().cloned();
    let response = next.run(request).await;
    // Unless the page failed, it has loaded the session already.
    if let Some(limiter) = limiter
        && !response.status().is_server_error()
        && let Ok(Some(_)) = session.get_value(sessions::PERSON).await
        && let Some(id) = session.id()
    {
        limiter.recognise(credential(id));
    }
    response
}

fn credential(id: Id) -> Credential<'static> {
    Credential::Session(id.0)
}
