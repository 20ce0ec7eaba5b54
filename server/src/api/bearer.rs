//! Finding out which system is calling.

use std::marker::PhantomData;

use axum::{
    extract::FromRequestParts,
    http::{HeaderMap, StatusCode, header, request::Parts},
};

use super::{Api, Failure};
use crate::{
    access::{Error, System},
    decision::Reason,
    rates::{Credential, Limiter},
    tokens::Scope,
    web::client_of,
};

/// The scopes as types, so that a handler's signature says which it needs.
pub mod scope {
    use super::Scope;

    pub trait Needed {
        const SCOPE: Scope;
    }

    pub struct Decide;
    pub struct Fhir;

    impl Needed for Decide {
        const SCOPE: Scope = Scope::Decide;
    }

    impl Needed for Fhir {
        const SCOPE: Scope = Scope::Fhir;
    }
}

/// A system whose token has the scope `S`. To word the refusal differently, a handler takes
/// `Result<Bearer<S>, Failure>`.
pub struct Bearer<S> {
    pub system: System,
    scope: PhantomData<S>,
}

impl<S: scope::Needed> FromRequestParts<Api> for Bearer<S> {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, api: &Api) -> Result<Self, Failure> {
        let address = client_of(&parts.extensions, &parts.headers, &api.config.trusted_proxies);
        let secret = secret(&parts.headers);
        let checked = api.tokens.authenticate(&api.hospital, secret, S::SCOPE, address).await;
        if let Some((limiter, token)) =
            parts.extensions.get::<Limiter>().zip(secret.map(Credential::Token))
        {
            match &checked {
                Ok(_) => limiter.recognise(token),
                Err(error) if error.is_refusal(Reason::Inactive) => limiter.forget(token),
                Err(_) => {}
            }
        }
        match checked {
            Ok(system) => Ok(Self { system, scope: PhantomData }),
            Err(error) if error.is_refusal(Reason::NoGround) => Err(Failure::new(
                StatusCode::FORBIDDEN,
                format!("This token lacks the scope `{}`", S::SCOPE),
            )),
            Err(Error::Refused(_)) => Err(Failure::new(
                StatusCode::UNAUTHORIZED,
                "Send a token that has not been revoked, as `Authorization: Bearer TOKEN`",
            )),
            Err(error) => Err(error.into()),
        }
    }
}

pub(super) fn secret(headers: &HeaderMap) -> Option<&str> {
    let (scheme, secret) = headers.get(header::AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| secret.trim())
}
