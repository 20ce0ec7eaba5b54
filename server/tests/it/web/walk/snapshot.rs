//! A copy of the database, to tell what a request changed and to undo it.

use carecircle::db::{Db, Dialect};
use sqlx::AssertSqlSafe;

/// These only ever grow, are filled by triggers, or are not ours.
const LEFT_ALONE: [&str; 4] = ["audit_", "name_parts", "_sqlx", "sqlite_"];
/// Any request may touch these.
const BOOKKEEPING: [&str; 3] = ["sessions", "attempts", "submissions"];

pub struct Snapshot {
    db: Db,
    /// In order of creation, so each comes after those that it refers to.
    tables: Vec<String>,
}

impl Snapshot {
    pub async fn take(db: &Db) -> Self {
        let list = match db.dialect() {
            Dialect::Sqlite => "SELECT name FROM sqlite_master WHERE type = 'table' ORDER BY rowid",
            Dialect::Postgres => {
                "SELECT relname::text FROM pg_class
                 WHERE relkind = 'r' AND relnamespace = current_schema()::regnamespace ORDER BY oid"
            }
        };
        let mut tables: Vec<String> =
            sqlx::query_scalar(list).fetch_all(db.writer()).await.unwrap();
        tables.retain(|table| !LEFT_ALONE.iter().any(|start| table.starts_with(start)));
        let snapshot = Self { db: db.clone(), tables };
        let copy = |table| format!("CREATE TABLE saved_{table} AS SELECT * FROM {table};");
        snapshot.run(snapshot.tables.iter().map(copy).collect()).await;
        snapshot
    }

    /// The tables that differ from their copies.
    pub async fn changes(&self) -> Vec<String> {
        let watched = self.tables.iter().filter(|table| !BOOKKEEPING.contains(&table.as_str()));
        let differences = watched.flat_map(|table| {
            [("", "saved_"), ("saved_", "")].map(|(one, other)| {
                format!(
                    "SELECT '{table}' FROM
                     (SELECT * FROM {one}{table} EXCEPT SELECT * FROM {other}{table}) AS difference"
                )
            })
        });
        let query = AssertSqlSafe(differences.collect::<Vec<_>>().join(" UNION "));
        sqlx::query_scalar(query).fetch_all(self.db.writer()).await.unwrap()
    }

    pub async fn restore(&self) {
        let empty = self.tables.iter().rev().map(|table| format!("DELETE FROM {table};"));
        let empty = empty.chain(["DELETE FROM name_parts;".to_owned()]);
        let fill = |table| format!("INSERT INTO {table} SELECT * FROM saved_{table};");
        self.run(empty.chain(self.tables.iter().map(fill)).collect()).await;
    }

    async fn run(&self, statements: String) {
        let script = AssertSqlSafe(format!("BEGIN; {statements} COMMIT"));
        sqlx::raw_sql(script).execute(self.db.writer()).await.unwrap();
    }
}
