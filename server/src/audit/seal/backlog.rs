//! Finding the events that await sealing, without searching the whole log and without missing one.
//!
//! On PostgreSQL an event can commit after one with a higher number, or never. So the search
//! starts at a horizon, below which no event can still appear, and not at the last one sealed.

use super::leaf::Stored;
use crate::{
    audit::EventId,
    db::{Conn, Dialect, Sql},
};

#[derive(Debug, Default)]
pub(super) struct Horizon {
    reached: EventId,
    next: Option<Sighting>,
}

/// Once these transactions have ended, no more events can appear up to `newest`.
#[derive(Debug)]
struct Sighting {
    newest: EventId,
    writers: Vec<String>,
}

impl Horizon {
    /// Every event up to the number returned is visible from now on, or never will be.
    pub async fn advance(&mut self, conn: &mut Conn, dialect: Dialect) -> sqlx::Result<EventId> {
        let now = Sighting::take(conn, dialect).await?;
        let is_past = |then: &mut Sighting| then.writers.iter().all(|w| !now.writers.contains(w));
        if let Some(past) = self.next.take_if(is_past) {
            self.reached = past.newest;
        }
        if now.writers.is_empty() {
            self.reached = now.newest;
        } else {
            self.next.get_or_insert(now);
        }
        Ok(self.reached)
    }
}

impl Sighting {
    async fn take(conn: &mut Conn, dialect: Dialect) -> sqlx::Result<Self> {
        if dialect == Dialect::Sqlite {
            // There is one writer at a time, so events appear in order.
            let newest = sqlx::query_scalar("SELECT COALESCE(MAX(id), 0) FROM audit_events");
            return Ok(Self { newest: newest.fetch_one(conn).await?, writers: Vec::new() });
        }
        // A row that was planted far ahead of the sequence must not take the horizon with it.
        let newest = sqlx::query_scalar(
            "SELECT COALESCE(MAX(id), 0) FROM audit_events
             WHERE id <= (SELECT last_value FROM audit_events_id_seq)",
        );
        let newest = newest.fetch_one(&mut *conn).await?;
        // An insert holds this lock from before it draws its number until its transaction ends.
        // So whoever has drawn a number up to `newest` is either listed here or done.
        let writers = sqlx::query_scalar(
            "SELECT virtualtransaction FROM pg_locks
             WHERE relation = 'audit_events'::regclass AND mode = 'RowExclusiveLock'
               AND database = (SELECT oid FROM pg_database WHERE datname = current_database())",
        );
        Ok(Self { newest, writers: writers.fetch_all(conn).await? })
    }
}

/// The bound is repeated on the leaves, so that no plan reads them from the start.
fn unsealed(select: &'static str, after: EventId) -> Sql {
    Sql::new(select)
        .push("FROM audit_events e WHERE e.id >")
        .bind(after)
        .push("AND NOT EXISTS (SELECT 1 FROM audit_leaves WHERE event_id = e.id AND event_id >")
        .bind(after)
        .push(")")
}

pub(super) async fn oldest(
    conn: &mut Conn,
    after: EventId,
    most: usize,
) -> sqlx::Result<Vec<Stored>> {
    unsealed("SELECT e.*", after).push("ORDER BY e.id").limit(most).all(conn).await
}

pub(super) async fn count(conn: &mut Conn, after: EventId) -> sqlx::Result<u64> {
    let counted: Vec<(i64,)> = unsealed("SELECT COUNT(*)", after).all(conn).await?;
    Ok(counted.iter().map(|(count,)| count.unsigned_abs()).sum())
}
