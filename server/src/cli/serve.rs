//! `serve` and `demo`.

use std::net::{IpAddr, SocketAddr};

use anyhow::{Context as _, bail};
use axum::http::Uri;
use ipnet::IpNet;
use lettre::message::Mailbox;
use tokio::net::TcpListener;

use super::{Context, Status};
use crate::{
    access::{Hospital, directory},
    demo::Demo,
    jobs,
    notify::transport::{Postman, Transport},
    tokens,
    web::{self, Config},
};

#[derive(Debug, clap::Args)]
pub struct Listen {
    /// The address and port to listen on
    #[arg(long, env = "CARECIRCLE_LISTEN", value_name = "ADDR", default_value = "127.0.0.1:8080")]
    listen: String,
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
    smtp_url: Option<String>,
    /// The sender of mail
    #[arg(
        long,
        env = "CARECIRCLE_MAIL_FROM",
        value_name = "MAILBOX",
        default_value = "CareCircle <carecircle@localhost>"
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

impl Listen {
    async fn resolve(&self) -> anyhow::Result<SocketAddr> {
        let found =
            tokio::net::lookup_host(&self.listen).await.ok().and_then(|mut found| found.next());
        found.with_context(|| {
            format!("--listen {}: give an address and a port, such as 127.0.0.1:8080", self.listen)
        })
    }
}

async fn bind(address: SocketAddr) -> anyhow::Result<(TcpListener, String)> {
    let listener = TcpListener::bind(address)
        .await
        .with_context(|| format!("cannot listen on {address}; choose another with --listen"))?;
    let url = format!("http://{}", listener.local_addr()?);
    Ok((listener, url))
}

pub async fn serve(options: Serve, context: &Context) -> anyhow::Result<Status> {
    let transport = match &options.smtp_url {
        Some(url) => Transport::smtp(url).context("--smtp-url")?,
        None => Transport::Folder(context.store.folder()?.join("mail")),
    };
    let hospital = context.store.open().await?;
    let (listener, url) = bind(options.listen.resolve().await?).await?;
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
    context.print(&serde_json::json!({ "url": url }), &text)?;
    let postman = Postman { transport, from: options.mail_from, public_url: public_url.clone() };
    run(
        listener,
        hospital,
        Config { public_url, trusted_proxies: options.trusted_proxy, demo: None },
        postman,
    )
    .await
}

pub async fn demo(listen: Listen, context: &Context) -> anyhow::Result<Status> {
    let address = listen.resolve().await?;
    if !address.ip().is_loopback() {
        bail!("--listen {address}: the demo lets anyone sign in, so it listens on loopback only");
    }
    let (listener, url) = bind(address).await?;
    // Unless it is given a folder, the demo starts afresh and leaves nothing behind.
    let (mut store, scratch) = (context.store.clone(), tempfile::tempdir()?);
    store.data.get_or_insert_with(|| scratch.path().to_owned());
    let (hospital, mail_folder) = (store.open().await?, store.folder()?.join("mail"));
    let demo = Demo::stage(&hospital, &mail_folder, &url).await?;
    tokens::create_for_demo(&hospital).await?;
    context.print(
        &serde_json::json!({ "url": url }),
        &format!("The CareCircle demo is at {url}\nPress Ctrl+C to stop."),
    )?;
    let postman = Demo::postman(&mail_folder, &url)?;
    run(
        listener,
        hospital,
        Config { public_url: url, trusted_proxies: Vec::new(), demo: Some(demo) },
        postman,
    )
    .await
}

async fn run(
    listener: TcpListener,
    hospital: Hospital,
    config: Config,
    postman: Postman,
) -> anyhow::Result<Status> {
    let portal =
        web::router(hospital.clone(), config).into_make_service_with_connect_info::<SocketAddr>();
    tokio::select! {
        served = axum::serve(listener, portal).with_graceful_shutdown(told_to_stop()) => served?,
        () = jobs::run(&hospital, &postman) => {}
    }
    hospital.db().close().await;
    Ok(Status::Done)
}

async fn told_to_stop() {
    #[cfg(unix)]
    if let Ok(mut terminate) =
        tokio::signal::unix::signal(tokio::signal::unix::SignalKind::terminate())
    {
        return tokio::select! {
            _ = terminate.recv() => {}
            _ = tokio::signal::ctrl_c() => {}
        };
    }
    _ = tokio::signal::ctrl_c().await;
}
