//! A double click on a form that gives its sender a new cookie. The browser drops the first
//! answer and sends the form again with the old cookie, which by then is worth nothing. So for a
//! few seconds the very same request gets the very same answer.
//!
//! The answer waits in the database, for any node, sealed with a key made from the request.

use axum::{
    body::{Body, to_bytes},
    extract::{Request, State},
    http::{Method, header},
    middleware::Next,
    response::Response,
};
use jiff::SignedDuration;
use serde::{Deserialize, Serialize};
use tracing::Instrument;

use super::{Failure, guard::LARGEST_FORM, language::Asked};
use crate::{
    access::{Error, Hospital, Result},
    accounts::{
        secrets,
        submissions::{self, Seen},
    },
    domain::Moment,
};

/// The first segments of the paths whose forms begin or renew a session.
const RENEWING: [&str; 6] = ["demo", "sign-in", "invitation", "code", "confirm", "account"];
const KEPT_FOR: SignedDuration = SignedDuration::from_secs(10);

#[derive(Serialize, Deserialize)]
struct Answer {
    at: Moment,
    status: u16,
    headers: Vec<(String, String)>,
    body: String,
}

pub async fn on_double_click(
    State(hospital): State<Hospital>,
    request: Request,
    next: Next,
) -> Response {
    let segment = request.uri().path().split('/').nth(1).unwrap_or_default();
    if request.method() != Method::POST || !RENEWING.contains(&segment) {
        return next.run(request).await;
    }
    let (parts, body) = request.into_parts();
    let language = Asked::by(&parts.headers).0.unwrap_or_default();
    let Ok(body) = to_bytes(body, LARGEST_FORM).await else {
        return Failure::too_large().bare_page(language).await;
    };
    // The page's random `once` is what makes the key impossible to guess.
    let from_a_page = body.starts_with(b"once=");
    let key = format!(
        "{:?}",
        (parts.headers.get(header::COOKIE).map(|c| c.as_bytes()), &parts.uri, &body)
    );
    let answer = next.run(Request::from_parts(parts, body.into()));
    if !from_a_page {
        return answer.await;
    }
    // In a task of its own, which outlives the dropped request.
    let work = tokio::spawn(answer_once(hospital, key, answer).in_current_span());
    match work.await.map_err(Error::internal).flatten() {
        Ok(response) => response,
        Err(error) => Failure::from(error).bare_page(language).await,
    }
}

async fn answer_once(
    hospital: Hospital,
    key: String,
    answer: impl Future<Output = Response>,
) -> Result<Response> {
    let name = secrets::hash(&key);
    let earlier = match submissions::claim_patiently(&hospital, &name).await? {
        Seen::Done(sealed) => recall(&key, &sealed, hospital.now()),
        Seen::Pending => None,
        Seen::Never => {
            let (response, sealed) = keep(&key, answer.await, hospital.now()).await?;
            submissions::settle_surely(hospital, name, sealed).await;
            return Ok(response);
        }
    };
    match earlier {
        Some(response) => Ok(response),
        None => Ok(answer.await),
    }
}

/// The response again, and a sealed copy if it sets a cookie.
async fn keep(key: &str, response: Response, at: Moment) -> Result<(Response, Option<String>)> {
    if !response.headers().contains_key(header::SET_COOKIE) || response.status().is_client_error() {
        return Ok((response, None));
    }
    let (head, body) = response.into_parts();
    let body = to_bytes(body, usize::MAX).await.map_err(Error::internal)?;
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let headers =
        head.headers.iter().map(|(name, value)| (name.to_string(), text(value.as_bytes())));
    let copy =
        Answer { at, status: head.status.as_u16(), headers: headers.collect(), body: text(&body) };
    let sealed = secrets::seal(key, serde_json::to_vec(&copy).map_err(Error::internal)?)?;
    Ok((Response::from_parts(head, body.into()), Some(sealed)))
}

fn recall(key: &str, sealed: &str, now: Moment) -> Option<Response> {
    let Answer { at, status, headers, body } =
        serde_json::from_slice(&secrets::unseal(key, sealed)?).ok()?;
    let head = Response::builder().status(status);
    let head = headers.into_iter().fold(head, |head, (name, value)| head.header(name, value));
    head.body(Body::from(body)).ok().filter(|_| now.since(at) < KEPT_FOR)
}
