//! What every use case needs: the database, the clock and the policy.

use std::{
    path::Path,
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

use tokio::sync::Notify;

use super::{
    Convoy, Error, Result,
    journal::Line,
    snapshot::{self, Snapshot, Wanted},
};
use crate::{
    audit::seal::Sealer,
    db::{Conn, Db, Location},
    decision::{Policy, emergency::Duty},
    domain::{Actor, Clock, Moment, PersonId, Settings, Staff},
};

pub type PolicyVersion = i64;
/// The version of a hospital that has never changed its policy.
pub const SHIPPED_VERSION: PolicyVersion = 0;

/// Cheap to clone. It holds no state of its own, so several nodes can share one database.
#[derive(Debug, Clone)]
pub struct Hospital(Arc<Parts>);

#[derive(Debug, Clone)]
struct Parts {
    db: Db,
    clock: Clock,
    /// The policy last compiled, with its version. Which version is active is read every time.
    compiled: Arc<Mutex<(PolicyVersion, Arc<Policy>)>>,
    mail_queued: Arc<Notify>,
    sealer: Arc<OnceLock<Sealer>>,
    snapshots: Convoy<Wanted>,
    journal: Convoy<Line>,
}

impl Hospital {
    pub async fn open(location: &Location, clock: Clock) -> Result<Self> {
        let compiled = Arc::new(Mutex::new((SHIPPED_VERSION, Arc::new(Policy::shipped()?))));
        let db = Db::open(location).await?;
        let (mail_queued, sealer) = Default::default();
        let (snapshots, journal) = convoys();
        Ok(Self(Arc::new(Parts { db, clock, compiled, mail_queued, sealer, snapshots, journal })))
    }

    /// Lets the log be sealed, which a scratch hospital goes without. The first folder stays.
    pub fn keep_key_in(&self, folder: &Path) -> &Sealer {
        self.0.sealer.get_or_init(|| Sealer::new(self.db().clone(), folder.to_owned()))
    }

    pub fn sealer(&self) -> Result<&Sealer> {
        self.0.sealer.get().ok_or_else(|| Error::internal("there is no folder for the audit key"))
    }

    /// The same hospital on another clock.
    pub fn with_clock(&self, clock: Clock) -> Self {
        // Those who share a trip share its reading of the clock.
        let (snapshots, journal) = convoys();
        Self(Arc::new(Parts { clock, snapshots, journal, ..Parts::clone(&self.0) }))
    }

    pub fn db(&self) -> &Db {
        &self.0.db
    }

    pub fn clock(&self) -> &Clock {
        &self.0.clock
    }

    pub(super) fn snapshots(&self) -> &Convoy<Wanted> {
        &self.0.snapshots
    }

    pub(super) fn journal(&self) -> &Convoy<Line> {
        &self.0.journal
    }

    pub fn now(&self) -> Moment {
        self.clock().now()
    }

    /// The active policy.
    pub async fn policy(&self) -> Result<Arc<Policy>> {
        Ok(self.rules(&mut *self.db().read().await?).await?.1)
    }

    /// The settings and the policy as they are now.
    pub(crate) async fn rules(&self, conn: &mut Conn) -> Result<(Settings, Arc<Policy>)> {
        let (snapshot, policy) = self.snapshot(conn, &Wanted::default()).await?;
        Ok((snapshot.settings, policy))
    }

    /// As [`Hospital::rules`], and by the same statement who this person is at work, if anyone.
    pub(crate) async fn rules_and_post(
        &self,
        conn: &mut Conn,
        person: PersonId,
    ) -> Result<(Settings, Arc<Policy>, Option<(Staff, Duty)>)> {
        let wanted = Wanted::asker(Some(Actor::staff(person.as_staff())));
        let (Snapshot { settings, staff, .. }, policy) = self.snapshot(conn, &wanted).await?;
        Ok((settings, policy, staff.into_values().next()))
    }

    /// Facts as they are now, with the policy that is active among them.
    pub(super) async fn snapshot(
        &self,
        conn: &mut Conn,
        wanted: &Wanted,
    ) -> Result<(Snapshot, Arc<Policy>)> {
        let snapshot = snapshot::take(conn, self.now(), wanted).await?;
        let version = snapshot.policy_version;
        let lock = || self.0.compiled.lock().unwrap_or_else(PoisonError::into_inner);
        let (compiled_version, compiled) = lock().clone();
        if compiled_version == version {
            return Ok((snapshot, compiled));
        }
        let text = sqlx::query_scalar("SELECT cedar FROM policy_versions WHERE version = $1")
            .bind(version);
        let text: Option<String> = text.fetch_optional(conn).await?;
        let policy = Arc::new(text.map_or_else(Policy::shipped, |text| Ok(Policy::stored(&text)))?);
        *lock() = (version, policy.clone());
        Ok((snapshot, policy))
    }

    pub async fn settings(&self) -> Result<Settings> {
        Ok(self.rules(&mut *self.db().read().await?).await?.0)
    }

    /// Signalled when a transaction that may have queued mail commits.
    pub fn mail_queued(&self) -> &Notify {
        &self.0.mail_queued
    }
}

/// Snapshots can be taken side by side where there are cores for it. Commits cannot.
fn convoys() -> (Convoy<Wanted>, Convoy<Line>) {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    (Convoy::new((cores / 2).clamp(1, 3)), Convoy::new(1))
}
