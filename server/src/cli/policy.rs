//! `policy`: testing the access rules with scenario files, and printing the hospital's.

use std::{
    fmt::{self, Write},
    path::PathBuf,
};

use anyhow::Context as _;
use serde::Serialize;
use serde_json::json;

use super::{Context, Status};
use crate::scenario::{Played, Scenario};

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Run scenario files, each on a new, empty database
    Test {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Print the active hospital policy
    Export {
        #[arg(long)]
        format: Format,
    },
}

#[derive(Debug, Clone, Copy, Serialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum Format {
    Cedar,
}

pub async fn run(command: Command, context: &Context) -> anyhow::Result<Status> {
    match command {
        Command::Test { files } => test(&files, context).await,
        Command::Export { format } => export(format, context).await,
    }
}

#[derive(Debug, Default, Serialize)]
struct Summary {
    passed: usize,
    failed: usize,
    failures: Vec<Failure>,
}

#[derive(Debug, Serialize)]
struct Failure {
    file: String,
    #[serde(flatten)]
    played: Played,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Played { step, line, expected, because, got, reasons } = &self.played;
        write!(f, "{}: step {step} (line {line}): expected {expected}", self.file)?;
        if let Some(reason) = because {
            write!(f, " ({reason})")?;
        }
        write!(f, ", got {got}")?;
        if reasons.is_empty() { Ok(()) } else { write!(f, " ({reasons})") }
    }
}

async fn test(files: &[PathBuf], context: &Context) -> anyhow::Result<Status> {
    let database_url = context.store.database_url()?;
    let mut summary = Summary::default();
    for path in files {
        let file = path.display().to_string();
        let played = async { Scenario::read(path)?.play(database_url).await };
        for played in played.await.with_context(|| file.clone())? {
            if played.passed() {
                summary.passed += 1;
            } else {
                summary.failed += 1;
                summary.failures.push(Failure { file: file.clone(), played });
            }
        }
    }

    let mut text = String::new();
    for failure in &summary.failures {
        writeln!(text, "{failure}")?;
    }
    write!(text, "{} passed, {} failed", summary.passed, summary.failed)?;
    context.print(&summary, &text)?;
    Ok(if summary.failed == 0 { Status::Done } else { Status::FaultFound })
}

async fn export(format: Format, context: &Context) -> anyhow::Result<Status> {
    let hospital = context.store.open().await?;
    let policy = match format {
        Format::Cedar => hospital.policy().text(),
    };
    context.print(&json!({ "format": format, "policy": policy }), policy)?;
    hospital.db().close().await;
    Ok(Status::Done)
}
