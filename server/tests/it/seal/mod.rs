//! The sealed log: what it catches, and what it hands out.

mod commands;
mod nodes;
mod receipts;
mod review;
mod tampering;
mod vectors;

use std::{ops::Deref, path::PathBuf};

use carecircle::{
    access::{Caller, Gate, Work},
    audit::{
        Action, Event,
        seal::{Checkpoint, Evidence, Fault, Sealer, Source},
    },
};
use sqlx::AssertSqlSafe;

use crate::support::World;

/// A world whose key is in its data folder.
struct Log(World);

impl Deref for Log {
    type Target = World;

    fn deref(&self) -> &World {
        &self.0
    }
}

impl Log {
    /// With events numbered from 1 to `events`, all sealed.
    async fn of(events: usize) -> Self {
        let log = Self(World::new().await);
        log.write(events).await;
        log.seal().await;
        log
    }

    fn sealer(&self) -> &Sealer {
        self.hospital.keep_key_in(self.folder.path())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Logs one event, and leaves its transaction open.
    async fn begin(&self) -> Work {
        self.wait("1s");
        let gate = Gate::open(&self.hospital, &Caller::Operator, Action::OpenPage).await;
        gate.unwrap().check(Ok(())).await.unwrap()
    }

    async fn write(&self, events: usize) {
        let mut work = self.begin().await;
        for number in 1..events {
            work.log(Event::new(Action::Import).detail(number)).await.unwrap();
        }
        work.commit().await.unwrap();
    }

    async fn seal(&self) -> Checkpoint {
        self.sealer().seal().await.unwrap()
    }

    async fn sql(&self, sql: impl Into<String>) {
        let sql = AssertSqlSafe(sql.into());
        sqlx::raw_sql(sql).execute(self.hospital.db().writer()).await.unwrap();
    }

    /// Puts a row where there is none.
    async fn forge(&self, id: i64) {
        self.sql(format!(
            "INSERT INTO audit_events (id, at, origin, action, outcome, reasons, rules, obligations, detail)
             VALUES ({id}, 0, 'server', 'read', 'permit', '', '', '', '')"
        ))
        .await;
    }

    async fn fault(&self) -> Option<Fault> {
        self.fault_against(None).await
    }

    async fn fault_against(&self, kept: Option<&Checkpoint>) -> Option<Fault> {
        let evidence = Evidence { checkpoint: kept.map(|kept| kept.note.clone()), key: None };
        self.sealer().verify(&evidence, self.clock.now()).await.unwrap().fault
    }
}
