//! Where a command keeps its data.

use std::{
    fs::DirBuilder,
    path::{Path, PathBuf},
};

use anyhow::{Context, bail};

use crate::{access::Hospital, db::Location, domain::Clock};

#[derive(Debug, Clone, clap::Args)]
pub struct Store {
    /// The folder for the SQLite database, keys and mail [default: ./data]
    #[arg(long, global = true, env = "CARECIRCLE_DATA", value_name = "DIR")]
    pub data: Option<PathBuf>,
    /// Use this PostgreSQL database in place of SQLite
    #[arg(
        long,
        global = true,
        env = "CARECIRCLE_DATABASE_URL",
        value_name = "URL",
        hide_env_values = true
    )]
    database_url: Option<String>,
}

impl Store {
    pub fn database_url(&self) -> anyhow::Result<Option<&str>> {
        match self.database_url.as_deref().filter(|url| !url.is_empty()) {
            Some(url) if !url.starts_with("postgres://") && !url.starts_with("postgresql://") => {
                bail!("--database-url must start with postgres://; for SQLite, use --data")
            }
            url => Ok(url),
        }
    }

    /// The data folder, created for its owner alone if it is new.
    pub fn folder(&self) -> anyhow::Result<&Path> {
        let folder = self.data.as_deref().unwrap_or(Path::new("data"));
        let mut builder = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder
            .recursive(true)
            .create(folder)
            .with_context(|| format!("{}: cannot create the data folder", folder.display()))?;
        Ok(folder)
    }

    /// Creates or migrates the database as needed.
    pub async fn open(&self) -> anyhow::Result<Hospital> {
        let (location, name) = match self.database_url()? {
            Some(url) => (Location::Postgres(url.to_owned()), "PostgreSQL".to_owned()),
            None => {
                let file = self.folder()?.join("carecircle.db");
                (Location::Sqlite(file.clone()), file.display().to_string())
            }
        };
        Hospital::open(&location, Clock::System)
            .await
            .map_err(|error| anyhow::anyhow!("{name}: {error}"))
    }
}
