//! What every handler stands on: the visit, its form, and the ways to answer it.

pub mod assurance;
mod carried;
pub mod client;
mod download;
mod failure;
mod finder;
mod form;
pub mod guard;
pub mod headers;
pub mod islands;
pub mod language;
mod menu;
mod once;
pub mod pace;
mod paging;
mod render;
pub mod replay;
mod session;
pub mod tour;
mod upload;
mod visit;

pub use carried::carry;
pub use download::{attachment, spreadsheet, spreadsheet_rows};
pub use failure::{Failure, Reply, too_slow};
pub use form::Form;
pub use once::shown_once;
pub use visit::Visit;

/// What every handler module needs.
pub mod prelude {
    pub use axum::extract::Path;
    pub use carecircle_app::{
        models::{Action, Bundle, Choice, Fact, Icon, Passage, Row, Tag, Tone},
        pages,
    };

    pub use super::{Failure, Form, Reply, Visit};
    pub(crate) use crate::language::{fill, phrase};
    pub use crate::{domain::*, language::Language, web::words::*};
}
