//! The session store. Identifiers are hashed at rest, each row names its person so that they can
//! be signed out everywhere, and saving never brings an ended session back.

use std::collections::HashMap;

use async_trait::async_trait;
use jiff::SignedDuration;
use serde::Deserialize;
use serde_json::Value;
use tower_sessions::{
    SessionStore,
    session::{Id, Record},
    session_store::{Error, Result},
};

use super::{proof::Proof, secrets};
use crate::{
    access::Hospital,
    db::{Conn, Json},
    domain::{Moment, PersonId},
};

/// The key under which a session holds its person.
pub const PERSON: &str = "person";
/// The key of its [`Proof`].
pub const PROOF: &str = "proof";
/// The key of someone who has given their password and has still to give a code.
pub const HALFWAY: &str = "halfway";
/// A further sign-in ends the session that has been idle longest.
const MOST_SESSIONS: i64 = 20;
pub const IDLE_TIME_OUT: SignedDuration = SignedDuration::from_mins(30);
pub const ABSOLUTE_TIME_OUT: SignedDuration = SignedDuration::from_hours(12);
/// Activity is noted no more often than this, to spare a write on every page.
const NOTE_ACTIVITY_AFTER: SignedDuration = SignedDuration::from_secs(30);

/// The key under which a loaded session says when it was last active.
pub(crate) const SEEN: &str = "seen";

/// How long a session lasts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Term {
    pub began: Moment,
    pub seen: Moment,
}

impl Term {
    /// Unless there is more activity.
    pub fn ends(self) -> Moment {
        self.seen.plus(IDLE_TIME_OUT).min(self.began.plus(ABSOLUTE_TIME_OUT))
    }

    pub fn is_renewable(self) -> bool {
        self.ends() < self.began.plus(ABSOLUTE_TIME_OUT)
    }
}

/// Loading a session is not activity: see [`note_activity`].
#[derive(Debug, Clone)]
pub struct Store(pub Hospital);

pub fn key(id: &Id) -> String {
    secrets::hash(id.0.to_le_bytes())
}

pub(super) fn proof_in(data: &HashMap<String, Value>) -> Proof {
    data.get(PROOF).and_then(|proof| Proof::deserialize(proof).ok()).unwrap_or_default()
}

fn failed(error: sqlx::Error) -> Error {
    Error::Backend(error.to_string())
}

#[async_trait]
impl SessionStore for Store {
    async fn create(&self, record: &mut Record) -> Result<()> {
        let named = |key| record.data.get(key).and_then(Value::as_str).map(str::to_owned);
        let (now, database) = (self.0.now(), self.0.db().writer());
        if let Some(person) = named(PERSON) {
            let make_room = sqlx::query(
                "DELETE FROM sessions WHERE person_id = $1 AND id_hash NOT IN
                 (SELECT id_hash FROM sessions WHERE person_id = $1 ORDER BY seen_at DESC LIMIT $2)",
            );
            make_room
                .bind(person)
                .bind(MOST_SESSIONS - 1)
                .execute(database)
                .await
                .map_err(failed)?;
        }
        sqlx::query("INSERT INTO sessions (id_hash, person_id, json, created_at, seen_at) VALUES ($1, $2, $3, $4, $5)")
            .bind(key(&record.id))
            .bind(named(PERSON).or_else(|| named(HALFWAY)))
            .bind(Json(&record.data))
            // A new identifier does not make a session any younger.
            .bind(proof_in(&record.data).signed_in_at.unwrap_or(now))
            .bind(now)
            .execute(database)
            .await
            .map(drop)
            .map_err(failed)
    }

    async fn save(&self, record: &Record) -> Result<()> {
        // A form saves its session twice, and the second time need not wait for the disk.
        let update = sqlx::query("UPDATE sessions SET json = $2 WHERE id_hash = $1 AND json <> $2");
        let update = update.bind(key(&record.id)).bind(Json(&record.data));
        update.execute(self.0.db().writer()).await.map(drop).map_err(failed)
    }

    async fn load(&self, id: &Id) -> Result<Option<Record>> {
        let now = self.0.now();
        let row: Option<(Json<HashMap<String, Value>>, Moment)> =
            sqlx::query_as("SELECT json, seen_at FROM sessions WHERE id_hash = $1 AND seen_at > $2 AND created_at > $3")
                .bind(key(id))
                .bind(now.minus(IDLE_TIME_OUT))
                .bind(now.minus(ABSOLUTE_TIME_OUT))
                .fetch_optional(&mut *self.0.db().read().await.map_err(failed)?)
                .await
                .map_err(failed)?;
        let Some((Json(mut data), seen_at)) = row else { return Ok(None) };
        data.insert(SEEN.to_owned(), serde_json::json!(seen_at));
        // The query above ends sessions, by our clock; this date is not used.
        Ok(Some(Record { id: *id, data, expiry_date: time::OffsetDateTime::UNIX_EPOCH }))
    }

    async fn delete(&self, id: &Id) -> Result<()> {
        let delete = sqlx::query("DELETE FROM sessions WHERE id_hash = $1").bind(key(id));
        delete.execute(self.0.db().writer()).await.map(drop).map_err(failed)
    }
}

/// Puts off the idle time-out of the session with this [`key`], which was last active at `seen`.
pub async fn note_activity(hospital: &Hospital, key: &str, seen: Moment) -> sqlx::Result<()> {
    let now = hospital.now();
    if now.since(seen) >= NOTE_ACTIVITY_AFTER {
        let touch = sqlx::query("UPDATE sessions SET seen_at = $2 WHERE id_hash = $1");
        touch.bind(key).bind(now).execute(hospital.db().writer()).await?;
    }
    Ok(())
}

pub(super) async fn end_all(conn: &mut Conn, person: PersonId) -> sqlx::Result<()> {
    sqlx::query("DELETE FROM sessions WHERE person_id = $1")
        .bind(person)
        .execute(conn)
        .await
        .map(drop)
}
