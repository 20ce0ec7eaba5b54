//! A form that is sent twice, by a double click or the back button, is carried out once. The
//! second time leads where the first did.

use axum::{
    http::{StatusCode, header},
    response::{IntoResponse, Redirect, Response},
};
use tracing::Instrument;

use super::{Failure, Reply, Visit};
use crate::accounts::{
    secrets,
    submissions::{self, Seen},
};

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
        match submissions::claim_patiently(&hospital, &key).await? {
            Seen::Done(page) => return Ok(Redirect::to(&page).into_response()),
            Seen::Pending => return Err(Failure::unsure()),
            Seen::Never => {}
        }
        let response = answer.await;
        // The next page needs what was carried, and a dropped request saves nothing.
        if session.is_modified()
            && let Err(error) = session.save().await
        {
            tracing::error!("a session could not be saved: {error}");
        }
        let led_to = led_to(&response).map(str::to_owned);
        submissions::settle_surely(hospital, key, led_to).await;
        Ok(response)
    };
    tokio::spawn(work.in_current_span()).await.map_err(Failure::broken)?
}
