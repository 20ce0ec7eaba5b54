//! What goes to standard error.

use std::io::{IsTerminal, stderr};

use tracing_subscriber::{EnvFilter, filter::ParseError};

/// What these say below an error is of no use to an operator.
const QUIET_LIBRARIES: &str = "sqlx=error,tower_sessions=error";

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

/// A level, or `tracing`'s directives, such as `warn,carecircle=info`.
fn filter(text: &str) -> Result<String, String> {
    // `tracing` would take a misspelt level for a module's name, and log nothing at all.
    let is_bare_word = text.bytes().all(|byte| byte.is_ascii_alphabetic());
    if is_bare_word
        && text != "carecircle"
        && text.parse::<tracing::metadata::LevelFilter>().is_err()
    {
        return Err("give error, warn, info, debug or trace".to_owned());
    }
    text.parse::<EnvFilter>().map_err(|error: ParseError| error.to_string())?;
    Ok(text.to_owned())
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
