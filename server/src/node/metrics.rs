//! `GET /metrics`, for Prometheus. `docs/monitoring.md` lists what it holds.

use std::{fmt, sync::Arc, time::Duration};

use axum::{
    Router,
    extract::State,
    http::{StatusCode, header},
    response::IntoResponse,
    routing::get,
};
use prometheus_client::{
    encoding::{
        EncodeLabelSet,
        text::{encode_eof, encode_registry},
    },
    metrics::{
        counter::Counter,
        family::Family,
        gauge::{ConstGauge, Gauge},
        histogram::Histogram,
        info::Info,
    },
    registry::Registry,
};
use tokio::time::timeout;

use crate::{access::Hospital, notify::outbox};

const PREFIX: &str = "carecircle";
const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";
const SECONDS: [f64; 10] = [0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1.0, 5.0, 15.0];
/// For each of two readings, which together stay within Prometheus's usual 10 seconds.
const READING: Duration = Duration::from_secs(4);

#[derive(Debug, Clone, PartialEq, Eq, Hash, EncodeLabelSet)]
struct Answered {
    method: &'static str,
    route: String,
    status: u16,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, EncodeLabelSet)]
struct Route {
    route: String,
}

#[derive(Debug)]
pub struct Metrics {
    hospital: Hospital,
    counted: Registry,
    requests: Family<Answered, Counter>,
    durations: Family<Route, Histogram, fn() -> Histogram>,
    under_way: Gauge,
}

/// Counts a request until it is answered or its client has gone.
pub struct UnderWay<'a>(&'a Gauge);

impl Drop for UnderWay<'_> {
    fn drop(&mut self) {
        self.0.dec();
    }
}

impl Metrics {
    pub fn new(hospital: Hospital) -> Self {
        let mut metrics = Self {
            hospital,
            counted: Registry::with_prefix(PREFIX),
            requests: Family::default(),
            durations: Family::new_with_constructor(|| Histogram::new(SECONDS)),
            under_way: Gauge::default(),
        };
        let Self { counted, requests, durations, under_way, .. } = &mut metrics;
        counted.register(
            "build",
            "The version",
            Info::new([("version", env!("CARGO_PKG_VERSION"))]),
        );
        counted.register("http_requests", "Requests answered", requests.clone());
        counted.register("http_request_duration_seconds", "Time to answer", durations.clone());
        counted.register("http_requests_in_flight", "Requests under way", under_way.clone());
        metrics
    }

    pub fn begin_request(&self) -> UnderWay<'_> {
        self.under_way.inc();
        UnderWay(&self.under_way)
    }

    pub fn count_request(&self, method: &'static str, route: &str, status: u16, took: Duration) {
        self.requests.get_or_create(&Answered { method, route: route.to_owned(), status }).inc();
        self.durations
            .get_or_create(&Route { route: route.to_owned() })
            .observe(took.as_secs_f64());
    }

    pub fn router(self: Arc<Self>) -> Router {
        Router::new().route("/metrics", get(scrape)).with_state(self)
    }

    /// How things stand now. What cannot be read is left out, rather than shown as it last was.
    async fn readings(&self) -> Registry {
        let hospital = &self.hospital;
        let mail = async { outbox::backlog(&mut *hospital.db().read().await?).await };
        let mail = timeout(READING, mail).await.ok().and_then(Result::ok);
        let seal = async { hospital.sealer().ok()?.standing().await.ok() };
        let seal = timeout(READING, seal).await.ok().flatten();

        let mut registry = Registry::with_prefix(PREFIX);
        let mut gauge =
            |name, help, value: i64| registry.register(name, help, ConstGauge::new(value));
        gauge("database_up", "Whether the database answers", mail.is_some().into());
        if let Some(outbox::Backlog { waiting, given_up, oldest }) = mail {
            let waited = oldest.map_or(0, |queued| hospital.now().since(queued).as_secs());
            gauge("mail_waiting", "Mail in the outbox", waiting);
            gauge("mail_oldest_seconds", "How long the oldest of it has waited", waited);
            gauge("mail_given_up", "Mail that was rejected too often", given_up);
        }
        gauge(
            "audit_seal_ok",
            "Whether the key and the checkpoints fit the log",
            seal.is_some().into(),
        );
        if let Some(standing) = seal {
            let sealed = standing.latest.map_or(0, |(_, checkpoint)| checkpoint.size);
            gauge("audit_sealed_events", "Events in the signed tree", sealed.cast_signed());
            gauge(
                "audit_unsealed_events",
                "Events that await sealing",
                standing.unsealed.cast_signed(),
            );
        }
        registry
    }
}

async fn scrape(State(metrics): State<Arc<Metrics>>) -> Result<impl IntoResponse, StatusCode> {
    let (readings, mut text) = (metrics.readings().await, String::new());
    encode_registry(&mut text, &metrics.counted)
        .and_then(|()| encode_registry(&mut text, &readings))
        .and_then(|()| encode_eof(&mut text))
        .map_err(|fmt::Error| StatusCode::INTERNAL_SERVER_ERROR)?;
    Ok(([(header::CONTENT_TYPE, OPEN_METRICS)], text))
}
