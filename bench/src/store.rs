//! The generated hospitals on disk, and the PostgreSQL server that holds some of them.

use std::{
    fs,
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, ensure};
use carecircle::{
    access::Hospital,
    db::{Conn, Location},
    domain::Clock,
};
use sqlx::Connection;

use crate::{generate, hospital::Size, process};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Database {
    Sqlite,
    Postgres,
}

/// All else is PostgreSQL's default, `fsync` and `synchronous_commit` included.
const SETTINGS: &str = "-c listen_addresses=127.0.0.1 -c unix_socket_directories='' \
    -c shared_buffers=2GB -c max_wal_size=4GB -c maintenance_work_mem=512MB";

/// A PostgreSQL server of our own on loopback, which stops when this is dropped.
pub struct Cluster {
    folder: PathBuf,
    url: String,
}

impl Cluster {
    pub fn start(data: &Path) -> Result<Self> {
        let folder = std::path::absolute(data)?.join("postgres");
        let (secret, port) = (folder.join("password"), process::free_address()?.port());
        if !folder.join("data/PG_VERSION").exists() {
            fs::create_dir_all(&folder)?;
            fs::write(&secret, uuid::Uuid::new_v4().to_string())?;
            succeed(Command::new("chmod").args(["-R", "go-rwx"]).arg(&folder))?;
            if is_root()? {
                succeed(Command::new("chown").args(["-R", "postgres"]).arg(&folder))?;
            }
            let options = "-D data -U bench --pwfile password -A password -E UTF8 --no-locale";
            succeed(program(&folder, "initdb")?.args(options.split(' ')))?;
        }
        let url = format!("postgres://bench:{}@127.0.0.1:{port}", fs::read_to_string(secret)?);
        let options = format!("-p {port} {SETTINGS}");
        let start = ["start", "-D", "data", "-l", "log", "-t", "600", "-o", &options];
        succeed(program(&folder, "pg_ctl")?.args(start))?;
        Ok(Self { folder, url })
    }

    fn process(&self) -> Result<u32> {
        let file = fs::read_to_string(self.folder.join("data/postmaster.pid"))?;
        Ok(file.lines().next().unwrap_or_default().parse()?)
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        if let Ok(mut pg_ctl) = program(&self.folder, "pg_ctl") {
            _ = succeed(pg_ctl.args(["stop", "-D", "data", "-t", "600"]));
        }
    }
}

fn is_root() -> Result<bool> {
    Ok(fs::metadata("/proc/self")?.uid() == 0)
}

/// Debian keeps PostgreSQL's programs off PATH, and they will not run as root.
fn program(folder: &Path, name: &str) -> Result<Command> {
    let versions = fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
    let debians = versions.map(|version| version.path().join("bin").join(name));
    let program = debians.filter(|path| path.exists()).max().unwrap_or(name.into());
    let mut command = Command::new(if is_root()? { Path::new("runuser") } else { &program });
    if is_root()? {
        command.args(["-u", "postgres", "--"]).arg(program);
    }
    command.current_dir(folder);
    Ok(command)
}

fn succeed(command: &mut Command) -> Result<()> {
    let status = command.stdout(Stdio::null()).status();
    let status = status.with_context(|| format!("{command:?} cannot run. Is it installed?"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

pub struct Store {
    pub hospital: Hospital,
    pub size: Size,
    pub folder: PathBuf,
    pub location: Location,
    /// PostgreSQL's, for counting its processor time.
    pub process: Option<u32>,
}

impl Store {
    /// Generates the hospital, unless an earlier run has.
    pub async fn open(data: &Path, cluster: Option<&Cluster>, size: Size) -> Result<Self> {
        let name = format!("{}_{}", cluster.map_or("sqlite", |_| "postgres"), size.patients());
        let folder = data.join(&name);
        let location = match cluster {
            Some(cluster) => Location::Postgres(format!("{}/{name}", cluster.url)),
            None => Location::Sqlite(folder.join("carecircle.db")),
        };
        if !folder.join("complete").exists() {
            if folder.exists() {
                fs::remove_dir_all(&folder)?;
            }
            fs::create_dir_all(&folder)?;
            if let Some(cluster) = cluster {
                sqlx::any::install_default_drivers();
                let mut conn = Conn::connect(&format!("{}/postgres", cluster.url)).await?;
                generate::run(&mut conn, format!("DROP DATABASE IF EXISTS {name}")).await?;
                generate::run(&mut conn, format!("CREATE DATABASE {name}")).await?;
            }
            Self::generate(&location, &folder, size).await?;
            fs::write(folder.join("complete"), "")?;
        }
        let hospital = Hospital::open(&location, Clock::System).await?;
        let process = cluster.map(Cluster::process).transpose()?;
        Ok(Self { hospital, size, folder, location, process })
    }

    async fn generate(location: &Location, folder: &Path, size: Size) -> Result<()> {
        let (hospital, began) = (Hospital::open(location, Clock::System).await?, Instant::now());
        let tidy = async |on_postgres, on_sqlite| {
            let is_postgres = matches!(location, Location::Postgres(_));
            let conn = &mut *hospital.db().writer().acquire().await?;
            generate::run(conn, if is_postgres { on_postgres } else { on_sqlite }).await
        };
        generate::fill(&hospital, size).await?;
        tidy("ANALYZE", "PRAGMA wal_checkpoint(TRUNCATE)").await?;
        eprintln!("generated after {:.0?}", began.elapsed());
        hospital.keep_key_in(folder).seal().await?;
        // What autovacuum would have done over the year.
        tidy("VACUUM ANALYZE", "PRAGMA wal_checkpoint(TRUNCATE)").await?;
        eprintln!("sealed after {:.0?}", began.elapsed());
        hospital.db().close().await;
        Ok(())
    }

    pub async fn number(&self, query: &'static str) -> Result<i64> {
        Ok(sqlx::query_scalar(query).fetch_one(&mut *self.hospital.db().read().await?).await?)
    }

    pub async fn newest_event(&self) -> Result<i64> {
        self.number("SELECT MAX(id) FROM audit_events").await
    }

    pub async fn unsealed(&self) -> Result<i64> {
        let sealed = self.number("SELECT MAX(event_id) FROM audit_leaves").await?;
        Ok(self.newest_event().await? - sealed)
    }
}
