//! What earlier imports brought in, under the keys that other systems know it by.

use serde::{Serialize, de::DeserializeOwned};
use sqlx::{Any, Decode, Encode, Type};

use super::{entries::EntryMemo, key::Key, patients::PatientMemo};
use crate::{
    access::{Caller, Gate, Hospital, Result, Work},
    audit::{Action, Event},
    db::{Conn, Json},
    domain::{EntryId, PatientId},
};

/// What the next import needs to know of one kind of thing.
pub(super) trait Memo: Serialize + DeserializeOwned + Send + Sync + Unpin {
    const KIND: &'static str;
    type Id: for<'q> Encode<'q, Any> + for<'r> Decode<'r, Any> + Type<Any> + Clone + Send + Unpin;

    /// The patient whose entry or case this is.
    fn owner(&self) -> Option<PatientId> {
        None
    }
}

#[derive(Debug, Clone)]
pub(super) struct Known<M: Memo> {
    pub id: M::Id,
    pub memo: M,
}

impl<M: Memo> From<(M::Id, Json<M>)> for Known<M> {
    fn from((id, Json(memo)): (M::Id, Json<M>)) -> Self {
        Self { id, memo }
    }
}

/// One import's transaction. Every change comes with a line in the ledger or in the audit log,
/// which is how it knows whether there is anything to commit.
pub(super) struct Ledger<'a> {
    pub work: Work,
    source: &'a str,
    changed: bool,
}

impl<'a> Ledger<'a> {
    pub async fn open(hospital: &Hospital, source: &'a str) -> Result<Self> {
        let event = Event::new(Action::Import).detail("fhir");
        let gate = Gate::alone(hospital, &Caller::Operator, event).await?;
        Ok(Self { work: gate.admit_administrator().await?, source, changed: false })
    }

    /// An import that brought nothing leaves no trace.
    pub async fn close(self) -> Result<()> {
        if self.changed { self.work.commit().await } else { Ok(()) }
    }

    pub async fn log(&mut self, event: Event) -> Result<()> {
        self.changed = true;
        self.work.log(event).await
    }

    pub async fn find<M: Memo>(&mut self, key: &Key) -> sqlx::Result<Vec<Known<M>>> {
        let rows: Vec<(M::Id, Json<M>)> = sqlx::query_as(
            "SELECT i.id, i.memo FROM imported_keys k
             JOIN imported i ON i.kind = k.kind AND i.id = k.id
             WHERE k.key = $1 AND k.kind = $2 AND k.source = $3",
        )
        .bind(key.as_str())
        .bind(M::KIND)
        .bind(key.scope(self.source))
        .fetch_all(self.work.db())
        .await?;
        Ok(rows.into_iter().map(Known::from).collect())
    }

    pub async fn get<M: Memo>(&mut self, id: M::Id) -> sqlx::Result<Option<M>> {
        let query = sqlx::query_scalar("SELECT memo FROM imported WHERE kind = $1 AND id = $2");
        let memo = query.bind(M::KIND).bind(id).fetch_optional(self.work.db()).await?;
        Ok(memo.map(|Json(memo)| memo))
    }

    pub async fn owned_by<M: Memo>(&mut self, patient: PatientId) -> sqlx::Result<Vec<Known<M>>> {
        let query =
            sqlx::query_as("SELECT id, memo FROM imported WHERE patient_id = $1 AND kind = $2");
        let rows: Vec<(M::Id, Json<M>)> =
            query.bind(patient).bind(M::KIND).fetch_all(self.work.db()).await?;
        Ok(rows.into_iter().map(Known::from).collect())
    }

    /// Writes the memo and adds the keys, as far as they are not there already.
    pub async fn keep<M: Memo>(&mut self, known: &Known<M>, keys: &[Key]) -> sqlx::Result<()> {
        let upsert = sqlx::query(
            "INSERT INTO imported (kind, id, patient_id, memo) VALUES ($1, $2, $3, $4)
             ON CONFLICT (kind, id) DO UPDATE SET memo = $4 WHERE imported.memo <> $4",
        );
        let upsert = upsert.bind(M::KIND).bind(known.id.clone()).bind(known.memo.owner());
        let written = upsert.bind(Json(&known.memo)).execute(self.work.db()).await?;
        self.changed |= written.rows_affected() > 0;
        for key in keys {
            let insert = sqlx::query(
                "INSERT INTO imported_keys (key, kind, source, id) VALUES ($1, $2, $3, $4)
                 ON CONFLICT DO NOTHING",
            );
            let insert = insert.bind(key.as_str()).bind(M::KIND).bind(key.scope(self.source));
            let written = insert.bind(known.id.clone()).execute(self.work.db()).await?;
            self.changed |= written.rows_affected() > 0;
        }
        Ok(())
    }
}

/// The imported entry that a FHIR reference such as `Condition/123` names, if just one has it.
pub async fn find_entry(conn: &mut Conn, reference: &str) -> sqlx::Result<Option<EntryId>> {
    in_any_source::<EntryMemo>(conn, reference).await
}

/// The imported patient whom a FHIR reference such as `Patient/123` names, if just one has it.
pub async fn find_patient(conn: &mut Conn, reference: &str) -> sqlx::Result<Option<PatientId>> {
    in_any_source::<PatientMemo>(conn, reference).await
}

async fn in_any_source<M: Memo>(conn: &mut Conn, reference: &str) -> sqlx::Result<Option<M::Id>> {
    let key = Key::parse(reference);
    let query = sqlx::query_scalar(
        "SELECT DISTINCT id FROM imported_keys WHERE key = $1 AND kind = $2 LIMIT 2",
    );
    Ok(only(query.bind(key.as_str()).bind(M::KIND).fetch_all(conn).await?))
}

/// An ambiguous key is never settled by a guess.
pub(super) fn only<T>(found: Vec<T>) -> Option<T> {
    <[T; 1]>::try_from(found).ok().map(|[one]| one)
}
