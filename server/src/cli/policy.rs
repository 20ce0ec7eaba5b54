//! `policy`: testing the access rules with scenario files, and printing the hospital's.

use std::{
    fmt::Write,
    path::{Path, PathBuf},
};

use anyhow::Context as _;
use serde::Serialize;
use serde_json::json;

use super::{Context, Status};
use crate::{
    decision::Policy,
    files,
    scenario::{Played, Scenario},
    xacml,
};

const LARGEST_POLICY_FILE: u64 = 1_000_000;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Run scenario files, each on a new, empty database
    Test {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Test this Cedar file in place of the shipped policy
        #[arg(long, value_name = "FILE")]
        policy: Option<PathBuf>,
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
    Xacml,
}

pub async fn run(command: Command, context: &Context) -> anyhow::Result<Status> {
    match command {
        Command::Test { files, policy } => test(&files, policy.as_deref(), context).await,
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

fn read_policy(path: &Path) -> anyhow::Result<Policy> {
    let read = || anyhow::Ok(Policy::parse(&files::read_text(path, LARGEST_POLICY_FILE)?)?);
    read().with_context(|| path.display().to_string())
}

async fn test(
    files: &[PathBuf],
    policy: Option<&Path>,
    context: &Context,
) -> anyhow::Result<Status> {
    let policy = policy.map(read_policy).transpose()?;
    let database_url = context.store.database_url();
    let mut summary = Summary::default();
    for path in files {
        let file = path.display().to_string();
        let played = async { Scenario::read(path)?.play(database_url, policy.as_ref()).await };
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
        writeln!(text, "{}: {}", failure.file, failure.played)?;
    }
    write!(text, "{} passed, {} failed", summary.passed, summary.failed)?;
    context.print(&summary, &text)?;
    Ok(if summary.failed == 0 { Status::Done } else { Status::FaultFound })
}

async fn export(format: Format, context: &Context) -> anyhow::Result<Status> {
    let hospital = context.store.open().await?;
    let active = hospital.policy().await?;
    let policy = match format {
        Format::Cedar => active.text(),
        Format::Xacml => &xacml::export(&active)?,
    };
    context.print(&json!({ "format": format, "policy": policy }), policy)?;
    hospital.db().close().await;
    Ok(Status::Done)
}
