//! Rendering a page through Leptos, in one piece.

use std::sync::Arc;

use any_spawner::Executor;
use axum::{
    body::{Body, to_bytes},
    extract::Request,
    http::header,
    response::{Html, IntoResponse},
};
use carecircle_app::{
    Screen, document,
    models::{FormState, Frame},
};
use leptos::prelude::RenderHtml;

use super::{Failure, Reply, headers::WITH_ISLANDS};
use crate::web::{assets::STYLE_URL, words::Reader};

/// What every page has, whoever is signed in.
pub fn frame(hospital: String, reader: Reader) -> Frame {
    Frame {
        hospital,
        stylesheet: STYLE_URL.clone(),
        acting_for: reader.acting_for.clone(),
        language: reader.language.tag(),
        wording: Some(Arc::new(reader)),
        ..Frame::default()
    }
}

pub async fn page(frame: Frame, form: FormState, screen: impl Screen) -> Reply {
    let language = [(header::CONTENT_LANGUAGE, frame.language)];
    let policy = frame.live.as_ref().map(|_| [(header::CONTENT_SECURITY_POLICY, WITH_ISLANDS)]);
    // Fails only where it has been done before.
    _ = Executor::init_tokio();
    // Leptos's own stream builders append an inline script, which the CSP would block. Pages
    // have their data already, so there is nothing for it to carry.
    let response = leptos_axum::handle_response_inner(
        || {},
        move || document(frame, form, screen),
        Request::new(Body::empty()),
        |page, _data, _| Box::pin(async move { Box::pin(page.to_html_stream_in_order()) as _ }),
    );
    // Leptos cleans up when its stream ends, so it is read to the end whatever the client does.
    let whole = tokio::spawn(async move { to_bytes(response.await.into_body(), usize::MAX).await });
    let html = whole.await.map_err(Failure::broken)?.map_err(Failure::broken)?;
    Ok((language, policy, Html(html)).into_response())
}
