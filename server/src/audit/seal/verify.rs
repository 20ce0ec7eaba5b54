//! Checking the whole log against its checkpoints, one row at a time.

use futures_util::TryStreamExt;
use serde::{Deserialize, Serialize};
use sqlx::{FromRow, Row, any::AnyRow};

use super::{
    Checkpoint, Error, Fault, Frontier, Note, PublicKey, Result, Sealer, Source, checkpoint::Head,
    leaf::Stored, tree::Sealed,
};
use crate::{audit::EventId, db::Conn, domain::Moment};

/// What an auditor brings from elsewhere.
#[derive(Debug, Clone, Default)]
pub struct Evidence {
    pub checkpoint: Option<Note>,
    /// Stands in for the key in the data folder.
    pub key: Option<PublicKey>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Verification {
    pub at: Moment,
    /// How many there are now, whether sealed yet or not.
    pub events: u64,
    pub sealed: u64,
    pub fault: Option<Fault>,
}

type Signed = (Source, Checkpoint);

impl Sealer {
    /// Writes nothing to the database, and needs no pause in logging or sealing.
    pub async fn verify(&self, evidence: &Evidence, at: Moment) -> Result<Verification> {
        let conn = &mut *self.db.read().await?;
        let kept = self.folder.checkpoint()?;
        let head = Head::load(conn).await?;
        let key = match evidence.key.clone() {
            None => self.folder.key()?.map(|key| key.public),
            given => given,
        };
        if key.is_none() && (kept.is_some() || !head.is_blank()) {
            return Err(Error::NoKey(self.folder.key_file()));
        }
        let kept = [(Source::DataFolder, kept), (Source::Given, evidence.checkpoint.clone())];
        let fault = match open_all(&head, kept, key.as_ref()) {
            Ok(checkpoints) => first_fault(conn, &head, &checkpoints).await?,
            Err(of) => Some(Fault::BadSignature { of }),
        };
        let events: i64 =
            sqlx::query_scalar("SELECT COUNT(*) FROM audit_events").fetch_one(conn).await?;
        let found = Verification { at, events: events.unsigned_abs(), sealed: head.leaves, fault };

        // A key or a checkpoint of another log says nothing about this one.
        let is_ours =
            evidence.key.is_none() && fault != Some(Fault::BadSignature { of: Source::Given });
        if is_ours && let Err(error) = self.folder.keep_verification(&found) {
            tracing::warn!("the result could not be kept for the log's page: {error}");
        }
        Ok(found)
    }

    pub fn last_verification(&self) -> Result<Option<Verification>> {
        self.folder.verification()
    }
}

/// Every checkpoint that there is, or the first that `key` did not sign.
fn open_all(
    head: &Head,
    kept: [(Source, Option<Note>); 2],
    key: Option<&PublicKey>,
) -> Result<Vec<Signed>, Source> {
    let head = (!head.is_blank()).then(|| (Source::Database, key.and_then(|key| head.open(key))));
    let kept = kept.into_iter().filter_map(|(source, note)| {
        note.map(|note| (source, key.and_then(|key| Checkpoint::open(&note, key))))
    });
    head.into_iter()
        .chain(kept)
        .map(|(source, opened)| Ok((source, opened.ok_or(source)?)))
        .collect()
}

async fn first_fault(
    conn: &mut Conn,
    head: &Head,
    checkpoints: &[Signed],
) -> sqlx::Result<Option<Fault>> {
    let latest = checkpoints.iter().find(|(source, _)| *source == Source::Database);
    let size = latest.map_or(0, |(_, latest)| latest.size);
    if head.leaves > size {
        return Ok(Some(Fault::Unsigned));
    }
    let mut walk = Walk { checkpoints, frontier: Frontier::default(), vouched: 0, last: None };
    let altered = match walk.over(conn, size).await? {
        Some(stumble) => Some(stumble.explain(conn).await?),
        None => walk.shortfall(),
    };
    let complete_to = checkpoints.iter().map(|(_, signed)| signed.complete_to).max();
    let inserted: Option<EventId> = sqlx::query_scalar(
        "SELECT MIN(id) FROM audit_events e
         WHERE id <= $1 AND NOT EXISTS (SELECT 1 FROM audit_leaves WHERE event_id = e.id)",
    )
    .bind(complete_to.unwrap_or(0))
    .fetch_one(conn)
    .await?;
    let inserted = inserted.map(|event| Fault::Inserted { event });
    Ok(altered.into_iter().chain(inserted).min_by_key(|fault| fault.begins()))
}

/// Builds the tree again from the events.
struct Walk<'a> {
    checkpoints: &'a [Signed],
    frontier: Frontier,
    /// How many leaves a checkpoint has borne out so far.
    vouched: u64,
    last: Option<EventId>,
}

/// Where a walk stopped, by leaf index.
enum Stumble {
    /// The event is not what this leaf sealed.
    Event(u64),
    /// These leaves, both included, fit their events but not a hash above them.
    Span(u64, u64),
}

