//! What open pages are kept told of: the session's end, the unread count, and whether the
//! emergency board has changed.
//!
//! It is read from the database every second, so it makes no difference on which node something
//! happened. All of a node's watchers look at the same instant, and so share their statements. None
//! of this is health data, and none of it is logged: a page that wants the news itself asks again
//! in the usual way.

use std::{
    collections::HashMap,
    sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use serde::Deserialize;
use tokio::time::{Instant, sleep};

use crate::{
    access::{Convoy, Errand, Hospital, Result},
    accounts::{secrets, sessions::Term},
    db::{
        Json,
        packed::{Packed, list, moment, one, row},
    },
    domain::{Moment, PersonId},
    notify::Inbox,
};

const BEAT: Duration = Duration::from_secs(1);
/// On one node. Only a tab that is in view watches.
pub const MOST_WATCHES_EACH: usize = 20;

/// What one page wants to know.
#[derive(Debug, Clone)]
pub struct Interest {
    /// The session's [key](crate::accounts::sessions::key).
    pub session: String,
    pub person: PersonId,
    pub inbox: Option<Inbox>,
    pub board: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Reading {
    pub term: Term,
    pub unread: i64,
    /// A hash of all that the board shows. Empty for someone who is off shift.
    pub board: String,
}

/// Everybody who is watching on this node.
#[derive(Debug, Clone)]
pub struct Watchers {
    hospital: Hospital,
    looks: Convoy<Interest>,
    counts: Arc<Mutex<HashMap<PersonId, usize>>>,
    began: Instant,
}

impl Watchers {
    pub fn new(hospital: Hospital) -> Self {
        Self { hospital, looks: Convoy::new(1), counts: Arc::default(), began: Instant::now() }
    }

    /// `None` where that person has [too many](MOST_WATCHES_EACH).
    pub fn join(&self, interest: Interest) -> Option<Watch> {
        let mut counts = self.counts();
        let count = counts.entry(interest.person).or_default();
        (*count < MOST_WATCHES_EACH).then(|| {
            *count += 1;
            Watch { watchers: self.clone(), interest }
        })
    }

    /// `None` once the session is over. Looking is no activity of its person's.
    pub async fn look(&self, interest: &Interest) -> Result<Option<Reading>> {
        self.looks.send(&self.hospital, interest.clone()).await
    }

    fn counts(&self) -> MutexGuard<'_, HashMap<PersonId, usize>> {
        self.counts.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Debug)]
pub struct Watch {
    watchers: Watchers,
    interest: Interest,
}

impl Watch {
    /// Waits for the next beat, and looks.
    pub async fn next(&self) -> Result<Option<Reading>> {
        let past = self.watchers.began.elapsed().as_nanos() % BEAT.as_nanos();
        sleep(BEAT - Duration::from_nanos_u128(past)).await;
        self.watchers.look(&self.interest).await
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let mut counts = self.watchers.counts();
        if let Some(count @ 2..) = counts.remove(&self.interest.person) {
            counts.insert(self.interest.person, count - 1);
        }
    }
}

/// `$1` is the time. Each item of `$2` is a place in the answer, and then an [`Interest`].
static LOOK: LazyLock<Packed> = LazyLock::new(|| {
    let reading = row("CAST(w.value ->> 0 AS BIGINT), s.created_at, s.seen_at,
        (SELECT COUNT(*) FROM notices
         WHERE person_id = s.person_id AND inbox = w.value ->> 3 AND read_at IS NULL),
        CASE WHEN w.value ->> 4 = '1' THEN (SELECT MAX(ends_at) FROM shifts
            WHERE staff_id = s.person_id AND starts_at <= $1 AND ends_at >= $1 AND withdrawn_at IS NULL)
        END,
        CASE WHEN w.value ->> 4 = '1' THEN (
            SELECT string_agg(concat(own.id, g.patient_id, e.id, e.treating_at, e.revoked_at,
                e.revoked_at >= $1, e.notes_until >= $1), ' ')
            FROM acute_members m
            JOIN episodes own ON own.team_id = m.team_id AND own.notes_until >= $1
            JOIN emergencies g ON g.id = own.emergency_id
            JOIN episodes e ON e.emergency_id = g.id
            WHERE m.staff_id = s.person_id)
        END");
    let session = "sessions s WHERE s.id_hash = w.value ->> 1 AND s.person_id = w.value ->> 2";
    Packed::new(format!(
        "SELECT {}",
        list(&one(&reading, session), "jsonb_array_elements($2::jsonb) w")
    ))
});

#[derive(Deserialize)]
struct Row {
    place: usize,
    #[serde(deserialize_with = "moment")]
    began: Moment,
    #[serde(deserialize_with = "moment")]
    seen: Moment,
    unread: i64,
    shift_ends: Option<i64>,
    episodes: Option<String>,
}

impl From<Row> for Reading {
    fn from(Row { began, seen, unread, shift_ends, episodes, .. }: Row) -> Self {
        let mut episodes: Vec<&str> = episodes.iter().flat_map(|all| all.split(' ')).collect();
        episodes.sort_unstable();
        let board = shift_ends.map(|ends| secrets::hash(format!("{ends} {episodes:?}")));
        Self { term: Term { began, seen }, unread, board: board.unwrap_or_default() }
    }
}

impl Errand for Interest {
    type Outcome = Option<Reading>;
    const MOST: usize = 500;

    async fn run(hospital: &Hospital, interests: &[Self]) -> Result<Vec<Option<Reading>>> {
        let asked = interests.iter().enumerate().map(|(place, it)| {
            let board = if it.board { "1" } else { "0" };
            (place, &it.session, it.person, it.inbox.map(Inbox::key), board)
        });
        let (conn, now) = (&mut *hospital.db().read().await?, hospital.now());
        let query = sqlx::query_scalar(LOOK.on(conn)).bind(now).bind(Json(Vec::from_iter(asked)));
        let Json(rows): Json<Vec<Row>> = query.fetch_one(conn).await?;
        let mut found: HashMap<usize, Reading> =
            rows.into_iter().map(|row| (row.place, row.into())).collect();
        let reading = |place| found.remove(&place).filter(|reading| now < reading.term.ends());
        Ok((0..interests.len()).map(reading).collect())
    }
}
