//! Checkpoints, as in <https://c2sp.org/tlog-checkpoint>, and the latest one in the database.

use tlog_tiles::Hash;

use super::note::{Note, PrivateKey, PublicKey};
use crate::{audit::EventId, db::Conn};

/// What a key has said about the log. There is none without a good signature.
#[derive(Debug, Clone, PartialEq)]
pub struct Checkpoint {
    pub size: u64,
    pub root: Hash,
    /// Every event numbered up to here is in the tree, so one that turns up later is forged. It
    /// is signed, or a forger could lower it and have the sealer take their row in.
    pub complete_to: EventId,
    pub note: Note,
}

impl Checkpoint {
    pub(super) fn sign(key: &PrivateKey, size: u64, root: Hash, complete_to: EventId) -> Self {
        let text = format!("{}\n{size}\n{root}\ncomplete {complete_to}\n", key.public.name());
        Self { size, root, complete_to, note: key.sign(text) }
    }

    pub fn open(note: &Note, key: &PublicKey) -> Option<Self> {
        let lines: Vec<&str> = note.open(key)?.lines().collect();
        let [origin, size, root, extension] = lines[..] else { return None };
        let checkpoint = Self {
            size: size.parse().ok()?,
            root: Hash::parse_hash(root).ok()?,
            complete_to: extension.strip_prefix("complete ")?.parse().ok()?,
            note: note.clone(),
        };
        (origin == key.name()).then_some(checkpoint)
    }
}

/// What the database says of its tree at one instant, not yet believed.
#[derive(Debug)]
pub(super) struct Head {
    /// Empty until the log is first sealed.
    text: String,
    pub leaves: u64,
}

impl Head {
    pub async fn load(conn: &mut Conn) -> sqlx::Result<Self> {
        let query = sqlx::query_as(
            "SELECT COALESCE((SELECT checkpoint FROM audit_head), ''),
                    COALESCE((SELECT MAX(leaf_index) FROM audit_leaves), -1)",
        );
        let (text, last): (String, i64) = query.fetch_one(conn).await?;
        Ok(Self { text, leaves: last.wrapping_add(1).cast_unsigned() })
    }

    pub fn is_blank(&self) -> bool {
        self.text.is_empty()
    }

    pub fn open(&self, key: &PublicKey) -> Option<Checkpoint> {
        Checkpoint::open(&self.text.parse().ok()?, key)
    }

    /// Keeps other sealers out for the rest of the transaction. False if one got there first.
    pub async fn claim(&self, conn: &mut Conn) -> sqlx::Result<bool> {
        let lock = sqlx::query_scalar(
            "INSERT INTO audit_head (id, checkpoint) VALUES (1, '')
             ON CONFLICT (id) DO UPDATE SET checkpoint = audit_head.checkpoint RETURNING checkpoint",
        );
        let current: String = lock.fetch_one(conn).await?;
        Ok(current == self.text)
    }

    pub async fn replace(conn: &mut Conn, checkpoint: &Checkpoint) -> sqlx::Result<()> {
        let update = sqlx::query("UPDATE audit_head SET checkpoint = $1");
        update.bind(checkpoint.note.to_string()).execute(conn).await.map(drop)
    }
}
