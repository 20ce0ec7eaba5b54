//! Where a command keeps its data.

use std::{
    fs::DirBuilder,
    path::{Path, PathBuf},
    sync::OnceLock,
};

use anyhow::{Context, ensure};
use sqlx::postgres::PgConnectOptions;

use crate::{
    access::Hospital,
    audit::seal::{Checkpoint, PublicKey},
    db::Location,
    domain::Clock,
};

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
        hide_env_values = true,
        value_parser = postgres_url
    )]
    database_url: Option<String>,
    #[arg(skip)]
    opened: OnceLock<()>,
}

/// Empty stands for none.
fn postgres_url(text: &str) -> Result<String, &'static str> {
    if !text.is_empty() {
        if !text.starts_with("postgres://") && !text.starts_with("postgresql://") {
            return Err("it must start with postgres://; for SQLite, use --data");
        }
        // The parser's own words can quote part of the password.
        text.parse::<PgConnectOptions>().map_err(|_| {
            "give postgres://user:password@host:5432/database, with any / ? # or @ in the password \
             percent-encoded"
        })?;
    }
    Ok(text.to_owned())
}

impl Store {
    pub fn database_url(&self) -> Option<&str> {
        self.database_url.as_deref().filter(|url| !url.is_empty())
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

    pub fn sqlite_file(&self) -> anyhow::Result<PathBuf> {
        Ok(self.folder()?.join("carecircle.db"))
    }

    /// What the SQLite file is called once the hospital has moved to PostgreSQL.
    pub fn retired_sqlite_file(&self) -> anyhow::Result<PathBuf> {
        Ok(self.sqlite_file()?.with_added_extension("moved"))
    }

    pub fn location(&self) -> anyhow::Result<Location> {
        if let Some(url) = self.database_url() {
            return Ok(Location::Postgres(url.to_owned()));
        }
        let (file, retired) = (self.sqlite_file()?, self.retired_sqlite_file()?);
        ensure!(
            file.exists() || !retired.exists(),
            "{}: this hospital has moved to PostgreSQL; give --database-url",
            retired.display()
        );
        Ok(Location::Sqlite(file))
    }

    /// Creates or migrates the database as needed.
    pub async fn open(&self) -> anyhow::Result<Hospital> {
        let location = self.location()?;
        let hospital = Hospital::open(&location, Clock::System)
            .await
            .map_err(|error| anyhow::anyhow!("{location}: {error}"))?;
        _ = self.opened.set(());
        hospital.keep_key_in(self.folder()?);
        Ok(hospital)
    }

    pub fn was_opened(&self) -> bool {
        self.opened.get().is_some()
    }

    /// Seals everything logged so far.
    pub async fn seal(&self) -> anyhow::Result<(PublicKey, Checkpoint)> {
        let hospital = self.open().await?;
        let sealer = hospital.sealer()?;
        let sealed = sealer.seal().await;
        hospital.db().close().await;
        let checkpoint = sealed?;
        Ok((sealer.public_key()?, checkpoint))
    }

    /// For the end of a command, whose own work stands whether or not this succeeds.
    pub async fn seal_or_warn(&self) {
        if let Err(error) = self.seal().await {
            eprintln!("warning: the audit log was not sealed: {error:#}");
        }
    }
}
