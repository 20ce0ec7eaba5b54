//! Decisions a second, singly and in batches.

use anyhow::{Result, ensure};
use fastrand::Rng;

use super::{CONNECTIONS, Site, WARM_UP};
use crate::{
    http::{Call, Load},
    process, questions,
    report::{Figures, Target},
};

/// Few connections suffice, since each has a hundred questions under way.
const BATCH_CONNECTIONS: usize = 16;

pub(super) async fn decisions(site: &Site<'_>, figures: &mut Figures) -> Result<f64> {
    let next = |rng: &mut Rng| questions::any(site.store.size, rng).call(&site.token);
    let mut load = logged(site, ("Decisions", CONNECTIONS, 1), next, figures).await?;
    figures.note("Decisions, 99% within, ms", load.timings.percentile(0.99), Target::None);
    Ok(load.per_second)
}

pub(super) async fn beside_health(
    site: &Site<'_>,
    single: f64,
    figures: &mut Figures,
) -> Result<()> {
    let health = site.load(CONNECTIONS, WARM_UP, |_| Call::get("/healthz", "")).await?.per_second;
    figures.note("`/healthz`, a second", health, Target::None);
    figures.note("Decisions ÷ `/healthz`", single / health, Target::AtLeast(0.09));
    Ok(())
}

pub(super) async fn batches(site: &Site<'_>, single: f64, figures: &mut Figures) -> Result<()> {
    let patients = site.store.size.long_records();
    let next =
        |rng: &mut Rng| questions::batch(patients[rng.usize(..patients.len())], rng, &site.token);
    let shape = ("Batched decisions", BATCH_CONNECTIONS, questions::BATCH);
    let rate = logged(site, shape, next, figures).await?.per_second;
    figures.note("Batched ÷ single", rate / single, Target::AtLeast(10.0));
    Ok(())
}

/// A load of calls that hold `each` decisions, every one of which must be in the log afterwards.
async fn logged(
    site: &Site<'_>,
    (what, clients, each): (&str, usize, u32),
    next: impl Fn(&mut Rng) -> Call,
    figures: &mut Figures,
) -> Result<Load> {
    site.load(clients, WARM_UP, &next).await?;
    site.until_sealed().await?;
    let processes: Vec<u32> = site.store.process.into_iter().chain([site.server.id()]).collect();
    let (before, used) = (site.store.newest_event().await?, process::processor_time(&processes)?);
    let mut load = site.load(clients, site.duration, &next).await?;
    let lag = site.until_sealed().await?;
    let used = process::processor_time(&processes)? - used;

    let decisions = load.timings.0.len() as i64 * i64::from(each);
    let count = sqlx::query_scalar("SELECT COUNT(*) FROM audit_events WHERE id > $1").bind(before);
    let events: i64 = count.fetch_one(&mut *site.store.hospital.db().read().await?).await?;
    ensure!(events == decisions, "{decisions} decisions left {events} audit events");

    load.per_second *= f64::from(each);
    figures.rate(format!("{what}, a second"), load.per_second);
    let each = used.as_secs_f64() * 1e6 / decisions as f64;
    figures.note(format!("{what}, processor µs each"), each, Target::None);
    figures.note(format!("{what}, all sealed after, s"), lag.as_secs_f64(), Target::None);
    Ok(load)
}