impl Walk<'_> {
    /// Goes on until `size` leaves are done, or one is missing.
    async fn over(&mut self, conn: &mut Conn, size: u64) -> sqlx::Result<Option<Stumble>> {
        let query = sqlx::query(
            "SELECT l.*, e.* FROM audit_leaves l LEFT JOIN audit_events e ON e.id = l.event_id
             WHERE l.leaf_index < $1 ORDER BY l.leaf_index",
        );
        let mut rows = query.bind(size.cast_signed()).fetch(conn);
        loop {
            let index = self.frontier.size();
            let row = match rows.try_next().await {
                Ok(Some(row)) => row,
                Ok(None) => return Ok(None),
                Err(error) if is_garbled(&error) => return Ok(Some(Stumble::Event(index))),
                Err(error) => return Err(error),
            };
            if row.try_get::<i64, _>("leaf_index").ok() != Some(index.cast_signed()) {
                return Ok(None);
            }
            if let Err(stumble) = self.step(&row) {
                return Ok(Some(stumble));
            }
        }
    }

    fn step(&mut self, row: &AnyRow) -> Result<(), Stumble> {
        let index = self.frontier.size();
        let (Ok(sealed), Ok(event)) = (Sealed::from_row(row), Stored::from_row(row)) else {
            return Err(Stumble::Event(index));
        };
        let hashes = self.frontier.push(event.leaf(&sealed.salt).hash());
        match hashes
            .iter()
            .enumerate()
            .position(|(height, hash)| sealed.hash(height) != Some(*hash))
        {
            Some(0) => return Err(Stumble::Event(index)),
            Some(height) => return Err(Stumble::Span(index + 1 - (1 << height), index)),
            None => self.last = Some(sealed.event_id),
        }
        for (_, signed) in self.checkpoints.iter().filter(|(_, signed)| signed.size == index + 1) {
            if signed.root != self.frontier.root() {
                return Err(Stumble::Span(self.vouched.min(index), index));
            }
            self.vouched = signed.size;
        }
        Ok(())
    }

    /// A checkpoint that vouches for more than the walk found.
    fn shortfall(&self) -> Option<Fault> {
        let (by, signed) = self.checkpoints.iter().max_by_key(|(_, signed)| signed.size)?;
        let missing = Fault::Missing { after: self.last, signed: signed.size, by: *by };
        (signed.size > self.frontier.size()).then_some(missing)
    }
}

/// SQLite lets anything be put in any column, even bytes that are not text.
fn is_garbled(error: &sqlx::Error) -> bool {
    matches!(error, sqlx::Error::Decode(_) | sqlx::Error::ColumnDecode { .. })
}

impl Stumble {
    async fn explain(self, conn: &mut Conn) -> sqlx::Result<Fault> {
        let (Self::Event(index) | Self::Span(index, _)) = self;
        let event = event_at(conn, index).await?;
        if let Self::Span(_, last) = self {
            return Ok(Fault::Rewritten { event, last: event_at(conn, last).await? });
        }
        match moved_to(conn, index).await {
            Ok(Some(now)) => return Ok(Fault::Reordered { event, now }),
            Err(error) if !is_garbled(&error) => return Err(error),
            _ => {}
        }
        let survivor = sqlx::query_scalar(
            "SELECT e.id FROM audit_leaves l JOIN audit_events e ON e.id = l.event_id
             WHERE l.leaf_index >= $1 ORDER BY l.leaf_index LIMIT 1",
        );
        let survivor: Option<EventId> =
            survivor.bind(index.cast_signed()).fetch_optional(conn).await?;
        Ok(match survivor {
            Some(survivor) if survivor == event => Fault::Edited { event },
            Some(_) => Fault::Removed { event },
            None => Fault::CutOff { event },
        })
    }
}

async fn event_at(conn: &mut Conn, index: u64) -> sqlx::Result<EventId> {
    let query = sqlx::query_scalar(
        "SELECT event_id FROM audit_leaves WHERE leaf_index >= $1 ORDER BY leaf_index LIMIT 1",
    );
    query.bind(index.cast_signed()).fetch_one(conn).await
}

/// The number of a row that holds what this leaf sealed, and is not just an intact twin of it.
async fn moved_to(conn: &mut Conn, index: u64) -> sqlx::Result<Option<EventId>> {
    let Some(lost) = Sealed::at(conn, index).await? else { return Ok(None) };
    let fits = |event: &Stored, leaf: &Sealed| Some(event.leaf(&leaf.salt).hash()) == leaf.hash(0);
    let query = sqlx::query(
        "SELECT l.*, e.* FROM audit_events e LEFT JOIN audit_leaves l ON l.event_id = e.id
         WHERE e.id <> $1",
    );
    let mut rows = query.bind(lost.event_id).fetch(conn);
    while let Some(row) = rows.try_next().await? {
        let event = Stored::from_row(&row)?;
        let mut put_back = event.clone();
        put_back.shown.id = lost.event_id;
        if fits(&put_back, &lost) && !Sealed::from_row(&row).is_ok_and(|own| fits(&event, &own)) {
            return Ok(Some(event.shown.id));
        }
    }
    Ok(None)
}
