//! The server-sent events that islands listen to, and "Stay signed in".

use std::convert::Infallible;

use axum::{
    Extension,
    extract::State,
    http::StatusCode,
    response::{
        IntoResponse, Response,
        sse::{Event, Sse},
    },
};
use carecircle_app::islands::{Pulse, STAY};
use futures_util::{Stream, StreamExt, stream};

use super::{
    Portal,
    kit::{islands::STREAM, prelude::*},
    routes::{Audience, Route, button, page},
};
use crate::{
    jobs::Stop,
    live::{Reading, Watch},
    notify::Inbox,
};

/// A pulse goes out after this many beats even if nothing has changed, so that the page can tell
/// a quiet line from a dead one.
const LONGEST_QUIET: usize = 15;

pub fn routes() -> [Route; 2] {
    // The guard has noted the activity by the time that a handler runs.
    [page(STREAM, events).open_to(Audience::Anyone).unattended(), button(STAY, async || ())]
}

/// A page names its person, so that it ends when someone else signs in at the same browser.
async fn events(State(portal): State<Portal>, stop: Option<Extension<Stop>>, v: Visit) -> Reply {
    let inbox = match v.form.text("inbox") {
        "staff" => Some(Inbox::Staff),
        _ => v.form.get("inbox").map(Inbox::Patient),
    };
    let interest = v.interest(inbox, v.form.has("board"));
    let Some(interest) = interest.filter(|it| v.form.get("for") == Some(it.person)) else {
        return Ok(respond(stream::iter([None])));
    };
    let Some(first) = portal.watchers.look(&interest).await? else {
        return Ok(respond(stream::iter([None])));
    };
    let watch = portal.watchers.join(interest).ok_or_else(|| {
        Failure::new(StatusCode::TOO_MANY_REQUESTS, ["failure-too-many", "failure-too-many-advice"])
    })?;
    let later = stream::unfold((watch, first.clone()), async |(watch, last)| {
        let reading = news(&watch, &last).await?;
        Some((reading.clone(), (watch, reading)))
    });
    let hospital = v.hospital;
    let pulses = stream::iter([first]).chain(later).map(move |it| Some(pulse(it, hospital.now())));
    let stop = stop.map(|Extension(stop)| stop).unwrap_or_default();
    Ok(respond(
        pulses.take_until(async move { stop.unless_come(std::future::pending::<()>()).await }),
    ))
}

/// `None` where the database fails or the session is over. Either way the page asks again, since
/// its browser may have been given a new cookie.
async fn news(watch: &Watch, last: &Reading) -> Option<Reading> {
    for _ in 0..LONGEST_QUIET {
        let reading = watch.next().await.ok()??;
        if reading != *last {
            return Some(reading);
        }
    }
    Some(last.clone())
}

fn pulse(Reading { term, unread, board }: Reading, now: Moment) -> Pulse {
    let seconds_left = i32::try_from(term.ends().since(now).as_secs()).unwrap_or_default();
    Pulse { unread, board, seconds_left, renewable: term.is_renewable() }
}

fn respond(pulses: impl Stream<Item = Option<Pulse>> + Send + 'static) -> Response {
    let event = |pulse| Event::default().data(serde_json::json!(pulse).to_string());
    let events = Sse::new(pulses.map(event).map(Ok::<_, Infallible>));
    // The first is for nginx, which would otherwise hold events back until its buffer is full.
    ([("x-accel-buffering", "no"), ("cache-control", "no-store")], events).into_response()
}
