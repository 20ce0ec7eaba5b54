//! The hospital's OpenID Connect provider: the authorisation code flow, with PKCE.
//!
//! Its metadata and keys are fetched for each sign-in, so a change of keys needs no restart, and
//! the portal starts while the provider is down.

use std::{error::Error, time::Duration};

use itertools::Itertools;
use jiff::SignedDuration;
use openidconnect::{
    AuthenticationContextClass, AuthorizationCode, ClientId, ClientSecret, CsrfToken,
    EndpointMaybeSet, EndpointNotSet, EndpointSet, IssuerUrl, Nonce, OAuth2TokenResponse,
    PkceCodeChallenge, PkceCodeVerifier, RedirectUrl, Scope, TokenResponse,
    core::{
        CoreAuthPrompt, CoreAuthenticationFlow, CoreClient, CoreJwsSigningAlgorithm as Algorithm,
        CoreProviderMetadata, CoreUserInfoClaims,
    },
    url::{Host, Url},
};
use serde::{Deserialize, Serialize};

use super::{secrets, sessions::ABSOLUTE_TIME_OUT};
use crate::domain::{Email, Moment};

const PATIENCE: Duration = Duration::from_secs(10);
/// How long someone has for the provider's pages.
const ROUND_TRIP: SignedDuration = SignedDuration::from_mins(10);
const CLOCK_DRIFT: SignedDuration = SignedDuration::from_secs(60);
const ALGORITHMS: [Algorithm; 7] = [
    Algorithm::RsaSsaPkcs1V15Sha256,
    Algorithm::RsaSsaPkcs1V15Sha384,
    Algorithm::RsaSsaPkcs1V15Sha512,
    Algorithm::RsaSsaPssSha256,
    Algorithm::EcdsaP256Sha256,
    Algorithm::EcdsaP384Sha384,
    Algorithm::EdDsa,
];

type Client = CoreClient<
    EndpointSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointNotSet,
    EndpointMaybeSet,
    EndpointMaybeSet,
>;

#[derive(Debug, Clone)]
pub struct Registration {
    /// What staff call it.
    pub name: String,
    pub issuer: String,
    pub client_id: String,
    pub client_secret: ClientSecret,
    /// If there are any, the provider must vouch for one of them as `acr`.
    pub contexts: Vec<String>,
    /// Whether to believe an email address that the provider does not mark as verified.
    pub trust_email: bool,
}

#[derive(Debug)]
pub struct Provider {
    registration: Registration,
    issuer: IssuerUrl,
    http: reqwest::Client,
}

/// One visit to the provider. It is kept in the session, which ties it to one browser.
#[derive(Debug, Serialize, Deserialize)]
pub struct Flow {
    state: CsrfToken,
    nonce: Nonce,
    verifier: PkceCodeVerifier,
    started_at: Moment,
    /// Whether the provider has to ask again, even if they are signed in there.
    pub afresh: bool,
}

/// What the provider sent the browser back with.
#[derive(Debug, Clone, Copy)]
pub struct Return<'a> {
    pub state: &'a str,
    pub code: &'a str,
    /// Empty from a provider that does not follow RFC 9207.
    pub issuer: &'a str,
}

/// Whom the provider vouches for.
#[derive(Debug, Clone)]
pub struct Identity {
    pub issuer: String,
    pub subject: String,
    /// Only if it can be believed.
    pub email: Option<Email>,
    pub authenticated_at: Moment,
}

/// What went wrong, for the operator. It holds nothing about the person.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Fault(String);

fn fault(error: impl Error) -> Fault {
    let causes = std::iter::successors(Some(&error as &dyn Error), |&error| error.source());
    Fault(causes.map(ToString::to_string).join(": "))
}

fn ensure(holds: bool, otherwise: &str) -> Result<(), Fault> {
    holds.then_some(()).ok_or_else(|| Fault(otherwise.to_owned()))
}

fn is_private(url: &Url) -> bool {
    let loopback = match url.host() {
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        host => host == Some(Host::Domain("localhost")),
    };
    url.scheme() == "https" || (url.scheme() == "http" && loopback)
}

impl Provider {
    pub fn new(registration: Registration) -> Result<Self, Fault> {
        let issuer = IssuerUrl::new(registration.issuer.clone()).map_err(fault)?;
        ensure(is_private(issuer.url()), "the address must start with https://")?;
        let http = reqwest::Client::builder().redirect(reqwest::redirect::Policy::none());
        Ok(Self { registration, issuer, http: http.timeout(PATIENCE).build().map_err(fault)? })
    }

    pub fn name(&self) -> &str {
        &self.registration.name
    }

    pub fn issuer(&self) -> &str {
        self.issuer.as_str()
    }

