//! Connections and transactions, on SQLite or PostgreSQL. Features write their own SQL, once for
//! both.

mod codec;
pub(crate) mod packed;
mod scratch;
mod sql;

use std::{path::PathBuf, time::Duration};

pub use codec::{Flag, Json};
pub(crate) use codec::{mapped_column, text_columns};
pub use scratch::Scratch;
pub use sql::Sql;
use sqlx::{Any, AnyPool, Executor, any::AnyPoolOptions, migrate::Migrator, pool::PoolConnection};

pub type Conn = sqlx::AnyConnection;
pub type Tx = sqlx::Transaction<'static, Any>;

const WAIT_FOR_CONNECTION: Duration = Duration::from_secs(15);

#[derive(Debug, Clone)]
pub enum Location {
    Sqlite(PathBuf),
    Postgres(String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Sqlite,
    Postgres,
}

/// How much a transaction keeps others out. SQLite has one writer anyway.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Runs beside other transactions, and locks the one patient that it is about.
    OnePatient,
    /// Runs alone, for the rare change that touches many patients or people's accounts.
    Hospital,
}

#[derive(Debug, Clone)]
pub struct Db {
    dialect: Dialect,
    readers: AnyPool,
    writers: AnyPool,
}

impl Db {
    /// Connects, and creates or migrates the database as needed.
    pub async fn open(location: &Location) -> sqlx::Result<Self> {
        sqlx::any::install_default_drivers();
        let db = match location {
            Location::Sqlite(file) => {
                let url = format!("sqlite:{}?mode=rwc", percent_encoded(&file.to_string_lossy()));
                // Writers queue in order for one connection, which is fairer and quicker than
                // polling SQLite's lock.
                let writers = sqlite_pool(1).connect(&url).await?;
                Self {
                    dialect: Dialect::Sqlite,
                    readers: sqlite_pool(4).connect_lazy(&url)?,
                    writers,
                }
            }
            Location::Postgres(url) => {
                let options = AnyPoolOptions::new().acquire_timeout(WAIT_FOR_CONNECTION);
                let pool = options.max_connections(16).connect(url).await?;
                Self { dialect: Dialect::Postgres, readers: pool.clone(), writers: pool }
            }
        };
        db.migrator().run(&db.writers).await?;
        Ok(db)
    }

    fn migrator(&self) -> Migrator {
        let common = sqlx::migrate!("../migrations/common");
        let own = match self.dialect {
            Dialect::Sqlite => sqlx::migrate!("../migrations/sqlite"),
            Dialect::Postgres => sqlx::migrate!("../migrations/postgres"),
        };
        Migrator::with_migrations(common.iter().chain(own.iter()).cloned().collect())
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// A connection for reading, outside any transaction.
    pub async fn read(&self) -> sqlx::Result<PoolConnection<Any>> {
        self.readers.acquire().await
    }

    /// For a single statement that writes and needs no transaction around it.
    pub fn writer(&self) -> &AnyPool {
        &self.writers
    }

    pub async fn begin(&self, reach: Reach) -> sqlx::Result<Tx> {
        // Advisory locks span the database. Keyed by one of our tables, they stay within a
        // schema, so that a scratch schema never holds the hospital up.
        let statement = match (self.dialect, reach) {
            (Dialect::Sqlite, _) => "BEGIN IMMEDIATE",
            (Dialect::Postgres, Reach::OnePatient) => {
                "BEGIN; SELECT pg_advisory_xact_lock_shared('settings'::regclass::bigint)"
            }
            (Dialect::Postgres, Reach::Hospital) => {
                "BEGIN; SELECT pg_advisory_xact_lock('settings'::regclass::bigint)"
            }
        };
        // In a task of its own: were the request dropped while BEGIN is under way, the connection
        // would go back to the pool with the transaction still open.
        let writers = self.writers.clone();
        let begun = tokio::spawn(async move { writers.begin_with(statement).await });
        begun.await.map_err(|_| sqlx::Error::WorkerCrashed)?
    }

    pub async fn ping(&self) -> sqlx::Result<()> {
        sqlx::query("SELECT id FROM settings").execute(&self.readers).await.map(drop)
    }

    pub async fn close(&self) {
        self.readers.close().await;
        self.writers.close().await;
    }
}

fn sqlite_pool(connections: u32) -> AnyPoolOptions {
    const PRAGMAS: &str = "PRAGMA busy_timeout = 15000; PRAGMA journal_mode = WAL;
        PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;";
    AnyPoolOptions::new()
        .max_connections(connections)
        .acquire_timeout(WAIT_FOR_CONNECTION)
        .test_before_acquire(false)
        .after_connect(|conn, _| Box::pin(async move { conn.execute(PRAGMAS).await.map(drop) }))
}

/// sqlx takes the file's path as part of a URL, where `?`, `#` and `%` would mean something else.
fn percent_encoded(path: &str) -> String {
    let encode = |byte: u8| match byte {
        b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    path.bytes().map(encode).collect()
}
