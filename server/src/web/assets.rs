//! The embedded static files, and the probes.

use std::sync::LazyLock;

use axum::{
    extract::State,
    http::{StatusCode, header},
    response::IntoResponse,
};

use super::Portal;
use crate::accounts::secrets;

const STYLE: &str = concat!(
    include_str!("../../../style/base.css"),
    include_str!("../../../style/layout.css"),
    include_str!("../../../style/components.css"),
    include_str!("../../../style/charts.css"),
    include_str!("../../../style/forms.css"),
    include_str!("../../../style/emergency.css"),
    include_str!("../../../style/pathways.css"),
    include_str!("../../../style/live.css"),
    include_str!("../../../style/print.css"),
);

/// Changes with the content, so that browsers can keep the file for long.
pub(super) static STYLE_URL: LazyLock<String> =
    LazyLock::new(|| format!("/style.css?v={}", &secrets::hash(STYLE)[..12]));

fn file(content_type: &'static str, content: &'static str) -> impl IntoResponse {
    (
        [(header::CONTENT_TYPE, content_type), (header::CACHE_CONTROL, "public, max-age=604800")],
        content,
    )
}

pub async fn stylesheet() -> impl IntoResponse {
    file("text/css; charset=utf-8", STYLE)
}

pub async fn favicon() -> impl IntoResponse {
    file("image/svg+xml", include_str!("../../../style/favicon.svg"))
}

pub async fn health() -> &'static str {
    "ok\n"
}

pub async fn ready(State(portal): State<Portal>) -> impl IntoResponse {
    match portal.hospital.db().ping().await {
        Ok(()) => (StatusCode::OK, "ready\n"),
        Err(_) => (StatusCode::SERVICE_UNAVAILABLE, "the database does not answer\n"),
    }
}
