//! A form that is sent twice, by a double click or the back button, is carried out once. The
//! second time leads where the first did.

use std::time::Duration;

use axum::{
    http::{StatusCode, header},
    response::{IntoResponse, Redirect, Response},
};
use tracing::Instrument;

use super::{Failure, Reply, Visit};
use crate::{
    access::Hospital,
    accounts::{
        secrets,
        submissions::{self, Seen},
    },
};

const LOOK_AGAIN: Duration = Duration::from_millis(100);
const LOOKS: u32 = 100;
const SETTLE_AGAIN: Duration = Duration::from_secs(2);
const SETTLINGS: u32 = 1800;

#[derive(Clone)]
struct Afterwards(String);

/// For a form that is carried out and answered with a page, because a redirect would have to keep
/// a secret. Sent again, it leads to `afterwards`.
pub fn shown_once(mut page: Response, afterwards: String) -> Response {
    page.extensions_mut().insert(Afterwards(afterwards));
    page
}

/// Where a form leads from now on, if `response` says that it was carried out.
fn led_to(response: &Response) -> Option<&str> {
    match response.extensions().get() {
        Some(Afterwards(page)) => Some(page),
        None if response.status() == StatusCode::SEE_OTHER => {
            response.headers().get(header::LOCATION)?.to_str().ok()
        }
        None => None,
    }
}

pub async fn only_once(
    visit: &Visit,
    answer: impl Future<Output = Response> + Send + 'static,
) -> Reply {
    if visit.form.text("once").is_empty() {
        return Ok(answer.await);
    }
    // The fields are part of the key, so a form that was edited and sent again is a new one.
    let file = visit.form.upload.as_ref().map(|upload| secrets::hash(&upload.bytes));
    let key =
        secrets::hash(format!("{:?}", (visit.person(), &visit.path, visit.form.fields(), file)));
    let (hospital, session) = (visit.hospital.clone(), visit.session.clone());
    // In a task of its own, because a second click makes the browser drop the first request.
    let work = async move {
        for _ in 0..LOOKS {
            match submissions::claim(&hospital, &key).await? {
                Seen::Done(page) => return Ok(Redirect::to(&page).into_response()),
                Seen::Pending => tokio::time::sleep(LOOK_AGAIN).await,
                Seen::Never => {
                    let response = answer.await;
                    // The next page needs what was carried, and a dropped request saves nothing.
                    if session.is_modified()
                        && let Err(error) = session.save().await
                    {
                        tracing::error!("a session could not be saved: {error}");
                    }
                    let led_to = led_to(&response);
                    if let Err(error) = submissions::settle(&hospital, &key, led_to).await {
                        tracing::error!("a form's outcome could not be noted: {error}");
                        tokio::spawn(settle_later(hospital, key, led_to.map(str::to_owned)));
                    }
                    return Ok(response);
                }
            }
        }
        Err(Failure::unsure())
    };
    tokio::spawn(work.in_current_span()).await.map_err(Failure::broken)?
}

/// A form that failed along with the database can then be sent again once that is back.
async fn settle_later(hospital: Hospital, key: String, led_to: Option<String>) {
    for _ in 0..SETTLINGS {
        tokio::time::sleep(SETTLE_AGAIN).await;
        if submissions::settle(&hospital, &key, led_to.as_deref()).await.is_ok() {
            return;
        }
    }
}
