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
        // A connection pooler can drop the option that selects the schema, and what was meant
        // for the scratch database would then go into the hospital's own.
        let mut conn = PgConnection::connect(&within(url, &schema)).await?;
        let in_use: String = sqlx::query_scalar("SHOW search_path").fetch_one(&mut conn).await?;
        conn.close().await?;
        if in_use != schema {
            let cause = "the connection ignores `options`, so it cannot be kept to one schema";
            return Err(sqlx::Error::Configuration(cause.into()));
        }
        run(url, format!("CREATE SCHEMA {schema}")).await?;
        Ok(Self::Postgres { url: url.to_owned(), schema })
    }

    pub fn location(&self) -> Location {
        match self {
            Self::Sqlite(folder) => Location::Sqlite(folder.path().join("scratch.db")),
            Self::Postgres { url, schema } => Location::Postgres(within(url, schema)),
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

fn within(url: &str, schema: &str) -> String {
    let joint = if url.contains('?') { '&' } else { '?' };
    format!("{url}{joint}options=-c%20search_path%3D{schema}")
}

async fn run(url: &str, statement: String) -> sqlx::Result<()> {
    let mut conn = PgConnection::connect(url).await?;
    sqlx::query(AssertSqlSafe(statement)).execute(&mut conn).await?;
    conn.close().await
}
