//! What every use case needs: the database, the clock and the policy.

use std::{
    path::Path,
    sync::{Arc, Mutex, OnceLock, PoisonError},
};

use tokio::sync::Notify;

use super::{Error, Result};
use crate::{
    audit::seal::Sealer,
    db::{Conn, Db, Json, Location},
    decision::Policy,
    domain::{Clock, Moment, Settings},
};

pub type PolicyVersion = i64;
/// The version of a hospital that has never changed its policy.
pub const SHIPPED_VERSION: PolicyVersion = 0;

/// Cheap to clone. It holds no state of its own, so several nodes can share one database.
#[derive(Debug, Clone)]
pub struct Hospital {
    db: Db,
    clock: Clock,
    /// The policy last compiled, with its version. Which version is active is read every time.
    compiled: Arc<Mutex<(PolicyVersion, Arc<Policy>)>>,
    mail_queued: Arc<Notify>,
    sealer: Arc<OnceLock<Sealer>>,
}

impl Hospital {
    pub async fn open(location: &Location, clock: Clock) -> Result<Self> {
        let compiled = Arc::new(Mutex::new((SHIPPED_VERSION, Arc::new(Policy::shipped()?))));
        let db = Db::open(location).await?;
        Ok(Self { db, clock, compiled, mail_queued: Arc::default(), sealer: Arc::default() })
    }

    /// Lets the log be sealed, which a scratch hospital goes without. The first folder stays.
    pub fn keep_key_in(&self, folder: &Path) -> &Sealer {
        self.sealer.get_or_init(|| Sealer::new(self.db.clone(), folder.to_owned()))
    }

    pub fn sealer(&self) -> Result<&Sealer> {
        self.sealer.get().ok_or_else(|| Error::internal("there is no folder for the audit key"))
    }

    /// The same hospital on another clock.
    pub fn with_clock(&self, clock: Clock) -> Self {
        Self { clock, ..self.clone() }
    }

    pub fn db(&self) -> &Db {
        &self.db
    }

    pub fn clock(&self) -> &Clock {
        &self.clock
    }

    pub fn now(&self) -> Moment {
        self.clock.now()
    }

    /// The active policy.
    pub async fn policy(&self) -> Result<Arc<Policy>> {
        Ok(self.rules(&mut *self.db.read().await?).await?.1)
    }

    /// The settings and the policy as they are now.
    pub(crate) async fn rules(&self, conn: &mut Conn) -> Result<(Settings, Arc<Policy>)> {
        let query = sqlx::query_as(
            "SELECT json, (SELECT COALESCE(MAX(version), 0) FROM policy_versions) FROM settings",
        );
        let (Json(settings), version) = query.fetch_one(&mut *conn).await?;
        let lock = || self.compiled.lock().unwrap_or_else(PoisonError::into_inner);
        let (compiled_version, compiled) = lock().clone();
        if compiled_version == version {
            return Ok((settings, compiled));
        }
        let text = sqlx::query_scalar("SELECT cedar FROM policy_versions WHERE version = $1")
            .bind(version);
        let text: Option<String> = text.fetch_optional(conn).await?;
        let policy = Arc::new(text.map_or_else(Policy::shipped, |text| Ok(Policy::stored(&text)))?);
        *lock() = (version, policy.clone());
        Ok((settings, policy))
    }

    pub async fn settings(&self) -> Result<Settings> {
        Ok(self.rules(&mut *self.db.read().await?).await?.0)
    }

    /// Signalled when a transaction that may have queued mail commits.
    pub fn mail_queued(&self) -> &Notify {
        &self.mail_queued
    }
}
