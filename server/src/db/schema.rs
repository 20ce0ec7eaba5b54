//! What a database holds, as it tells us itself, for copying it whole. No table is named here, so
//! a new migration needs no change.

use itertools::Itertools;
use sqlx::{AssertSqlSafe, Executor, migrate::Migrator};

use super::{Conn, Dialect};

/// sqlx's own record, which belongs to one database and is never copied.
const MIGRATIONS: &str = "_sqlx_migrations";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Table {
    pub name: String,
    /// Without those that the database computes.
    pub columns: Vec<(String, Storage)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Integer,
    Real,
    Text,
    Blob,
}

impl Storage {
    /// SQLite's rules for a declared type, which also fit PostgreSQL's names for ours.
    fn of(declared: &str) -> Self {
        let has = |part| declared.to_ascii_lowercase().contains(part);
        if has("int") {
            Self::Integer
        } else if has("blob") || has("bytea") {
            Self::Blob
        } else if has("real") || has("floa") || has("doub") {
            Self::Real
        } else {
            Self::Text
        }
    }
}

pub fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

pub fn migrator(dialect: Dialect) -> Migrator {
    let common = sqlx::migrate!("../migrations/common");
    let own = match dialect {
        Dialect::Sqlite => sqlx::migrate!("../migrations/sqlite"),
        Dialect::Postgres => sqlx::migrate!("../migrations/postgres"),
    };
    Migrator::with_migrations(common.iter().chain(own.iter()).cloned().collect())
}

/// The numbers of the migrations that have been run, in order.
pub async fn migrations(conn: &mut Conn) -> sqlx::Result<Vec<i64>> {
    let query = AssertSqlSafe(format!("SELECT version FROM {MIGRATIONS} ORDER BY version"));
    sqlx::query_scalar(query).fetch_all(conn).await
}

pub async fn tables(conn: &mut Conn, dialect: Dialect) -> sqlx::Result<Vec<Table>> {
    let query = match dialect {
        Dialect::Sqlite => {
            "SELECT t.name, c.name, c.type FROM sqlite_master t, pragma_table_info(t.name) c
             WHERE t.type = 'table' AND substr(t.name, 1, 7) <> 'sqlite_' ORDER BY t.name, c.cid"
        }
        Dialect::Postgres => {
            "SELECT t.relname::text, c.attname::text, format_type(c.atttypid, NULL)
             FROM pg_class t JOIN pg_attribute c ON c.attrelid = t.oid
             WHERE t.relkind = 'r' AND t.relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema())
               AND c.attnum > 0 AND NOT c.attisdropped AND c.attgenerated = ''
             ORDER BY t.relname, c.attnum"
        }
    };
    let rows: Vec<(String, String, String)> = sqlx::query_as(query).fetch_all(conn).await?;
    let by_table = rows.chunk_by(|one, next| one.0 == next.0).map(|rows| Table {
        name: rows[0].0.clone(),
        columns: rows.iter().map(|(_, name, kind)| (name.clone(), Storage::of(kind))).collect(),
    });
    Ok(by_table.filter(|table| table.name != MIGRATIONS).collect())
}

/// Lets rows go in in any order, and with no trigger firing, for the rest of a transaction. On
/// SQLite the connection must have had `foreign_keys` turned off before that began.
#[must_use = "the database lacks its checks until they are resumed"]
pub struct Suspended {
    dialect: Dialect,
    to_resume: Vec<String>,
}

impl Suspended {
    pub async fn begin(tx: &mut Conn, dialect: Dialect) -> sqlx::Result<Self> {
        // Each row is a statement to run now, and one to run afterwards.
        let pairs = match dialect {
            Dialect::Sqlite => {
                "SELECT printf('DROP TRIGGER \"%w\"', name), sql FROM sqlite_master WHERE type = 'trigger'"
            }
            Dialect::Postgres => {
                "WITH ours AS (
                     SELECT oid, oid::regclass AS name FROM pg_class
                     WHERE relkind = 'r' AND relnamespace = (SELECT oid FROM pg_namespace WHERE nspname = current_schema()))
                 SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', name, conname),
                        format('ALTER TABLE %s ADD CONSTRAINT %I %s', name, conname, pg_get_constraintdef(c.oid))
                 FROM ours JOIN pg_constraint c ON conrelid = ours.oid AND contype = 'f'
                 UNION ALL
                 SELECT format('ALTER TABLE %s DISABLE TRIGGER %I', name, tgname),
                        format('ALTER TABLE %s ENABLE TRIGGER %I', name, tgname)
                 FROM ours JOIN pg_trigger ON tgrelid = ours.oid AND NOT tgisinternal
                 UNION ALL
                 SELECT 'SELECT 1', format('SELECT setval(%L, MAX(%I)) FROM %s', counter, attname, name)
                 FROM ours JOIN pg_attribute ON attrelid = ours.oid AND attnum > 0 AND NOT attisdropped,
                      pg_get_serial_sequence(name::text, attname) AS counter
                 WHERE counter IS NOT NULL"
            }
        };
        let pairs: Vec<(String, String)> = sqlx::query_as(pairs).fetch_all(&mut *tx).await?;
        let (to_suspend, to_resume): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
        run_all(tx, to_suspend).await?;
        Ok(Self { dialect, to_resume })
    }

    /// Fails if a row refers to one that is not there. Counters go on from the rows that came in.
    pub async fn resume(self, tx: &mut Conn) -> sqlx::Result<()> {
        run_all(tx, self.to_resume).await?;
        if self.dialect == Dialect::Sqlite {
            let dangling = "SELECT DISTINCT \"table\" FROM pragma_foreign_key_check";
            let tables: Vec<String> = sqlx::query_scalar(dangling).fetch_all(tx).await?;
            if !tables.is_empty() {
                let cause = format!("a foreign key is violated in {}", tables.iter().join(", "));
                return Err(sqlx::Error::InvalidArgument(cause));
            }
        }
        Ok(())
    }
}

async fn run_all(conn: &mut Conn, statements: Vec<String>) -> sqlx::Result<()> {
    for statement in statements {
        conn.execute(AssertSqlSafe(statement)).await?;
    }
    Ok(())
}
