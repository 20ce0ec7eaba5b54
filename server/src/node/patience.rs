//! Giving up on a request whose body stalls or trickles.

use std::{
    io,
    pin::Pin,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    task::{Context, Poll, ready},
    time::Duration,
};

use axum::{
    body::{Body, Bytes, HttpBody},
    extract::{Request, State},
    middleware::Next,
    response::Response,
};
use hyper::body::{Frame, SizeHint};
use tokio::time::{Instant, Sleep, sleep};

use crate::web;

/// A body must average 500 bytes a second, which the worst mobile connection manages.
const EARNED_BY_A_BYTE: Duration = Duration::from_millis(2);

pub async fn limit(State(patience): State<Duration>, request: Request, next: Next) -> Response {
    if request.body().is_end_stream() {
        return next.run(request).await;
    }
    let gave_up = Arc::new(AtomicBool::new(false));
    let watch =
        |body| Body::new(Watched { body, patience, deadline: None, gave_up: gave_up.clone() });
    let response = next.run(request.map(watch)).await;
    // A handler knows only that the body could not be read.
    if gave_up.load(Ordering::Relaxed) { web::too_slow(response).await } else { response }
}

/// Each byte puts the deadline off a little, but never beyond `patience` from now.
struct Watched {
    body: Body,
    patience: Duration,
    /// Set at the first read, so that our own delays are not held against the client.
    deadline: Option<Pin<Box<Sleep>>>,
    gave_up: Arc<AtomicBool>,
}

impl HttpBody for Watched {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, axum::Error>>> {
        let Self { body, patience, deadline, gave_up } = self.get_mut();
        let deadline = deadline.get_or_insert_with(|| Box::pin(sleep(*patience)));
        let Poll::Ready(frame) = Pin::new(body).poll_frame(context) else {
            ready!(deadline.as_mut().poll(context));
            gave_up.store(true, Ordering::Relaxed);
            return Poll::Ready(Some(Err(axum::Error::new(io::Error::from(
                io::ErrorKind::TimedOut,
            )))));
        };
        if let Some(data) = frame.iter().flatten().find_map(Frame::data_ref) {
            let earned = EARNED_BY_A_BYTE * u32::try_from(data.len()).unwrap_or(u32::MAX);
            let later = (deadline.deadline() + earned).min(Instant::now() + *patience);
            deadline.as_mut().reset(later);
        }
        Poll::Ready(frame)
    }

    fn is_end_stream(&self) -> bool {
        self.body.is_end_stream()
    }

    fn size_hint(&self) -> SizeHint {
        self.body.size_hint()
    }
}
