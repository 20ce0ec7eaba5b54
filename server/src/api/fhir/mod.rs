//! FHIR R4, out: read and search for every type in the catalogue.

mod description;
mod outcome;

use axum::{
    Router,
    body::{Body, to_bytes},
    extract::{Path, RawQuery, State, rejection::PathRejection},
    http::StatusCode,
    routing::{any, get, post},
};
pub use description::openapi;

pub(super) use self::outcome::OperationOutcome;
use self::outcome::Resource;
use super::{Api, Bearer, Failure, scope};
use crate::fhir::export::{self, Reader, ResourceType};

/// In bytes, whether they come in the address or in the body.
const LONGEST_PARAMETERS: usize = 8_192;

type Token = Result<Bearer<scope::Fhir>, Failure>;
type Answer = Result<Resource, OperationOutcome>;

pub fn router() -> Router<Api> {
    let mut router = Router::new().route("/fhir/metadata", get(metadata).fallback(wrong_method));
    for &of in ResourceType::ALL {
        let by_get = get(move |api, token, query| search(of, api, token, query, Body::empty()));
        let by_post = post(move |api, token, query, body| search(of, api, token, query, body));
        let by_id = get(move |api, token, id| read(of, api, token, id));
        router = router
            .route(&format!("/fhir/{of}"), by_get.fallback(wrong_method))
            .route(&format!("/fhir/{of}/_search"), by_post.fallback(wrong_method))
            .route(&format!("/fhir/{of}/{{id}}"), by_id.fallback(wrong_method));
    }
    let elsewhere = ["/fhir", "/fhir/", "/fhir/{*rest}"];
    elsewhere.into_iter().fold(router, |router, path| router.route(path, any(not_served)))
}

fn reader<'a>(api: &'a Api, bearer: &'a Bearer<scope::Fhir>) -> Reader<'a> {
    Reader { hospital: &api.hospital, system: &bearer.system, public_url: api.public_url() }
}

/// Needs no token: clients read it to learn how to connect, and it holds nothing about anyone.
async fn metadata(State(api): State<Api>) -> Answer {
    Ok(Resource(export::capabilities(&api.hospital, api.public_url()).await?))
}

async fn read(
    of: ResourceType,
    State(api): State<Api>,
    token: Token,
    id: Result<Path<String>, PathRejection>,
) -> Answer {
    let (bearer, id) = (token?, id.map(|Path(id)| id).unwrap_or_default());
    Ok(Resource(reader(&api, &bearer).read(of, &id).await?))
}

async fn search(
    of: ResourceType,
    State(api): State<Api>,
    token: Token,
    RawQuery(query): RawQuery,
    body: Body,
) -> Answer {
    let (bearer, query) = (token?, query.unwrap_or_default());
    let reader = reader(&api, &bearer);
    match to_bytes(body, LONGEST_PARAMETERS).await {
        Ok(form) if query.len() + form.len() <= LONGEST_PARAMETERS => {
            let parameters = format!("{query}&{}", String::from_utf8_lossy(&form));
            Ok(Resource(reader.search(of, &parameters).await?))
        }
        _ => {
            let advice = format!("A search's parameters take up to {LONGEST_PARAMETERS} bytes");
            refuse(reader, StatusCode::PAYLOAD_TOO_LARGE, &advice).await
        }
    }
}

async fn wrong_method(State(api): State<Api>, token: Token) -> Answer {
    let (bearer, advice) = (token?, "Resources can only be read and searched");
    refuse(reader(&api, &bearer), StatusCode::METHOD_NOT_ALLOWED, advice).await
}

async fn not_served(State(api): State<Api>, token: Token) -> Answer {
    let (bearer, advice) = (token?, "That is not served. /fhir/metadata lists what is");
    refuse(reader(&api, &bearer), StatusCode::NOT_FOUND, advice).await
}

async fn refuse(reader: Reader<'_>, status: StatusCode, advice: &str) -> Answer {
    reader.log_refusal(&format!("status {}", status.as_u16())).await?;
    Err(Failure::new(status, advice).into())
}
