//! What every use case needs: the database, the clock and the policy.

use std::{
    path::Path,
    sync::{Arc, OnceLock},
};

use tokio::sync::Notify;

use super::{Error, Result};
use crate::{
    audit::seal::Sealer,
    db::{Conn, Db, Json, Location},
    decision::Policy,
    domain::{Clock, Moment, Settings},
};

/// Cheap to clone. It holds no state of its own, so several nodes can share one database.
#[derive(Debug, Clone)]
pub struct Hospital {
    db: Db,
    clock: Clock,
    policy: Arc<Policy>,
    mail_queued: Arc<Notify>,
    sealer: Arc<OnceLock<Sealer>>,
}

impl Hospital {
    pub async fn open(location: &Location, clock: Clock) -> Result<Self> {
        let policy = Arc::new(Policy::shipped()?);
        let db = Db::open(location).await?;
        Ok(Self { db, clock, policy, mail_queued: Arc::default(), sealer: Arc::default() })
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

    pub fn policy(&self) -> &Arc<Policy> {
        &self.policy
    }

    pub async fn settings(&self) -> Result<Settings> {
        Ok(load_settings(&mut *self.db.read().await?).await?)
    }

    /// Signalled when a transaction that may have queued mail commits.
    pub fn mail_queued(&self) -> &Notify {
        &self.mail_queued
    }
}

pub(super) async fn load_settings(conn: &mut Conn) -> sqlx::Result<Settings> {
    let Json(settings) = sqlx::query_scalar("SELECT json FROM settings").fetch_one(conn).await?;
    Ok(settings)
}
