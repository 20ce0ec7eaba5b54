//! The XACML decision point. It answers in the dialect in which it was asked.

mod json;
mod request;
mod verdict;
mod xml;

use axum::{
    Router,
    extract::{Request, State},
    http::{StatusCode, header},
    response::{IntoResponse, Response},
    routing::post,
};
use utoipa::OpenApi;

use self::verdict::{Fault, Verdict};
use super::{Api, Bearer, Failure, body, scope::Decide};
use crate::inquiries;

const PDP: &str = "/xacml/pdp";
const XACML_XML: &str = "application/xacml+xml";
const XACML_JSON: &str = "application/xacml+json";

pub fn router() -> Router<Api> {
    Router::new().route(PDP, post(xacml_pdp))
}

#[derive(OpenApi)]
#[openapi(paths(xacml_pdp))]
pub struct Document;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Xml2,
    Xml3,
    Json,
}

/// Decide on one access, asked in XACML 2.0, XACML 3.0 or the JSON profile.
#[utoipa::path(post, path = PDP, tag = "XACML", security(("token" = ["decide"])),
    request_body(content((String = "application/xacml+xml"), (Value = "application/xacml+json"))),
    responses(
        (status = 200, description = "`Permit`, `Deny` or `Indeterminate`",
            content((String = "application/xacml+xml"), (Value = "application/xacml+json"))),
        (status = 400, description = "`Indeterminate`, with the status `syntax-error`"),
        (status = 401, description = "The token is missing, wrong or revoked"),
        (status = 403, description = "The token lacks the scope `decide`"),
        (status = 413, description = "The body is too large"),
        (status = 415, description = "The body is neither XML nor JSON"),
        (status = 500, description = "The answer could not be recorded, so there is none"),
    ))]
async fn xacml_pdp(
    State(api): State<Api>,
    bearer: Bearer<Decide>,
    request: Request,
) -> Result<Response, Failure> {
    let media_type = body::media_type(&request);
    let (dialect, parsed) = match media_type.as_str() {
        XACML_XML | "application/xml" | "text/xml" => xml::parse(&body::read(request).await?),
        XACML_JSON | body::JSON => (Dialect::Json, json::parse(&body::read(request).await?)),
        _ => {
            let advice = format!("Send `Content-Type: {XACML_XML}` or `{XACML_JSON}`");
            return Err(Failure::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, advice));
        }
    };
    let request = match parsed {
        Ok(request) => request,
        Err(message) => {
            let verdict = Verdict { answer: Err(Fault::Syntax(message)), echoed: Vec::new() };
            return Ok((StatusCode::BAD_REQUEST, dialect.write(&verdict)).into_response());
        }
    };
    let answer = match request.question() {
        Ok(question) => Ok(inquiries::evaluate(&api.hospital, &bearer.system, &question).await?),
        Err(fault) => {
            inquiries::turn_away(&api.hospital, &bearer.system).await?;
            Err(fault)
        }
    };
    Ok(dialect.write(&Verdict { answer, echoed: request.echoed() }))
}

impl Dialect {
    fn write(self, verdict: &Verdict) -> Response {
        let (media_type, body) = match self {
            Self::Xml2 => (XACML_XML, xml::response_2(verdict).document()),
            Self::Xml3 => (XACML_XML, xml::response_3(verdict).document()),
            Self::Json => (XACML_JSON, json::response(verdict).to_string()),
        };
        ([(header::CONTENT_TYPE, media_type)], body).into_response()
    }
}
