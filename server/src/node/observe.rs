//! Counting and logging each request, by its route's pattern. Its address can hold an identifier
//! or a secret, and nothing that a client chose goes into a label or a line.

use std::{sync::Arc, time::Instant};

use axum::{
    extract::{MatchedPath, Request, State},
    middleware::Next,
    response::Response,
};
use tracing::Instrument;

use super::metrics::Metrics;

const METHODS: [&str; 7] = ["GET", "POST", "HEAD", "PUT", "PATCH", "DELETE", "OPTIONS"];

pub async fn request(
    State(metrics): State<Arc<Metrics>>,
    request: Request,
    next: Next,
) -> Response {
    let method = METHODS.into_iter().find(|known| request.method() == known).unwrap_or("other");
    let pattern = request.extensions().get::<MatchedPath>().cloned();
    let route = pattern.as_ref().map_or("unknown", MatchedPath::as_str);

    let (began, _under_way) = (Instant::now(), metrics.begin_request());
    // At the highest level, so that an error says which route it came from.
    let response =
        next.run(request).instrument(tracing::error_span!("request", method, route)).await;
    let (status, took) = (response.status().as_u16(), began.elapsed());
    metrics.count_request(method, route, status, took);
    tracing::info!(method, route, status, seconds = took.as_secs_f64(), "answered");
    response
}
