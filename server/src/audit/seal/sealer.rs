//! Adding events to the tree, and signing for it.
//!
//! A round reads and hashes with no lock held, and then writes in one short transaction, unless
//! another node's sealer has moved the head meanwhile. Only the winner signs.

use std::path::PathBuf;

use data_encoding::BASE64;
use tokio::sync::Mutex;

use super::{
    Checkpoint, Error, Frontier, PublicKey, Result, Source, activity,
    backlog::{self, Horizon},
    checkpoint::Head,
    folder::Folder,
    note::PrivateKey,
    tree::{self, Sealed},
};
use crate::db::{Conn, Db, Reach};

/// Few enough that SQLite's one writer is soon free again.
const BATCH: usize = 1_000;
const SALT: usize = 18;

#[derive(Debug)]
pub struct Sealer {
    pub(super) db: Db,
    pub(super) folder: Folder,
    /// Its lock also keeps this process's own rounds from racing each other.
    horizon: Mutex<Horizon>,
}

/// How sealing stands, as far as can be told without reading the whole log.
#[derive(Debug, Clone)]
pub struct Standing {
    /// `None` until the log is first sealed.
    pub latest: Option<(PublicKey, Checkpoint)>,
    pub unsealed: u64,
}

/// The tree so far, known to continue from everything that this node saw signed.
struct Footing {
    head: Head,
    key: Option<PrivateKey>,
    signed: Option<Checkpoint>,
    kept: Option<Checkpoint>,
    frontier: Frontier,
}

impl Sealer {
    /// `folder` holds the key. One is made there when a log is first sealed, and never again.
    pub fn new(db: Db, folder: PathBuf) -> Self {
        Self { db, folder: Folder(folder), horizon: Mutex::default() }
    }

    /// Seals everything logged so far, and returns the checkpoint that covers it.
    pub async fn seal(&self) -> Result<Checkpoint> {
        let mut horizon = self.horizon.lock().await;
        loop {
            if let Some(checkpoint) = self.round(&mut horizon).await? {
                return Ok(checkpoint);
            }
        }
    }

    pub async fn standing(&self) -> Result<Standing> {
        let conn = &mut *self.db.read().await?;
        let Footing { key, signed, .. } = self.footing(conn).await?;
        let after = signed.as_ref().map_or(0, |signed| signed.complete_to);
        let unsealed = backlog::count(conn, after).await?;
        Ok(Standing { latest: key.map(|key| key.public).zip(signed), unsealed })
    }

    /// Fails where [`Sealer::standing`] would, and counts nothing.
    pub(crate) async fn check(&self) -> Result<()> {
        self.footing(&mut *self.db.read().await?).await.map(drop)
    }

    pub fn public_key(&self) -> Result<PublicKey> {
        Ok(self.key()?.public)
    }

    pub(super) fn key(&self) -> Result<PrivateKey> {
        self.folder.key()?.ok_or_else(|| Error::NoKey(self.folder.key_file()))
    }

    /// `None` where there is more to do.
    async fn round(&self, horizon: &mut Horizon) -> Result<Option<Checkpoint>> {
        let mut conn = self.db.read().await?;
        let Footing { head, key, signed, kept, mut frontier } = self.footing(&mut conn).await?;
        let was_complete_to = signed.as_ref().map_or(0, |signed| signed.complete_to);
        let horizon = horizon.advance(&mut conn, self.db.dialect()).await?;
        let events = backlog::oldest(&mut conn, was_complete_to, BATCH).await?;
        drop(conn);

        let stopped_at = events.get(BATCH - 1).map(|event| event.shown.id);
        let complete_to = horizon.min(stopped_at.unwrap_or(horizon)).max(was_complete_to);
        let checkpoint = match signed {
            Some(signed) if events.is_empty() && complete_to == was_complete_to => signed,
            _ => {
                let mut leaves = Vec::with_capacity(events.len());
                let mut salts = vec![0; SALT * events.len()];
                getrandom::fill(&mut salts).map_err(Error::Random)?;
                for (event, salt) in events.iter().zip(salts.chunks(SALT)) {
                    let (index, salt) = (frontier.size(), BASE64.encode(salt));
                    let hashes = frontier.push(event.leaf(&salt).hash());
                    leaves.push(Sealed::new(index, event.shown.id, salt, &hashes));
                }
                let mut tx = self.db.begin(Reach::OnePatient).await?;
                if !head.claim(&mut tx).await? {
                    return Ok(None);
                }
                Sealed::insert(&mut tx, leaves).await?;
                activity::count(&mut tx, &events).await?;
                let key = key.map_or_else(|| self.folder.create_key(), Ok)?;
                let signed = Checkpoint::sign(&key, frontier.size(), frontier.root(), complete_to);
                Head::replace(&mut tx, &signed).await?;
                tx.commit().await?;
                signed
            }
        };
        if kept.as_ref() != Some(&checkpoint) {
            self.folder.keep_checkpoint(&checkpoint).await?;
        }
        Ok(stopped_at.is_none().then_some(checkpoint))
    }

    async fn footing(&self, conn: &mut Conn) -> Result<Footing> {
        // The reverse of the order in which they are written, so that none runs ahead of the next.
        let kept = self.folder.checkpoint()?;
        let head = Head::load(conn).await?;
        if head.is_blank() {
            return match (kept, head.leaves) {
                (Some(_), _) => Err(Error::Inconsistent(Source::DataFolder)),
                (None, 1..) => Err(Error::Inconsistent(Source::Database)),
                (None, 0) => {
                    let (key, frontier) = (self.folder.key()?, Frontier::default());
                    Ok(Footing { head, key, signed: None, kept: None, frontier })
                }
            };
        }
        let key = self.key()?;
        let wrong_key = |source| Error::WrongKey(self.folder.key_file(), source);
        let signed = head.open(&key.public).ok_or_else(|| wrong_key(Source::Database))?;
        let kept = kept
            .map(|kept| Checkpoint::open(&kept, &key.public))
            .map(|kept| kept.ok_or_else(|| wrong_key(Source::DataFolder)))
            .transpose()?;
        if let Some(kept) = &kept
            && !tree::extends(conn, kept, &signed).await?
        {
            return Err(Error::Inconsistent(Source::DataFolder));
        }
        let frontier = Frontier::load(conn, &signed).await?.filter(|_| head.leaves == signed.size);
        let frontier = frontier.ok_or(Error::Inconsistent(Source::Database))?;
        Ok(Footing { head, key: Some(key), signed: Some(signed), kept, frontier })
    }
}
