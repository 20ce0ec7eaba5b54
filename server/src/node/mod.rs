//! One running server: its connections, its jobs, what it tells a monitor, and how it stops.

mod connections;
mod metrics;
mod observe;
mod patience;

use std::{sync::Arc, time::Duration};

use axum::{Router, middleware};
use tokio::{net::TcpListener, time::timeout};

use self::metrics::Metrics;
use crate::{
    access::Hospital,
    jobs::{self, Stop},
    notify::transport::Postman,
};

/// For sealing the log and again for closing the database, after everything else has stopped.
const LAST_STEP: Duration = Duration::from_secs(5);

#[derive(Debug)]
pub struct Node {
    pub hospital: Hospital,
    pub postman: Postman,
    pub portal: Router,
    pub listener: TcpListener,
    pub metrics_listener: Option<TcpListener>,
    /// How long a client may keep us waiting for a request's headers, or for more of its body.
    pub client_timeout: Duration,
    /// How long the requests and the mail under way may take, once it is told to stop.
    pub shutdown_timeout: Duration,
}

impl Node {
    /// Serves until `told_to_stop` ends, finishes what is under way, and seals the log.
    pub async fn run(self, told_to_stop: impl Future<Output = ()>) {
        let Self { hospital, postman, client_timeout, .. } = self;
        let metrics = Arc::new(Metrics::new(hospital.clone()));
        let portal = self
            .portal
            .layer(middleware::from_fn_with_state(client_timeout, patience::limit))
            .layer(middleware::from_fn_with_state(metrics.clone(), observe::request));

        let stop = Stop::default();
        let serve = |listener, router| connections::serve(listener, router, client_timeout, &stop);
        let monitor = async {
            if let Some(listener) = self.metrics_listener {
                serve(listener, metrics.clone().router()).await;
            }
        };
        let work = async {
            let jobs = jobs::run_until(&hospital, &postman, &stop);
            tokio::join!(serve(self.listener, portal), monitor, jobs);
        };
        let deadline = async {
            told_to_stop.await;
            tracing::info!("stopping");
            stop.now();
            tokio::time::sleep(self.shutdown_timeout).await;
        };
        tracing::info!(version = env!("CARGO_PKG_VERSION"), "serving");
        tokio::select! {
            () = work => {}
            () = deadline => tracing::warn!("a request or a mail was cut off by --shutdown-timeout"),
        }

        if let Ok(sealer) = hospital.sealer() {
            match timeout(LAST_STEP, sealer.seal()).await {
                Ok(Ok(checkpoint)) => tracing::info!(events = checkpoint.size, "sealed the log"),
                Ok(Err(cause)) => tracing::warn!("the audit log was not sealed: {cause}"),
                Err(_) => tracing::warn!("the audit log was not sealed in time"),
            }
        }
        _ = timeout(LAST_STEP, hospital.db().close()).await;
    }
}

/// Listens for SIGTERM and Ctrl+C from this call on, and not only once it is awaited.
#[cfg(unix)]
pub fn told_to_stop() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    Ok(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
    })
}

#[cfg(not(unix))]
pub fn told_to_stop() -> std::io::Result<impl Future<Output = ()>> {
    Ok(async { _ = tokio::signal::ctrl_c().await })
}
