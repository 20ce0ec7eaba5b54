//! FHIR R4, out.

use axum::Router;
use utoipa::openapi::OpenApi;

use super::Api;

pub fn router() -> Router<Api> {
    Router::new()
}

pub fn openapi() -> OpenApi {
    OpenApi::default()
}
