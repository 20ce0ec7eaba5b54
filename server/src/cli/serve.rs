//! `serve` and `demo`.

use std::{
    net::{IpAddr, SocketAddr, ToSocketAddrs},
    num::NonZeroU32,
    sync::Arc,
    time::Duration,
};

use anyhow::{Context as _, bail};
use axum::{Extension, Router, http::Uri};
use ipnet::IpNet;
use lettre::message::Mailbox;
use tokio::net::TcpListener;

use super::{Context, Status, logging, provider::Oidc};
use crate::{
    access::{Hospital, directory},
    accounts::provider::Provider,
    demo::Demo,
    node::{self, Node},
    notify::transport::{Postman, Transport},
    rates::{Limiter, Rates},
    tokens,
    web::{self, Config, Islands},
};

#[derive(Debug, clap::Args)]
pub struct Listen {
    /// The address and port to listen on
    #[arg(long, env = "CARECIRCLE_LISTEN", value_name = "ADDR")]
    #[arg(default_value = "127.0.0.1:8080", value_parser = socket)]
    listen: SocketAddr,
    /// Serve Prometheus metrics at this address, which should not be public [default: nowhere]
    #[arg(long, env = "CARECIRCLE_METRICS_LISTEN", value_name = "ADDR", value_parser = socket)]
    metrics_listen: Option<SocketAddr>,
    /// How long to wait for a request's headers, or for more of its body
    #[arg(long, env = "CARECIRCLE_CLIENT_TIMEOUT", value_name = "SECONDS")]
    #[arg(default_value = "30", value_parser = seconds)]
    client_timeout: Duration,
    /// How long the requests and the mail under way may take, once it is told to stop
    #[arg(long, env = "CARECIRCLE_SHUTDOWN_TIMEOUT", value_name = "SECONDS")]
    #[arg(default_value = "30", value_parser = seconds)]
    shutdown_timeout: Duration,
    /// Serve pages without script, even if this build has the islands
    #[arg(long, env = "CARECIRCLE_NO_ISLANDS")]
    no_islands: bool,
    #[command(flatten)]
    oidc: Oidc,
    /// The requests a second that one API token may make
    #[arg(long, env = "CARECIRCLE_TOKEN_RATE", value_name = "N", default_value = "50000")]
    token_rate: NonZeroU32,
    /// The requests a second that one signed-in browser may make
    #[arg(long, env = "CARECIRCLE_SESSION_RATE", value_name = "N", default_value = "100")]
    session_rate: NonZeroU32,
    /// The requests a second that one address may make with neither a token nor a sign-in
    #[arg(long, env = "CARECIRCLE_ADDRESS_RATE", value_name = "N", default_value = "200")]
    address_rate: NonZeroU32,
}

#[derive(Debug, clap::Args)]
pub struct Serve {
    #[command(flatten)]
    listen: Listen,
    /// The portal's address as its users know it, for links in mail [default: where it listens]
    #[arg(long, env = "CARECIRCLE_PUBLIC_URL", value_name = "URL", value_parser = origin)]
    public_url: Option<String>,
    /// The mail server, as smtps://user:password@host or smtp://host:587?tls=required.
    /// Without it, mail is written to the data folder
    #[arg(long, env = "CARECIRCLE_SMTP_URL", value_name = "URL", hide_env_values = true)]
    #[arg(value_parser = |url: &str| Transport::smtp(url).map(|_| url.to_owned()))]
    smtp_url: Option<String>,
    /// The sender of mail
    #[arg(
        long,
        env = "CARECIRCLE_MAIL_FROM",
        value_name = "MAILBOX",
        default_value = "CareCircle <carecircle@localhost>",
        value_parser = mailbox
    )]
    mail_from: Mailbox,
    /// A proxy, or a range of them, whose X-Forwarded-For is believed
    #[arg(long, env = "CARECIRCLE_TRUSTED_PROXY", value_name = "ADDRESS", value_delimiter = ',', value_parser = network)]
    trusted_proxy: Vec<IpNet>,
}

pub(super) fn origin(text: &str) -> Result<String, &'static str> {
    let uri: Option<Uri> = text.parse().ok();
    let bare = uri.filter(|uri| {
        matches!(uri.scheme_str(), Some("http" | "https"))
            && uri.path() == "/"
            && uri.query().is_none()
    });
    bare.map(|_| text.trim_end_matches('/').to_ascii_lowercase())
        .ok_or("give an address such as https://portal.example.org, with no path")
}

fn network(text: &str) -> Result<IpNet, &'static str> {
    let single = || text.parse::<IpAddr>().map(|address| address.to_canonical().into());
    text.parse()
        .or_else(|_| single())
        .map_err(|_| "give an address such as 10.0.0.7, or a range such as 10.0.0.0/8")
}

fn mailbox(text: &str) -> Result<Mailbox, &'static str> {
    text.parse().map_err(|_| "give a sender such as CareCircle <portal@example.org>")
}

