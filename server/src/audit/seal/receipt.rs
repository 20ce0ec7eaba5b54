//! Proof that one event is in the log, which can be checked with no server and no database.

use serde::{Deserialize, Serialize};
use serde_json::json;
use sqlx::FromRow;
use tlog_tiles::Hash;

use super::{
    Checkpoint, Error, PublicKey, Result, Sealer, Source,
    leaf::{Leaf, Stored},
    note::Note,
    tree::{self, Sealed},
};
use crate::audit::EventId;

const FORMAT: &str = "carecircle-audit-receipt-1";

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Receipt {
    format: String,
    pub leaf: Leaf,
    pub index: u64,
    proof: Vec<String>,
    checkpoint: String,
    /// The log holds only identifiers. This is the actor's name when the receipt was made.
    pub actor_name: Option<String>,
    /// A signed note that ties the name to the leaf.
    naming: String,
    key: String,
}

/// Why a receipt proves nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Unproven {
    #[error("its format is not {FORMAT}")]
    Format,
    #[error("it names another key than the one given")]
    OtherKey,
    #[error("its key did not sign its checkpoint")]
    Signature,
    #[error("its event is not in the log that was signed")]
    Inclusion,
    #[error("its key did not sign for that name")]
    Name,
}

impl Receipt {
    /// Anyone can sign a log of their own, so the key returned means something only where it was
    /// `trusted`, or is then compared with the hospital's.
    pub fn check(&self, trusted: Option<&PublicKey>) -> Result<(PublicKey, Checkpoint), Unproven> {
        if self.format != FORMAT {
            return Err(Unproven::Format);
        }
        let key: PublicKey = self.key.parse().map_err(|_| Unproven::Signature)?;
        if trusted.is_some_and(|trusted| *trusted != key) {
            return Err(Unproven::OtherKey);
        }
        let checkpoint =
            self.checkpoint.parse().ok().and_then(|note| Checkpoint::open(&note, &key));
        let checkpoint = checkpoint.ok_or(Unproven::Signature)?;

        let (leaf, Checkpoint { size, root, .. }) = (self.leaf.hash(), &checkpoint);
        let proof = self.proof.iter().map(|hash| Hash::parse_hash(hash)).collect::<Result<_, _>>();
        proof
            .and_then(|proof| tlog_tiles::check_record(&proof, *size, *root, self.index, leaf))
            .map_err(|_| Unproven::Inclusion)?;

        let named = naming(leaf, self.actor_name.as_deref());
        if !self.naming.parse().is_ok_and(|note: Note| note.open(&key) == Some(&named)) {
            return Err(Unproven::Name);
        }
        Ok((key, checkpoint))
    }
}

/// Its first line is no log's origin, so it cannot pass for a checkpoint.
fn naming(leaf: Hash, actor_name: Option<&str>) -> String {
    format!("{FORMAT}\n{leaf}\n{}\n", json!(actor_name))
}

impl Sealer {
    /// The caller decides who may have it. An event that has been altered gets none.
    pub async fn receipt(&self, event: EventId, actor_name: Option<String>) -> Result<Receipt> {
        let altered = || Error::Inconsistent(Source::Database);
        let (checkpoint, key) = (self.seal().await?, self.key()?);
        let conn = &mut *self.db.read().await?;
        let query = sqlx::query(
            "SELECT l.*, e.* FROM audit_leaves l JOIN audit_events e ON e.id = l.event_id
             WHERE e.id = $1",
        );
        let row = query.bind(event).fetch_optional(&mut *conn).await?.ok_or_else(altered)?;
        let Sealed { leaf_index: index, salt, .. } = Sealed::from_row(&row)?;
        let leaf = Stored::from_row(&row)?.leaf(&salt);
        let proof = tree::prove_inclusion(conn, index, &checkpoint).await?.ok_or_else(altered)?;
        let receipt = Receipt {
            format: FORMAT.to_owned(),
            naming: key.sign(naming(leaf.hash(), actor_name.as_deref())).to_string(),
            leaf,
            index,
            proof: proof.iter().map(Hash::to_string).collect(),
            checkpoint: checkpoint.note.to_string(),
            actor_name,
            key: key.public.to_string(),
        };
        receipt.check(Some(&key.public)).map_err(|_| altered())?;
        Ok(receipt)
    }
}
