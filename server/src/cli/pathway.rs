//! `pathway`.

use super::{Context, Status};

#[derive(Debug, clap::Subcommand)]
pub enum Command {}

pub async fn run(command: Command, _context: &Context) -> anyhow::Result<Status> {
    match command {}
}
