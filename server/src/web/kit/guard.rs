//! What happens around every page: finding out who is there, reading the form, and turning
//! failures into pages.

use std::{sync::Arc, time::Duration};

use axum::{
    body::{Body, to_bytes},
    extract::{Request, State},
    http::{Method, StatusCode, header, request::Parts},
    middleware::Next,
    response::{IntoResponse, Redirect, Response},
};
use carecircle_app::{islands::UNATTENDED, models::Fields};
use tokio::time::{Instant, sleep_until};
use tower_sessions::Session;

use super::{
    Failure, Form, Reply, Visit,
    assurance::{CONFIRM, SET_UP_APP},
    client,
    language::Asked,
    once, upload,
};
use crate::{
    access::Error,
    accounts::{account, devices, proof::Proof, sessions},
    domain::Settings,
    language::Language,
    web::Portal,
};

/// Room for the longest text that a field takes, in any script, once it is percent-encoded.
pub(super) const LARGEST_FORM: usize = 1024 * 1024;
pub(super) const MOST_FIELDS: usize = 500;
/// At least. Refusing something hidden is more work than finding nothing, which must not show.
const NOT_FOUND_TAKES: Duration = Duration::from_millis(10);

#[derive(Debug, Clone, Copy)]
pub struct Door {
    /// Whether it lets in those who are not signed in.
    pub open: bool,
    /// Whether there is a page at this address to come back to.
    pub has_page: bool,
    /// Whether its requests come from a page, and not from a person.
    pub unattended: bool,
}

pub async fn guard(
    State((portal, door)): State<(Portal, Door)>,
    session: Session,
    request: Request,
    next: Next,
) -> Response {
    let ((parts, body), began) = (request.into_parts(), Instant::now());
    let user_agent = parts.headers.get(header::USER_AGENT).and_then(|value| value.to_str().ok());
    let here = parts.uri.path_and_query().filter(|_| door.has_page);
    let mut visit = Visit {
        address: client::of(&parts.extensions, &parts.headers, &portal.config.trusted_proxies),
        hospital: portal.hospital,
        config: portal.config,
        session,
        account: None,
        proof: Proof::default(),
        provider: parts.extensions.get().cloned(),
        device: devices::describe(user_agent.unwrap_or_default()),
        settings: Settings::default(),
        path: parts.uri.path().to_owned(),
        here: here.map_or("/", |here| here.as_str()).to_owned(),
        asked: Asked::by(&parts.headers),
        language: Language::default(),
        form: Form::default(),
        unattended: door.unattended || parts.headers.contains_key(UNATTENDED),
        islands: parts.extensions.get().cloned(),
        watchers: portal.watchers,
        board_mark: None,
    };
    // For a failure that comes before it is known who is there.
    visit.settle_language();
    let failure = match admit(&mut visit, door, parts, body, next).await {
        Ok(response) => match Failure::within(&response) {
            Some(failure) => failure,
            None => return response,
        },
        Err(failure) => failure,
    };
    visit.form = Form::default();
    let page = failure.page(&visit).await;
    if page.status() == StatusCode::NOT_FOUND {
        sleep_until(began + NOT_FOUND_TAKES).await;
    }
    page
}

async fn admit(visit: &mut Visit, door: Door, mut parts: Parts, body: Body, next: Next) -> Reply {
    if let Some(seen) = visit.recall(sessions::SEEN).await?.filter(|_| !visit.unattended) {
        sessions::note_activity(&visit.hospital, &visit.session_key(), seen)
            .await
            .map_err(Error::from)?;
    }
    if let Some(person) = visit.recall(sessions::PERSON).await? {
        visit.account = account::load(&visit.hospital, person).await?.map(Arc::new);
        visit.proof = visit.recall(sessions::PROOF).await?.unwrap_or_default();
    }
    visit.settle_language();
    visit.settings = match &visit.account {
        Some(account) => account.settings.clone(),
        None => visit.hospital.settings().await?,
    };
    let posted = parts.method == Method::POST;
    visit.form = if posted && visit.account.is_some() && upload::is_upload(&parts) {
        upload::read(&parts, body).await?
    } else if posted {
        let body = to_bytes(body, LARGEST_FORM).await.map_err(|_| Failure::too_large())?;
        Form::posted(fields(&body)?)
    } else {
        let query = fields(parts.uri.query().unwrap_or_default().as_bytes())?;
        Form::given(visit.with_carried(query).await?)
    };
    visit.form.language = visit.language;
    if visit.account.is_none() && !door.open {
        return ask_to_sign_in(visit, door, &parts).await;
    }

    if visit.must_set_up_app() && !door.open && ![SET_UP_APP, CONFIRM].contains(&&*visit.path) {
        return visit.go(SET_UP_APP);
    }

    parts.extensions.insert(visit.clone());
    let answer = next.run(Request::from_parts(parts, Body::empty()));
    if posted && !door.open { once::only_once(visit, answer).await } else { Ok(answer.await) }
}

fn fields(encoded: &[u8]) -> Result<Fields, Failure> {
    let fields: Fields = serde_html_form::from_bytes(encoded).map_err(|_| Failure::not_found())?;
    if fields.len() > MOST_FIELDS { Err(Failure::too_large()) } else { Ok(fields) }
}

/// A form that arrives after its session has ended travels with the sign-in page, so that a
/// long note is not lost to the idle time-out.
async fn ask_to_sign_in(visit: &mut Visit, door: Door, parts: &Parts) -> Reply {
    let own_page = parts.headers.get("sec-fetch-site").is_none_or(|site| site == "same-origin");
    if parts.method != Method::POST || !door.has_page || !own_page {
        let query = serde_html_form::to_string([("next", &visit.here)]).unwrap_or_default();
        return Ok(Redirect::to(&format!("/sign-in?{query}")).into_response());
    }
    let mut held = visit.form.fields().clone();
    held.retain(|(name, _)| !name.contains("password") && name != "once");
    let held = serde_json::to_string(&held).unwrap_or_default();
    let next = std::mem::replace(&mut visit.path, "/sign-in".to_owned());
    visit.form = Form::given(vec![("next".to_owned(), next), ("held".to_owned(), held)]);
    let page = visit.show(visit.sign_in_page()).await?;
    Ok((StatusCode::FORBIDDEN, page).into_response())
}
