//! Reading request bodies within limits, and answering in JSON.

use axum::{
    body::{Bytes, to_bytes},
    extract::Request,
    http::{StatusCode, header},
    response::{IntoResponse, Response},
};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::Value;

use super::Failure;
use crate::access::Error;

pub const JSON: &str = "application/json";
const LARGEST: usize = 256 * 1024;

/// In lower case, and without parameters.
pub fn media_type(request: &Request) -> String {
    let value = request.headers().get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok());
    value.and_then(|value| value.split(';').next()).unwrap_or_default().trim().to_ascii_lowercase()
}

pub async fn read(request: Request) -> Result<Bytes, Failure> {
    to_bytes(request.into_body(), LARGEST).await.map_err(|_| {
        Failure::new(StatusCode::PAYLOAD_TOO_LARGE, format!("Send up to {LARGEST} bytes"))
    })
}

pub async fn read_json<T: DeserializeOwned>(request: Request) -> Result<T, Failure> {
    if media_type(&request) != JSON {
        return Err(Failure::bad_request(format!("Send `Content-Type: {JSON}`")));
    }
    parse_json(&read(request).await?).map_err(Failure::bad_request)
}

/// Parses twice. `Value` bounds the nesting even of members that `T` skips, and `T` notices a
/// member that is given twice, where `Value` would keep the last.
pub fn parse_json<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    // Windows tools write a byte-order mark, which RFC 8259 lets a parser ignore.
    let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let unusable = |error: serde_json::Error| format!("The JSON cannot be used: {error}");
    match serde_json::from_slice(bytes).map_err(unusable)? {
        Value::Object(_) => serde_json::from_slice(bytes).map_err(unusable),
        _ => Err("The body must be a JSON object".to_owned()),
    }
}

pub struct Json<T>(pub T);

impl<T: Serialize> IntoResponse for Json<T> {
    fn into_response(self) -> Response {
        match serde_json::to_vec(&self.0) {
            Ok(body) => ([(header::CONTENT_TYPE, JSON)], body).into_response(),
            Err(error) => Failure::from(Error::internal(error)).into_response(),
        }
    }
}
