//! `import`: loading people and records from other systems.

use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::{Context, Status};
use crate::{
    domain::Email,
    fhir::import::{self, Options, Progress},
};

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Load FHIR R4 JSON: bundles, single resources or NDJSON, in any order
    Fhir(Fhir),
}

#[derive(Debug, clap::Args)]
pub struct Fhir {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The primary doctor of patients for whom the files name no doctor
    #[arg(long, value_name = "EMAIL")]
    doctor: Option<Email>,
    /// A name for the system that wrote the files, to keep its `Patient/1` apart from another's
    #[arg(long, value_name = "NAME")]
    source: Option<String>,
}

pub async fn run(command: Command, context: &Context) -> anyhow::Result<Status> {
    match command {
        Command::Fhir(arguments) => fhir(arguments, context).await,
    }
}

async fn fhir(Fhir { files, doctor, source }: Fhir, context: &Context) -> anyhow::Result<Status> {
    let hospital = context.store.open().await?;
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}")?;
    let bar = ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear);
    let options = Options { doctor, source: source.unwrap_or_default() };
    let report = import::run(&hospital, &files, &options, &|step| show(&bar, step)).await;
    drop(bar);
    hospital.db().close().await;

    let report = report?;
    context.print(&report, &report.to_string())?;
    Ok(if report.failed.is_empty() { Status::Done } else { Status::Unusable })
}

/// The bar draws itself only on a terminal. The line for each file is always written.
fn show(bar: &ProgressBar, step: Progress<'_>) {
    match step {
        Progress::Reading(file) => {
            bar.reset();
            bar.set_message(file.display().to_string());
        }
        Progress::Found { resources } => bar.set_length(resources as u64),
        Progress::Resource => bar.inc(1),
        Progress::Imported(file, new) => bar.suspend(|| eprintln!("{}: {new}", file.display())),
        Progress::Failed(failure) => bar.suspend(|| eprintln!("error: {failure}")),
    }
}
