//! The HTTP APIs for other systems. They take a bearer token, and know nothing of sessions.

mod bearer;
mod failure;
mod fhir;

use std::sync::Arc;

use axum::Router;
use utoipa::openapi::{Info, OpenApi, Paths};

pub use self::{
    bearer::{Bearer, scope},
    failure::Failure,
};
use crate::{access::Hospital, web::Config};

/// What every handler can have as its state.
#[derive(Debug, Clone)]
pub struct Api {
    hospital: Hospital,
    config: Arc<Config>,
}

impl Api {
    /// The portal's address as its users know it, with no slash at the end.
    fn public_url(&self) -> &str {
        &self.config.public_url
    }
}

pub fn router<S>(hospital: Hospital, config: Arc<Config>) -> Router<S> {
    Router::new().merge(fhir::router()).with_state(Api { hospital, config })
}

/// Operations that need a token name the security scheme `token`.
pub fn openapi() -> OpenApi {
    OpenApi::new(Info::new("CareCircle", env!("CARGO_PKG_VERSION")), Paths::new())
        .merge_from(fhir::openapi())
}
