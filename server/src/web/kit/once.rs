//! A form that is sent twice, by a double click or the back button, is carried out once. The
//! second time leads where the first did.

use std::time::Duration;

use axum::{
    http::{StatusCode, header},
    response::{IntoResponse, Redirect, Response},
};

use super::{Failure, Reply, Visit};
use crate::accounts::{
    secrets,
    submissions::{self, Seen},
};

const LOOK_AGAIN: Duration = Duration::from_millis(100);
const LOOKS: u32 = 100;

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
    let work = tokio::spawn(async move {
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
                    }
                    return Ok(response);
                }
            }
        }
        Err(Failure::unsure())
    });
    work.await.map_err(Failure::broken)?
}
