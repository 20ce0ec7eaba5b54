//! What goes to standard error.

use std::io::{IsTerminal, stderr};

use tracing::metadata::LevelFilter;
use tracing_subscriber::EnvFilter;

/// `tower_http` quotes URLs and panics. What the others say below an error helps no operator.
const QUIET_LIBRARIES: &str = "tower_http=off,sqlx=error,tower_sessions=error";

#[derive(Debug, clap::Args)]
pub struct Logging {
    /// How much to log: error, warn, or info for a line on every request
    #[arg(long, global = true, env = "CARECIRCLE_LOG", value_name = "LEVEL")]
    #[arg(default_value = "warn", value_parser = filter)]
    log: String,
    /// Lines of text, or one JSON object on each line
    #[arg(long, global = true, env = "CARECIRCLE_LOG_FORMAT", value_name = "FORMAT")]
    #[arg(value_enum, default_value_t = Format::Text)]
    log_format: Format,
}

#[derive(Debug, Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

/// Takes a level, or `tracing`'s directives. A level is for our own lines alone, since no library
/// has promised to keep personal data out of its own.
fn filter(text: &str) -> Result<String, String> {
    match text.parse::<LevelFilter>() {
        Ok(level) => Ok(format!("{},carecircle={level}", level.min(LevelFilter::WARN))),
        // `tracing` would take a misspelt level for a module's name, and log nothing at all.
        Err(_) if text != "carecircle" && text.bytes().all(|byte| byte.is_ascii_alphabetic()) => {
            Err("give error, warn, info, debug or trace".to_owned())
        }
        Err(_) => {
            EnvFilter::try_new(text).map(|_| text.to_owned()).map_err(|error| error.to_string())
        }
    }
}

impl Logging {
    pub fn start(&self) {
        let log = tracing_subscriber::fmt()
            .with_env_filter(format!("{QUIET_LIBRARIES},{}", self.log))
            .with_writer(stderr)
            // Or a line that finds the disk full would panic whatever wrote it.
            .log_internal_errors(false);
        match self.log_format {
            Format::Text => log.with_ansi(stderr().is_terminal()).init(),
            Format::Json => log.json().flatten_event(true).with_span_list(false).init(),
        }
    }
}

/// Logs where a panic happened and not its message, which can quote what someone typed.
pub fn keep_panics_discreet() {
    std::panic::set_hook(Box::new(|panic| {
        tracing::error!(at = panic.location().map(tracing::field::display), "a task panicked");
    }));
}
