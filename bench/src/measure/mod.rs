//! The measurements on one hospital, in the order in which they disturb each other least.

mod commands;
mod latency;
mod pages;
mod throughput;

use std::{
    process::Command,
    time::{Duration, Instant},
};

use anyhow::{Result, ensure};
use carecircle::{
    access::Caller,
    accounts::{
        proof::{Method, Proof},
        sessions,
    },
    db::Location,
    tokens::{self, Scope},
};
use serde_json::json;
use tower_sessions::{SessionStore, session::Record};
use uuid::Uuid;

use crate::{
    Options, Part, generate,
    http::{self, Call, Load},
    log_only,
    process::{self, Server},
    questions,
    report::{Figures, Target},
    store::Store,
};

const CONNECTIONS: usize = 64;
const WARM_UP: Duration = Duration::from_secs(2);

/// A running server, and the ways in to it.
struct Site<'a> {
    store: &'a Store,
    server: Server,
    token: String,
    duration: Duration,
}

pub async fn all(options: &Options, store: &Store, figures: &mut Figures) -> Result<()> {
    let (hospital, wants) = (&store.hospital, |part| options.wants(part));
    figures.note("Audit events at the start", store.newest_event().await? as f64, Target::None);
    let forget = "DELETE FROM sessions; DELETE FROM attempts";
    generate::run(&mut *hospital.db().writer().acquire().await?, forget).await?;

    let token = tokens::create(hospital, &Caller::Operator, "Records", [Scope::Decide].into());
    let (token, address) = (token.await?.secret, process::free_address()?);
    let mut serve = product(options, store)?;
    serve.args(["serve", "--listen", &address.to_string()]);
    // The limits are checked as ever, but a few sessions stand in for many people here.
    serve.envs(
        ["TOKEN", "SESSION", "ADDRESS"].map(|it| (format!("CARECIRCLE_{it}_RATE"), "1000000")),
    );
    let server = Server::start(&mut serve, address).await?;
    let site = Site { store, server, token, duration: options.duration() };
    site.until_sealed().await?;

    if wants(Part::Latency) {
        latency::measure(&site, &log_only_server(store).await?, figures).await?;
    }
    if wants(Part::Pages) {
        pages::measure(&site, figures).await?;
    }
    if wants(Part::Export) {
        pages::export(&site, figures).await?;
    }
    let mut single = 0.0;
    if wants(Part::Decisions) || wants(Part::Batches) {
        single = throughput::decisions(&site, figures).await?;
    }
    if wants(Part::Decisions) {
        throughput::beside_health(&site, single, figures).await?;
    }
    if wants(Part::Batches) {
        throughput::batches(&site, single, figures).await?;
    }
    let memory = || process::peak_memory(site.server.id());
    figures.note("Server memory, peak MB", memory()?, Target::AtMost(100.0));
    if wants(Part::SignIns) {
        pages::sign_in_burst(&site).await?;
        figures.note("The same after 64 sign-ins at once", memory()?, Target::AtMost(200.0));
    }
    site.until_sealed().await?;
    drop(site);

    // On a warm database, and with no sealer at work beside it.
    if wants(Part::Decisions) {
        let baseline = baseline(store, options.duration()).await?;
        figures.note("Log-only route, a second", baseline, Target::None);
        figures.note("Decisions ÷ log-only", single / baseline, Target::AtLeast(0.2));
    }
    if wants(Part::Verify) {
        commands::verify(options, store, figures).await?;
    }
    if wants(Part::Import) {
        commands::import(options, store, figures).await?;
    }
    Ok(())
}

async fn log_only_server(store: &Store) -> Result<Server> {
    let address = process::free_address()?;
    let arguments: log_only::Arguments = match &store.location {
        Location::Sqlite(file) => [address.to_string(), file.display().to_string()],
        Location::Postgres(url) => [address.to_string(), url.clone()],
    };
    let mut command = process::this_program_as(process::LOG_ONLY)?;
    Server::start(command.args(arguments), address).await
}

/// The log-only route's rate.
async fn baseline(store: &Store, duration: Duration) -> Result<f64> {
    let server = log_only_server(store).await?;
    let next = |rng: &mut _| log_only::call(questions::any(store.size, rng));
    http::load(server.address, CONNECTIONS, WARM_UP, next).await?;
    Ok(http::load(server.address, CONNECTIONS, duration, next).await?.per_second)
}

/// `carecircle`, on this hospital.
fn product(options: &Options, store: &Store) -> Result<Command> {
    let mut command = match &options.server {
        Some(binary) => Command::new(binary),
        None => process::this_program_as(process::PRODUCT)?,
    };
    command.env("CARECIRCLE_DATA", &store.folder);
    match &store.location {
        Location::Postgres(url) => command.env("CARECIRCLE_DATABASE_URL", url),
        Location::Sqlite(_) => command.env_remove("CARECIRCLE_DATABASE_URL"),
    };
    Ok(command)
}

impl Site<'_> {
    async fn load(
        &self,
        clients: usize,
        duration: Duration,
        next: impl Fn(&mut fastrand::Rng) -> Call,
    ) -> Result<Load> {
        http::load(self.server.address, clients, duration, next).await
    }

    /// The cookie of a new session. Signing in would measure the password hash.
    async fn session(&self, person: Uuid) -> Result<String> {
        let proof = Proof::new(Method::PasswordAndCode, self.store.hospital.now());
        let data = [(sessions::PERSON, json!(person)), (sessions::PROOF, json!(proof))];
        let mut record = Record {
            id: Default::default(),
            data: data.map(|(key, value)| (key.to_owned(), value)).into(),
            expiry_date: time::OffsetDateTime::UNIX_EPOCH,
        };
        sessions::Store(self.store.hospital.clone()).create(&mut record).await?;
        Ok(format!("carecircle={}", record.id))
    }

    /// How long the sealer took to catch up.
    async fn until_sealed(&self) -> Result<Duration> {
        let began = Instant::now();
        while self.store.unsealed().await? > 0 {
            ensure!(began.elapsed().as_secs() < 600, "the log is not being sealed");
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
        Ok(began.elapsed())
    }
}