fn socket(text: &str) -> Result<SocketAddr, &'static str> {
    let found = text.to_socket_addrs().ok().and_then(|mut found| found.next());
    found.ok_or("give an address and a port, such as 127.0.0.1:8080")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds| (1..=3600).contains(seconds));
    seconds.map(Duration::from_secs).ok_or("give a whole number of seconds, from 1 to 3600")
}

/// The ports, taken before anything slow is done.
struct Bound {
    options: Listen,
    portal: TcpListener,
    metrics: Option<TcpListener>,
    url: String,
    provider: Option<Arc<Provider>>,
}

impl Listen {
    async fn bind(self) -> anyhow::Result<Bound> {
        let bind = async |address: SocketAddr, flag: &str| {
            let bound = TcpListener::bind(address).await;
            bound.with_context(|| format!("cannot listen on {address}; choose another with {flag}"))
        };
        let provider = self.oidc.provider()?;
        let portal = bind(self.listen, "--listen").await?;
        let metrics = match self.metrics_listen {
            Some(address) => Some(bind(address, "--metrics-listen").await?),
            None => None,
        };
        Ok(Bound {
            url: format!("http://{}", portal.local_addr()?),
            provider,
            options: self,
            portal,
            metrics,
        })
    }
}

impl Bound {
    /// Says that it is up, and serves until it is told to stop.
    async fn run(
        self,
        (hospital, portal, postman): (Hospital, Router, Postman),
        mut greeting: String,
        context: &Context,
    ) -> anyhow::Result<Status> {
        let told_to_stop = node::told_to_stop()?;
        let mut document = serde_json::json!({ "url": self.url });
        if let Some(metrics) = &self.metrics {
            let url = format!("http://{}/metrics", metrics.local_addr()?);
            greeting.push_str(&format!("Metrics are at {url}\n"));
            document["metrics_url"] = url.into();
        }
        context.print(&document, &greeting)?;
        let portal = match self.provider {
            Some(provider) => portal.layer(Extension(provider)),
            None => portal,
        };
        let portal = match Islands::embedded().filter(|_| !self.options.no_islands) {
            Some(islands) => portal.layer(Extension(islands)),
            None => portal,
        };
        let Listen { token_rate: token, session_rate: session, address_rate: address, .. } =
            self.options;
        let limiter = Limiter::new(Rates { token, session, address }, hospital.clock().clone());
        let portal = portal.layer(Extension(limiter));
        let node = Node {
            hospital,
            postman,
            portal,
            listener: self.portal,
            metrics_listener: self.metrics,
            client_timeout: self.options.client_timeout,
            shutdown_timeout: self.options.shutdown_timeout,
        };
        node.run(told_to_stop).await;
        Ok(Status::Done)
    }
}

pub async fn serve(options: Serve, context: &Context) -> anyhow::Result<Status> {
    let transport = match &options.smtp_url {
        Some(url) => Transport::smtp(url).context("--smtp-url")?,
        None => Transport::Folder(context.store.folder()?.join("mail")),
    };
    let hospital = context.store.open().await?;
    let bound = options.listen.bind().await?;
    let url = bound.url.clone();
    let public_url = options.public_url.unwrap_or_else(|| url.clone());
    let mut text = format!("CareCircle is at {url}\n");
    if let Transport::Folder(folder) = &transport {
        text.push_str(&format!(
            "No --smtp-url was given, so mail is written to {}\n",
            folder.display()
        ));
    }
    if directory::administrators(&mut *hospital.db().read().await?).await?.is_empty() {
        text.push_str("There is no administrator yet. Run: carecircle admin create --name NAME --email EMAIL\n");
    }
    if Demo::is_in(&hospital).await? {
        tracing::warn!("this is a demo's database, whose password and API token are public");
    }
    let postman = Postman { transport, from: options.mail_from, public_url: public_url.clone() };
    let config = Config { public_url, trusted_proxies: options.trusted_proxy, demo: None };
    let portal = web::router(hospital.clone(), config);
    logging::keep_panics_discreet();
    bound.run((hospital, portal, postman), text, context).await
}

pub async fn demo(listen: Listen, context: &Context) -> anyhow::Result<Status> {
    let address = listen.listen;
    if !address.ip().is_loopback() {
        bail!("--listen {address}: the demo lets anyone sign in, so it listens on loopback only");
    }
    let bound = listen.bind().await?;
    let url = bound.url.clone();
    // Unless it is given a folder, the demo starts afresh and leaves nothing behind.
    let (mut store, scratch) = (context.store.clone(), tempfile::tempdir()?);
    store.data.get_or_insert_with(|| scratch.path().to_owned());
    let (hospital, mail_folder) = (store.open().await?, store.folder()?.join("mail"));
    let demo = Demo::stage(&hospital, &mail_folder, &url).await?;
    tokens::create_for_demo(&hospital).await?;
    let text = format!("The CareCircle demo is at {url}\nPress Ctrl+C to stop.\n");
    let postman = Demo::postman(&mail_folder, &url)?;
    let config = Config { public_url: url, trusted_proxies: Vec::new(), demo: Some(demo) };
    let portal = web::router(hospital.clone(), config);
    bound.run((hospital, portal, postman), text, context).await
}
