//! Measures CareCircle at the size of a hospital. `docs/performance.md` gives the method.

mod engines;
mod generate;
mod hospital;
mod http;
mod log_only;
mod measure;
mod process;
mod questions;
mod report;
mod store;

use std::{path::PathBuf, process::ExitCode, time::Duration};

use anyhow::Result;
use clap::{Parser, ValueEnum};

use crate::{
    hospital::Size,
    report::Report,
    store::{Cluster, Database, Store},
};

/// As the product's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Debug, Parser)]
#[command(name = "bench/run", about = "Measures CareCircle at the size of a hospital")]
struct Options {
    /// The hospitals' sizes. There is a tenth as many staff, and a hundred times as many events
    #[arg(long, value_delimiter = ',', default_value = "10000,100000", value_parser = Size::parse)]
    patients: Vec<Size>,
    #[arg(long, value_delimiter = ',', default_value = "sqlite,postgres")]
    database: Vec<Database>,
    /// Measure only these [default: all]
    #[arg(long, value_delimiter = ',')]
    only: Vec<Part>,
    /// Generate what is missing, and measure nothing
    #[arg(long, conflicts_with = "only")]
    prepare: bool,
    /// How long each load is measured for
    #[arg(long, default_value_t = 6, value_parser = clap::value_parser!(u64).range(1..=300))]
    seconds: u64,
    /// Where the hospitals are kept between runs. It must be on a real disk
    #[arg(long, value_name = "DIR", default_value = "/var/tmp/carecircle-bench")]
    data: PathBuf,
    /// A `carecircle` binary to measure, in place of the one that is built in
    #[arg(long, value_name = "FILE")]
    server: Option<PathBuf>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Part {
    /// The decision alone, beside Cedar, regorus and casbin
    Engines,
    /// Logged decisions a second, beside the log-only route and /healthz
    Decisions,
    Batches,
    /// S1 to S15 with one client, and the spread of refusals
    Latency,
    Pages,
    Export,
    SignIns,
    Verify,
    Import,
}

impl Options {
    fn wants(&self, part: Part) -> bool {
        !self.prepare && (self.only.is_empty() || self.only.contains(&part))
    }

    fn duration(&self) -> Duration {
        Duration::from_secs(self.seconds)
    }
}

/// The servers are this same program, so that one build serves for all.
fn main() -> ExitCode {
    let outcome = match std::env::var(process::ROLE).as_deref() {
        Ok(process::PRODUCT) => return carecircle::cli::main(),
        Ok(process::LOG_ONLY) => log_only::serve(),
        _ => run(&Options::parse()),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

/// The load comes from one thread, which leaves the servers what there is.
#[tokio::main(flavor = "current_thread")]
async fn run(options: &Options) -> Result<()> {
    let mut report = Report::default();
    let measured = tokio::select! {
        measured = measure_all(options, &mut report) => measured,
        _ = tokio::signal::ctrl_c() => Err(anyhow::anyhow!("interrupted")),
    };
    print!("{report}");
    measured
}

async fn measure_all(options: &Options, report: &mut Report) -> Result<()> {
    if options.wants(Part::Engines) {
        report.engines = engines::compare().await?;
    }
    if options.only == [Part::Engines] {
        return Ok(());
    }
    for &database in &options.database {
        let cluster = match database {
            Database::Sqlite => None,
            Database::Postgres => Some(Cluster::start(&options.data)?),
        };
        for &size in &options.patients {
            eprintln!("== {database:?}, {} patients", size.patients());
            let store = Store::open(&options.data, cluster.as_ref(), size).await?;
            if !options.prepare {
                measure::all(options, &store, report.column(database, size)).await?;
            }
            store.hospital.db().close().await;
        }
    }
    Ok(())
}
