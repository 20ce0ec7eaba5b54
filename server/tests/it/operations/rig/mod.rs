//! What these tests are built from.

mod cluster;
mod disk;
mod node;
mod traffic;

use std::{sync::Arc, time::Duration};

use carecircle::{
    accounts::{
        proof::{Method, Proof},
        sessions,
    },
    db::{Db, Location},
    domain::{Clock, PersonId},
};
pub use cluster::Cluster;
pub use disk::SmallDisk;
pub use node::Node;
use serde_json::Value;
use sqlx::AssertSqlSafe;
use tower_sessions::Session;
pub use traffic::{Ledger, Traffic};

use crate::{
    rules::ward::Ward,
    support::{World, command::Ran},
};

/// Far longer than anything takes, even on a busy machine.
pub const PATIENCE: Duration = Duration::from_secs(120);

pub async fn until(what: &str, mut holds: impl AsyncFnMut() -> bool) {
    let wait = async {
        while !holds().await {
            tokio::time::sleep(Duration::from_millis(25)).await;
        }
    };
    assert!(tokio::time::timeout(PATIENCE, wait).await.is_ok(), "it never happened that {what}");
}

/// The usual cast, set up at the real time, which is the only one that a server process knows.
pub async fn ward(world: World) -> Ward {
    world.clock.set(Clock::System.now());
    Ward::in_world(world).await
}

/// The cookie of a session that is fully signed in, on every node.
pub async fn sign_in(world: &World, person: PersonId) -> String {
    let store = sessions::Store(world.hospital.with_clock(Clock::System));
    let session = Session::new(None, Arc::new(store), None);
    session.insert(sessions::PERSON, person).await.unwrap();
    let proof = Proof::new(Method::PasswordAndCode, Clock::System.now());
    session.insert(sessions::PROOF, proof).await.unwrap();
    session.save().await.unwrap();
    format!("carecircle={}", session.id().unwrap())
}

pub async fn count(db: &Db, rows: &str) -> i64 {
    let query = sqlx::query_scalar(AssertSqlSafe(format!("SELECT COUNT(*) FROM {rows}")));
    query.fetch_one(&mut *db.read().await.unwrap()).await.unwrap()
}

pub async fn texts(db: &Db, query: &'static str) -> Vec<String> {
    sqlx::query_scalar(query).fetch_all(&mut *db.read().await.unwrap()).await.unwrap()
}

/// Where a new, empty database of the kind under test is to be had, and a data folder for it.
pub struct Vacancy {
    pub folder: tempfile::TempDir,
    pub location: Location,
}

impl Vacancy {
    pub async fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self { location: World::vacant_location(folder.path()).await, folder }
    }

    pub fn sqlite() -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self { location: Location::Sqlite(folder.path().join("carecircle.db")), folder }
    }

    pub fn command(&self) -> std::process::Command {
        crate::support::command::on(self.folder.path(), &self.location)
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        Ran::of(self.command().args(arguments))
    }

    pub async fn open(self) -> World {
        World::at(self.location, self.folder).await
    }
}

#[track_caller]
pub fn done(ran: Ran) -> Value {
    assert_eq!(ran.status, 0, "{ran:?}");
    ran.json()
}

#[track_caller]
pub fn assert_unusable(ran: &Ran, cause: &str) {
    assert!(ran.status == 2 && ran.stderr.contains(cause), "not {cause}: {ran:?}");
}

/// The log verifies, and no event was left for a command to seal.
#[track_caller]
pub fn assert_all_sealed(world: &World) {
    let found = done(world.run(["audit", "verify", "--json"]));
    assert_eq!(found["events"], found["sealed"]);
}
