//! The command line. Exit status: 0 done, 1 a check found a fault, 2 unusable input or arguments.

mod admin;
mod audit;
mod import;
mod pathway;
mod policy;
mod report;
mod serve;
mod store;
mod token;

use std::{
    io::{IsTerminal, Write},
    process::ExitCode,
};

use clap::{Parser, Subcommand};
use serde::Serialize;
use tracing_subscriber::EnvFilter;

#[derive(Debug, Parser)]
#[command(name = "carecircle", version, about = "A consent portal for hospitals")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    store: store::Store,
    /// Print the result as one JSON document
    #[arg(long, global = true)]
    json: bool,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Serve a ready-made hospital, on this computer only
    Demo(serve::Listen),
    /// Serve the portal
    Serve(Box<serve::Serve>),
    /// Create an administrator, or let one back in
    #[command(subcommand)]
    Admin(admin::Command),
    /// Check the audit log or a receipt from it, or print a checkpoint
    #[command(subcommand)]
    Audit(audit::Command),
    /// Load people and records from other systems
    #[command(subcommand)]
    Import(import::Command),
    /// Analyse a care pathway
    #[command(subcommand)]
    Pathway(pathway::Command),
    /// Test or print the hospital policy
    #[command(subcommand)]
    Policy(policy::Command),
    /// Check a signed report
    #[command(subcommand)]
    Report(report::Command),
    /// Create, list or revoke the tokens of other systems
    #[command(subcommand)]
    Token(token::Command),
}

/// How a command ended. An `Err` in its place is [`Status::Unusable`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Status {
    Done = 0,
    FaultFound = 1,
    Unusable = 2,
}

/// What every command is given.
struct Context {
    store: store::Store,
    json: bool,
}

impl Context {
    /// Prints a command's result: `document` with `--json`, and otherwise `text`.
    fn print(&self, document: &impl Serialize, text: &str) -> anyhow::Result<()> {
        let text = if self.json { &serde_json::to_string_pretty(document)? } else { text };
        match writeln!(std::io::stdout(), "{}", text.trim_end()) {
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(()),
        }
    }
}

pub fn main() -> ExitCode {
    let Cli { command, store, json } = Cli::parse();
    let filter = EnvFilter::try_from_env("CARECIRCLE_LOG")
        .unwrap_or_else(|_| "warn,sqlx=error,tower_sessions_core=error".into());
    let log = tracing_subscriber::fmt().with_env_filter(filter).with_writer(std::io::stderr);
    log.with_ansi(std::io::stderr().is_terminal()).init();

    let context = Context { store, json };
    let runtime = tokio::runtime::Runtime::new().map_err(anyhow::Error::from);
    let status = runtime.and_then(|runtime| runtime.block_on(run_and_seal(command, &context)));
    let status = status.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        if json {
            _ = context.print(&serde_json::json!({ "error": format!("{error:#}") }), "");
        }
        Status::Unusable
    });
    ExitCode::from(status as u8)
}

/// There may be no server to seal what a command has logged, even one that went on to fail.
/// `audit` decides for itself, since a log in doubt must not be signed for.
async fn run_and_seal(command: Command, context: &Context) -> anyhow::Result<Status> {
    let seals_for_itself = matches!(command, Command::Audit(_));
    let status = run(command, context).await;
    if context.store.was_opened() && !seals_for_itself {
        context.store.seal_or_warn().await;
    }
    status
}

async fn run(command: Command, context: &Context) -> anyhow::Result<Status> {
    match command {
        Command::Demo(listen) => serve::demo(listen, context).await,
        Command::Serve(options) => serve::serve(*options, context).await,
        Command::Admin(command) => admin::run(command, context).await,
        Command::Audit(command) => audit::run(command, context).await,
        Command::Import(command) => import::run(command, context).await,
        Command::Pathway(command) => pathway::run(command, context).await,
        Command::Policy(command) => policy::run(command, context).await,
        Command::Report(command) => report::run(command, context),
        Command::Token(command) => token::run(command, context).await,
    }
}
