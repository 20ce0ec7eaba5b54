//! The headers that every response carries.

use axum::{
    extract::State,
    http::{HeaderName, HeaderValue, header},
    response::Response,
};

macro_rules! policy {
    ($more:literal) => {
        concat!(
            "default-src 'none'; style-src 'self'; img-src 'self'; ",
            $more,
            "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
        )
    };
}

/// No script runs, and nothing loads from elsewhere.
const CONTENT_SECURITY_POLICY: &str = policy!("");
/// For a page with islands: our own files, and still nothing inline and no `eval`.
pub(super) const WITH_ISLANDS: &str =
    policy!("script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'; ");

pub async fn protect(State(https): State<bool>, mut response: Response) -> Response {
    let headers = response.headers_mut();
    let mut set = |name: HeaderName, value: &'static str| {
        headers.entry(name).or_insert(HeaderValue::from_static(value));
    };
    set(header::CACHE_CONTROL, "no-store");
    set(header::CONTENT_SECURITY_POLICY, CONTENT_SECURITY_POLICY);
    set(header::X_CONTENT_TYPE_OPTIONS, "nosniff");
    set(header::X_FRAME_OPTIONS, "DENY");
    // Not `no-referrer`, under which browsers blank the `Origin` that the CSRF check falls back on.
    set(header::REFERRER_POLICY, "same-origin");
    set(HeaderName::from_static("cross-origin-opener-policy"), "same-origin");
    if https {
        set(header::STRICT_TRANSPORT_SECURITY, "max-age=31536000; includeSubDomains");
    }
    response
}
