//! The OpenID AuthZEN Authorization API 1.0.

mod evaluation;
mod model;
mod search;

use axum::{
    Router,
    extract::State,
    routing::{get, post},
};
use serde::Serialize;
use utoipa::{OpenApi, ToSchema};

use super::{Api, body::Json};

const EVALUATION: &str = "/access/v1/evaluation";
const EVALUATIONS: &str = "/access/v1/evaluations";
const SEARCH_SUBJECT: &str = "/access/v1/search/subject";
const SEARCH_RESOURCE: &str = "/access/v1/search/resource";
const SEARCH_ACTION: &str = "/access/v1/search/action";
const METADATA: &str = "/.well-known/authzen-configuration";

pub fn router() -> Router<Api> {
    Router::new()
        .route(EVALUATION, post(evaluation::evaluation))
        .route(EVALUATIONS, post(evaluation::evaluations))
        .route(SEARCH_SUBJECT, post(search::search_subject))
        .route(SEARCH_RESOURCE, post(search::search_resource))
        .route(SEARCH_ACTION, post(search::search_action))
        .route(METADATA, get(authzen_configuration))
}

#[derive(OpenApi)]
#[openapi(paths(
    evaluation::evaluation,
    evaluation::evaluations,
    search::search_subject,
    search::search_resource,
    search::search_action,
    authzen_configuration,
))]
pub struct Document;

#[derive(Serialize, ToSchema)]
struct Metadata {
    policy_decision_point: String,
    access_evaluation_endpoint: String,
    access_evaluations_endpoint: String,
    search_subject_endpoint: String,
    search_resource_endpoint: String,
    search_action_endpoint: String,
}

/// Where the endpoints are.
#[utoipa::path(get, path = METADATA, tag = "AuthZEN",
    responses((status = 200, description = "The endpoints", body = Metadata)))]
async fn authzen_configuration(State(api): State<Api>) -> Json<Metadata> {
    let url = |path: &str| format!("{}{path}", api.public_url());
    Json(Metadata {
        policy_decision_point: url(""),
        access_evaluation_endpoint: url(EVALUATION),
        access_evaluations_endpoint: url(EVALUATIONS),
        search_subject_endpoint: url(SEARCH_SUBJECT),
        search_resource_endpoint: url(SEARCH_RESOURCE),
        search_action_endpoint: url(SEARCH_ACTION),
    })
}
