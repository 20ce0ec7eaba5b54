//! The options for signing staff in through the hospital's OpenID Connect provider.

use std::sync::Arc;

use anyhow::Context as _;
use openidconnect::ClientSecret;

use crate::accounts::provider::{Provider, Registration};

#[derive(Debug, clap::Args)]

pub struct Oidc {
    /// The OpenID Connect provider, exactly as it names itself
    #[arg(long, env = "CARECIRCLE_OIDC_ISSUER", value_name = "URL", requires_all = ["oidc_client_id", "oidc_client_secret"])]
    oidc_issuer: Option<String>,
    #[arg(long, env = "CARECIRCLE_OIDC_CLIENT_ID", value_name = "ID", requires = "oidc_issuer")]
    oidc_client_id: Option<String>,
    #[arg(
        long,
        env = "CARECIRCLE_OIDC_CLIENT_SECRET",
        value_name = "SECRET",
        hide_env_values = true,
        requires = "oidc_issuer"
    )]
    oidc_client_secret: Option<String>,
    /// What staff call it, to follow "Sign in with"
    #[arg(
        long,
        env = "CARECIRCLE_OIDC_NAME",
        value_name = "NAME",
        default_value = "your work account"
    )]
    oidc_name: String,
    /// Accept only sign-ins with one of these `acr` values, such as the provider's for two factors
    #[arg(long, env = "CARECIRCLE_OIDC_ACR", value_name = "VALUE", value_delimiter = ',')]
    oidc_acr: Vec<String>,
    /// Believe email addresses from a provider that does not say whether they are verified
    #[arg(long, env = "CARECIRCLE_OIDC_TRUST_EMAIL")]
    oidc_trust_email: bool,
}

impl Oidc {
    pub fn provider(&self) -> anyhow::Result<Option<Arc<Provider>>> {
        let Some(issuer) = self.oidc_issuer.clone() else { return Ok(None) };
        let provider = Provider::new(Registration {
            name: self.oidc_name.clone(),
            issuer,
            client_id: self.oidc_client_id.clone().unwrap_or_default(),
            client_secret: ClientSecret::new(self.oidc_client_secret.clone().unwrap_or_default()),
            contexts: self.oidc_acr.clone(),
            trust_email: self.oidc_trust_email,
        });
        Ok(Some(Arc::new(provider.context("--oidc-issuer")?)))
    }
}