    async fn client(&self, return_to: &str) -> Result<Client, Fault> {
        let metadata = CoreProviderMetadata::discover_async(self.issuer.clone(), &self.http);
        let metadata = metadata.await.map_err(fault)?;
        let endpoints = [
            Some(metadata.authorization_endpoint().url()),
            Some(metadata.jwks_uri().url()),
            metadata.token_endpoint().map(|endpoint| endpoint.url()),
            metadata.userinfo_endpoint().map(|endpoint| endpoint.url()),
        ];
        ensure(endpoints.into_iter().flatten().all(is_private), "an endpoint is not https")?;
        let Registration { client_id, client_secret, .. } = self.registration.clone();
        let client =
            Client::from_provider_metadata(metadata, ClientId::new(client_id), Some(client_secret));
        Ok(client.set_redirect_uri(RedirectUrl::new(return_to.to_owned()).map_err(fault)?))
    }

    /// Where to send the browser, and what to remember until it comes back to `return_to`.
    pub async fn begin(
        &self,
        return_to: &str,
        afresh: bool,
        now: Moment,
    ) -> Result<(String, Flow), Fault> {
        let client = self.client(return_to).await?;
        let (challenge, verifier) = PkceCodeChallenge::new_random_sha256();
        let code_flow = CoreAuthenticationFlow::AuthorizationCode;
        let mut request = client
            .authorize_url(code_flow, CsrfToken::new_random, Nonce::new_random)
            .add_scope(Scope::new("email".to_owned()))
            .set_max_age(oldest(afresh).unsigned_abs())
            .set_pkce_challenge(challenge);
        if afresh {
            request = request.add_prompt(CoreAuthPrompt::Login);
        }
        for context in &self.registration.contexts {
            request =
                request.add_auth_context_value(AuthenticationContextClass::new(context.clone()));
        }
        let (url, state, nonce) = request.url();
        Ok((url.into(), Flow { state, nonce, verifier, started_at: now, afresh }))
    }

    pub async fn finish(
        &self,
        return_to: &str,
        flow: Flow,
        answer: Return<'_>,
        now: Moment,
    ) -> Result<Identity, Fault> {
        let same_state = secrets::hash(answer.state) == secrets::hash(flow.state.secret());
        ensure(same_state, "the answer is to another request")?;
        ensure(now.since(flow.started_at) < ROUND_TRIP, "the answer came too late")?;
        ensure(["", self.issuer()].contains(&answer.issuer), "the answer is from another issuer")?;
        ensure(!answer.code.is_empty(), "the provider refused, or the person cancelled")?;

        let client = self.client(return_to).await?;
        let exchange =
            client.exchange_code(AuthorizationCode::new(answer.code.to_owned())).map_err(fault)?;
        let exchange = exchange.set_pkce_verifier(flow.verifier).request_async(&self.http);
        let tokens = exchange.await.map_err(fault)?;
        let token = tokens.id_token().ok_or_else(|| Fault("there is no ID token".to_owned()))?;
        let verifier = client.id_token_verifier().set_allowed_algs(ALGORITHMS);
        let claims = token.claims(&verifier, &flow.nonce).map_err(fault)?;

        let wanted = &self.registration.contexts;
        let strong = claims.auth_context_ref().is_some_and(|context| wanted.contains(context));
        ensure(strong || wanted.is_empty(), "`acr` is not one of those required")?;
        // The specification requires `auth_time` in answer to `max_age`.
        let authenticated_at = claims
            .auth_time()
            .map(|time| Moment::from_micros(time.timestamp_micros()).min(now))
            .filter(|&time| flow.started_at.since(time) <= oldest(flow.afresh) + CLOCK_DRIFT)
            .ok_or_else(|| Fault("`auth_time` is missing or too long ago".to_owned()))?;

        let mut address = claims.email().map(|email| (email.to_string(), claims.email_verified()));
        if address.is_none()
            && let Ok(request) =
                client.user_info(tokens.access_token().clone(), Some(claims.subject().clone()))
        {
            let info: CoreUserInfoClaims =
                request.request_async(&self.http).await.map_err(fault)?;
            address = info.email().map(|email| (email.to_string(), info.email_verified()));
        }
        let believed =
            address.filter(|(_, verified)| verified.unwrap_or(self.registration.trust_email));
        Ok(Identity {
            issuer: self.issuer().to_owned(),
            subject: claims.subject().to_string(),
            email: believed.and_then(|(email, _)| email.parse().ok()),
            authenticated_at,
        })
    }
}

/// How long ago the person may have signed in at the provider.
fn oldest(afresh: bool) -> SignedDuration {
    if afresh { SignedDuration::ZERO } else { ABSOLUTE_TIME_OUT }
}
