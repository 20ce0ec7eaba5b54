//! A new, empty database that is thrown away afterwards, for scenario files and tests.

use sqlx::{AssertSqlSafe, Connection, PgConnection};
use tempfile::TempDir;
use uuid::Uuid;

use super::Location;

#[derive(Debug)]
pub enum Scratch {
    Sqlite(TempDir),
    /// A schema of its own, so that the rest of the database is neither seen nor touched.
    Postgres {
        url: String,
        schema: String,
    },
}

impl Scratch {
    /// In PostgreSQL if there is a URL, and otherwise in a temporary folder.
    pub async fn create(database_url: Option<&str>) -> sqlx::Result<Self> {
        let Some(url) = database_url else { return Ok(Self::Sqlite(tempfile::tempdir()?)) };
        let schema = format!("scratch_{}", Uuid::new_v4().simple());
        run(url, format!("CREATE SCHEMA {schema}")).await?;
        Ok(Self::Postgres { url: url.to_owned(), schema })
    }

    pub fn location(&self) -> Location {
        match self {
            Self::Sqlite(folder) => Location::Sqlite(folder.path().join("scratch.db")),
            Self::Postgres { url, schema } => {
                let joint = if url.contains('?') { '&' } else { '?' };
                Location::Postgres(format!("{url}{joint}options=-c%20search_path%3D{schema}"))
            }
        }
    }

    /// Close the database first.
    pub async fn discard(self) -> sqlx::Result<()> {
        match self {
            Self::Sqlite(folder) => Ok(folder.close()?),
            Self::Postgres { url, schema } => {
                run(&url, format!("DROP SCHEMA {schema} CASCADE")).await
            }
        }
    }
}

async fn run(url: &str, statement: String) -> sqlx::Result<()> {
    let mut conn = PgConnection::connect(url).await?;
    sqlx::query(AssertSqlSafe(statement)).execute(&mut conn).await?;
    conn.close().await
}
