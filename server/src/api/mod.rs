//! The HTTP APIs for other systems. They take a bearer token, and know nothing of sessions.

mod authzen;
mod bearer;
mod body;
mod failure;
mod fhir;
mod pace;
mod xacml;

use std::sync::Arc;

use axum::{
    Router,
    extract::Request,
    middleware::{self, Next},
    response::Response,
    routing::get,
};
use tower_http::catch_panic::CatchPanicLayer;
use utoipa::{
    OpenApi as _,
    openapi::{
        OpenApi,
        security::{Http, HttpAuthScheme, SecurityScheme},
    },
};

use self::body::Json;
pub use self::{
    bearer::{Bearer, scope},
    failure::Failure,
};
use crate::{access::Hospital, tokens::Checker, web::Config};

const OPENAPI: &str = "/openapi.json";
const REQUEST_ID: &str = "x-request-id";

/// What every handler can have as its state.
#[derive(Debug, Clone)]
pub struct Api {
    hospital: Hospital,
    config: Arc<Config>,
    tokens: Checker,
}

impl Api {
    /// The portal's address as its users know it, with no slash at the end.
    fn public_url(&self) -> &str {
        &self.config.public_url
    }
}

pub fn router<S>(hospital: Hospital, config: Arc<Config>) -> Router<S> {
    Router::new()
        .route(OPENAPI, get(openapi_document))
        .merge(authzen::router())
        .merge(xacml::router())
        .merge(fhir::router())
        .route_layer(CatchPanicLayer::new())
        .route_layer(middleware::from_fn_with_state(config.clone(), pace::keep))
        .route_layer(middleware::from_fn(echo_request_id))
        .with_state(Api { hospital, config, tokens: Checker::default() })
}

async fn echo_request_id(request: Request, next: Next) -> Response {
    let id = request.headers().get(REQUEST_ID).cloned();
    let mut response = next.run(request).await;
    if let Some(id) = id {
        response.headers_mut().insert(REQUEST_ID, id);
    }
    response
}

#[derive(utoipa::OpenApi)]
#[openapi(info(title = "CareCircle"), paths(openapi_document))]
struct Document;

/// Operations that need a token name the security scheme `token`.
pub fn openapi() -> OpenApi {
    let mut document = Document::openapi()
        .merge_from(authzen::Document::openapi())
        .merge_from(xacml::Document::openapi())
        .merge_from(fhir::openapi());
    let too_fast = utoipa::openapi::Response::new("Too many requests; see `Retry-After`");
    for path in document.paths.paths.values_mut() {
        for operation in [&mut path.get, &mut path.post].into_iter().flatten() {
            operation.responses.responses.insert("429".to_owned(), too_fast.clone().into());
        }
    }
    let bearer = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    document.components.get_or_insert_default().add_security_scheme("token", bearer);
    document
}

/// This document.
#[utoipa::path(get, path = OPENAPI, tag = "OpenAPI",
    responses((status = 200, description = "The OpenAPI document", content_type = "application/json")))]
async fn openapi_document() -> Json<OpenApi> {
    Json(openapi())
}
