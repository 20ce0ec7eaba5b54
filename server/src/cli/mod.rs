//! The command line. Exit status: 0 done, 1 a check found a fault, 2 unusable input or arguments.

mod admin;
mod audit;
mod backup;
mod import;
mod logging;
mod pathway;
mod policy;
mod provider;
mod report;
mod serve;
mod settings;
mod store;
mod token;

use std::{io::Write, path::PathBuf, process::ExitCode};

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use serde::Serialize;

#[derive(Debug, Parser)]
#[command(name = "carecircle", version, about = "A consent portal for hospitals")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// A TOML file with any option that has an environment variable
    #[arg(long, global = true, env = "CARECIRCLE_CONFIG", value_name = "FILE")]
    config: Option<PathBuf>,
    #[command(flatten)]
    logging: logging::Logging,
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
    /// Write the database and the keys to one file, while the hospital works
    Backup(backup::Backup),
    /// Fill an empty database and data folder from a backup
    Restore(backup::Restore),
    /// Move the data folder's SQLite database to the PostgreSQL of --database-url
    MoveToPostgres,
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
        if self.json { print(&serde_json::to_string_pretty(document)?) } else { print(text) }
    }
}

fn print(text: &str) -> anyhow::Result<()> {
    match writeln!(std::io::stdout(), "{}", text.trim_end()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

pub fn main() -> ExitCode {
    let status = start().unwrap_or_else(|error| {
        let message = match error.downcast::<clap::Error>() {
            Ok(help) if !help.use_stderr() => help.exit(),
            Ok(usage) => {
                _ = usage.print();
                let text = usage.to_string();
                text.split("\n\n").next().unwrap_or_default().replacen("error: ", "", 1)
            }
            Err(error) => {
                _ = writeln!(std::io::stderr(), "error: {error:#}");
                format!("{error:#}")
            }
        };
        // Looked for here, because the arguments may be what is at fault.
        if std::env::args_os().any(|argument| argument == "--json") {
            _ = print(&format!("{:#}", serde_json::json!({ "error": message })));
        }
        Status::Unusable
    });
    ExitCode::from(status as u8)
}

fn start() -> anyhow::Result<Status> {
    let matches = settings::read(Cli::command(), std::env::args_os().collect())?;
    let Cli { command, config: _, logging, store, json } = Cli::from_arg_matches(&matches)?;
    logging.start();
    if matches!(command, Command::Serve(_)) {
        for name in settings::unknown_variables(&Cli::command()) {
            tracing::warn!("{name} is set, and there is no such setting");
        }
    }
    tokio::runtime::Runtime::new()?.block_on(run_and_seal(command, &Context { store, json }))
}

/// There may be no server to seal what a command has logged, even one that went on to fail.
/// Those that check the log decide for themselves, since a log in doubt must not be signed for.
async fn run_and_seal(command: Command, context: &Context) -> anyhow::Result<Status> {
    use Command::*;
    let seals_for_itself =
        matches!(command, Audit(_) | Serve(_) | Backup(_) | Restore(_) | MoveToPostgres);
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
        Command::Backup(options) => backup::back_up(options, context).await,
        Command::Restore(options) => backup::restore(options, context).await,
        Command::MoveToPostgres => backup::move_to_postgres(context).await,
        Command::Import(command) => import::run(command, context).await,
        Command::Pathway(command) => pathway::run(command, context).await,
        Command::Policy(command) => policy::run(command, context).await,
        Command::Report(command) => report::run(command, context),
        Command::Token(command) => token::run(command, context).await,
    }
}
