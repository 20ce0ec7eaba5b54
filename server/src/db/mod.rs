//! Connections and transactions, on SQLite or PostgreSQL. Features write their own SQL, once for
//! both.

mod codec;
mod location;
pub(crate) mod packed;
pub mod schema;
mod scratch;
mod sql;

use std::{io, sync::Arc, time::Duration};

pub use codec::{Flag, Json};
pub(crate) use codec::{mapped_column, text_columns};
pub use location::Location;
pub use scratch::Scratch;
pub use sql::Sql;
use sqlx::{
    Any, AnyPool, AssertSqlSafe, Connection, Executor, any::AnyPoolOptions, migrate::MigrateError,
    pool::PoolConnection,
};
use tokio::{sync::Semaphore, time::timeout};
use tracing::Instrument;

pub type Conn = sqlx::AnyConnection;
pub type Tx = sqlx::Transaction<'static, Any>;

const WAIT_FOR_SQLITE: Duration = Duration::from_secs(15);
/// Long enough to bridge a restart, and short enough that an outage soon gets its error page.
const WAIT_FOR_POSTGRES: Duration = Duration::from_secs(5);

/// Half of SQLite's readers.
const LONG_READS: usize = 2;
/// A database host that loses power closes no connection, and a read would keep its turn for ever.
const LONGEST_READ: Duration = Duration::from_secs(300);

/// Less than a restart of PostgreSQL takes.
const TRUSTED_FOR: Duration = Duration::from_millis(100);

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
    long_reads: Arc<Semaphore>,
}

impl Db {
    /// Connects, and creates or migrates the database as needed.
    pub async fn open(location: &Location) -> sqlx::Result<Self> {
        sqlx::any::install_default_drivers();
        let url = location.url();
        let long_reads = Arc::new(Semaphore::new(LONG_READS));
        let db = match location {
            Location::Sqlite(_) => Self {
                dialect: Dialect::Sqlite,
                // Writers queue in order for one connection, which is fairer and quicker than
                // polling SQLite's lock.
                writers: sqlite_pool(1, 2_000).connect(&url).await?,
                // A reader's cache is emptied by every commit, so it need not be large.
                readers: sqlite_pool(4, 800).connect_lazy(&url)?,
                long_reads,
            },
            Location::Postgres(_) => {
                let pool = match postgres_pool().connect(&url).await {
                    // The pool keeps the cause to itself.
                    Err(timed_out @ sqlx::Error::PoolTimedOut) => {
                        return Err(location.connect().await.err().unwrap_or(timed_out));
                    }
                    pool => pool?,
                };
                Self {
                    dialect: Dialect::Postgres,
                    readers: pool.clone(),
                    writers: pool,
                    long_reads,
                }
            }
        };
        match schema::migrator(db.dialect).run(&db.writers).await {
            Err(MigrateError::VersionMissing(number)) => {
                Err(sqlx::Error::InvalidArgument(format!(
                    "it has migration {number}, from a newer version of CareCircle; run that version"
                )))
            }
            migrated => Ok(migrated.map(|()| db)?),
        }
    }

    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// A connection for reading, outside any transaction.
    pub async fn read(&self) -> sqlx::Result<PoolConnection<Any>> {
        self.readers.acquire().await
    }

    /// For reading that may take seconds. Few run at once, which leaves connections for decisions.
    /// A statement runs on when its request is dropped, so it keeps its turn in a task of its own.
    pub(crate) async fn read_at_length<T, F>(
        &self,
        read: impl FnOnce(PoolConnection<Any>) -> F,
    ) -> sqlx::Result<T>
    where
        F: Future<Output = sqlx::Result<T>> + Send + 'static,
        T: Send + 'static,
    {
        let turn = self.long_reads.clone().acquire_owned().await;
        let turn = turn.map_err(|_| sqlx::Error::PoolClosed)?;
        let reading = timeout(LONGEST_READ, read(self.read().await?));
        let outcome = tokio::spawn(async move { (reading.await, turn).0 }.in_current_span()).await;
        outcome.map_err(|_| sqlx::Error::WorkerCrashed)?.map_err(io::Error::from)?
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

fn sqlite_pool(connections: u32, cache_kb: u32) -> AnyPoolOptions {
    // Each audit event touches scattered pages of its indexes. So a statement's undo log is kept
    // off the disk, and the log file is copied back seldom, when many pages have changed twice.
    const PRAGMAS: &str = "PRAGMA busy_timeout = 15000; PRAGMA journal_mode = WAL;
        PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;
        PRAGMA temp_store = MEMORY; PRAGMA wal_autocheckpoint = 16000;";
    AnyPoolOptions::new()
        .max_connections(connections)
        .acquire_timeout(WAIT_FOR_SQLITE)
        .test_before_acquire(false)
        .after_connect(move |conn, _| {
            let pragmas = AssertSqlSafe(format!("{PRAGMAS} PRAGMA cache_size = -{cache_kb};"));
            Box::pin(async move { conn.execute(pragmas).await.map(drop) })
        })
}

fn postgres_pool() -> AnyPoolOptions {
    // An acknowledged commit must be on the disk, whatever the server's own habit. And a node that
    // loses power must give up its patients' locks in half a minute, not the usual two hours.
    // Compiling a statement to machine code would take longer than any of ours runs.
    const SETTINGS: &str = "SELECT set_config('synchronous_commit', 'on', false)
            WHERE current_setting('synchronous_commit') = 'off';
        SET tcp_keepalives_idle = 15; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3;
        SET tcp_user_timeout = 30000; SET jit = off;";
    AnyPoolOptions::new()
        .max_connections(16)
        .acquire_timeout(WAIT_FOR_POSTGRES)
        // A connection is tested as it is handed back, so one that is busy needs no second test.
        .test_before_acquire(false)
        .before_acquire(|conn, it| {
            Box::pin(async move { Ok(it.idle_for < TRUSTED_FOR || conn.ping().await.is_ok()) })
        })
        .after_connect(|conn, _| Box::pin(async move { conn.execute(SETTINGS).await.map(drop) }))
}

#[cfg(test)]
mod tests {
    use tokio::sync::{mpsc, oneshot};

    use super::*;

    #[tokio::test]
    async fn long_reads_keep_their_turns_after_their_requests_have_gone() {
        let scratch = Scratch::create(None).await.unwrap();
        let db = Db::open(&scratch.location()).await.unwrap();
        let (began, mut beginnings) = mpsc::unbounded_channel();
        let mut ends = Vec::new();
        for _ in 0..LONG_READS {
            let (db, began) = (db.clone(), began.clone());
            let read = async move |_held| {
                let (end, ended) = oneshot::channel::<()>();
                began.send(end).unwrap();
                Ok(ended.await)
            };
            let request = tokio::spawn(async move { db.read_at_length(read).await });
            ends.push(beginnings.recv().await.unwrap());
            request.abort();
            assert!(request.await.unwrap_err().is_cancelled());
        }
        assert_eq!(db.long_reads.available_permits(), 0);
        db.ping().await.unwrap();

        drop(ends.pop());
        assert_eq!(db.read_at_length(async |_| Ok(7)).await.unwrap(), 7);
    }
}
