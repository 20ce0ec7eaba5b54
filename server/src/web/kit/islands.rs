//! The islands' files, and what a page tells its islands.

use std::sync::Arc;

use axum::{
    Extension,
    extract::{Path, Request},
    http::{HeaderMap, StatusCode, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use carecircle_app::{islands::UNATTENDED, models::Live};

use super::{Failure, Visit};
use crate::{accounts::secrets, live::Interest, notify::Inbox};

pub const STREAM: &str = "/live";
pub const FILES: &str = "/islands/{version}/{file}";

#[derive(Debug, Clone, Copy)]
pub struct IslandFile {
    pub name: &'static str,
    pub plain: &'static [u8],
    pub gzipped: &'static [u8],
}

#[cfg(islands)]
macro_rules! built {
    ($($name:literal),*) => {
        &[$(IslandFile {
            name: $name,
            plain: include_bytes!(concat!("../../../../islands/dist/", $name)),
            gzipped: include_bytes!(concat!("../../../../islands/dist/", $name, ".gz")),
        }),*]
    };
}

#[cfg(islands)]
const EMBEDDED: &[IslandFile] = built!["start.js", "islands.js", "islands_bg.wasm"];
#[cfg(not(islands))]
const EMBEDDED: &[IslandFile] = &[];

/// Pages have script only where the portal finds this among a request's extensions.
#[derive(Debug, Clone)]
pub struct Islands {
    files: &'static [IslandFile],
    /// Changes with the content, so that browsers can keep the files for good.
    version: Arc<str>,
}

impl Islands {
    /// `None` in a build that was made without them.
    pub fn embedded() -> Option<Self> {
        Some(Self::new(EMBEDDED)).filter(|islands| !islands.files.is_empty())
    }

    pub fn new(files: &'static [IslandFile]) -> Self {
        let hashes: String = files.iter().map(|file| secrets::hash(file.plain)).collect();
        Self { files, version: secrets::hash(hashes)[..12].into() }
    }
}

pub async fn file(
    islands: Option<Extension<Islands>>,
    Path((version, name)): Path<(String, String)>,
    headers: HeaderMap,
) -> Response {
    let current = islands.filter(|islands| *islands.version == version);
    let Some(file) = current.and_then(|it| it.files.iter().find(|file| file.name == name)) else {
        return StatusCode::NOT_FOUND.into_response();
    };
    let media_type = if name.ends_with(".wasm") { "application/wasm" } else { "text/javascript" };
    let head = [
        (header::CONTENT_TYPE, media_type),
        (header::CACHE_CONTROL, "public, max-age=31536000, immutable"),
        (header::VARY, "accept-encoding"),
    ];
    let accepted = headers.get(header::ACCEPT_ENCODING).and_then(|value| value.to_str().ok());
    if accepted.unwrap_or_default().split(',').any(|coding| coding.trim() == "gzip") {
        (head, [(header::CONTENT_ENCODING, "gzip")], file.gzipped).into_response()
    } else {
        (head, file.plain).into_response()
    }
}

/// Stands outside the session's layer, which deletes a cookie that it does not know. A page may ask
/// with its old cookie just as its browser is given a new one.
pub async fn leave_cookie_alone(request: Request, next: Next) -> Response {
    let is_islands =
        request.uri().path().starts_with(STREAM) || request.headers().contains_key(UNATTENDED);
    let mut response = next.run(request).await;
    if is_islands {
        response.headers_mut().remove(header::SET_COOKIE);
    }
    response
}

impl Visit {
    /// `None` for someone who is not wholly signed in.
    pub fn interest(&self, inbox: Option<Inbox>, board: bool) -> Option<Interest> {
        let person = self.person().filter(|_| !self.must_set_up_app())?;
        Some(Interest { session: self.session_key(), person, inbox, board })
    }

    /// Has the page follow the emergency board. Call it before reading the board, so that no
    /// change falls between the two.
    pub async fn follow_board(&mut self) -> Result<(), Failure> {
        if let Some(interest) = self.interest(None, true).filter(|_| self.islands.is_some()) {
            self.board_mark = self.watchers.look(&interest).await?.map(|reading| reading.board);
        }
        Ok(())
    }

    pub(super) fn live(&self) -> Option<Live> {
        let (islands, interest) = self.islands.as_ref().zip(self.interest(None, false))?;
        let inbox = self.inbox().map(Inbox::key).unwrap_or_default();
        let board = if self.board_mark.is_some() { "&board=1" } else { "" };
        Some(Live {
            script: format!("/islands/{}/start.js", islands.version),
            stream: format!("{STREAM}?for={}&inbox={inbox}{board}", interest.person),
            board: self.board_mark.clone().unwrap_or_default(),
            came_filled: self.form.was_typed(),
        })
    }
}
