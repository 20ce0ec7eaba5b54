//! Scenario files: a cast, and steps with their expected answers, played on a new database through
//! the functions that the pages call. `docs/scenarios.md` describes the format.

mod actions;
mod cast;
mod emergency;
mod fields;
mod file;
mod play;
pub mod saved;

use std::path::Path;

use anyhow::Context;
pub use play::Played;

use crate::{db::Scratch, decision::Policy, files};

const LARGEST_FILE: u64 = 5_000_000;

/// A file that has been read. Its names and steps are checked as it is played.
#[derive(Debug)]
pub struct Scenario(file::File);

impl Scenario {
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        Self::parse(&files::read_text(path, LARGEST_FILE)?)
    }

    pub fn parse(text: &str) -> anyhow::Result<Self> {
        file::File::parse(text).map(Self)
    }

    pub fn name(&self) -> Option<&str> {
        self.0.name.as_deref()
    }

    /// Plays every step, in PostgreSQL if there is a URL, under `policy` or else the shipped one.
    /// An error is a fault in the file or the database, never an unexpected answer.
    pub async fn play(
        self,
        database_url: Option<&str>,
        policy: Option<&Policy>,
    ) -> anyhow::Result<Vec<Played>> {
        let scratch = Scratch::create(database_url).await.context("no scratch database")?;
        let played = play::on(&scratch.location(), self.0, policy).await;
        let discarded = scratch.discard().await.context("the scratch database was left behind");
        played.and_then(|played| discarded.map(|()| played))
    }
}
