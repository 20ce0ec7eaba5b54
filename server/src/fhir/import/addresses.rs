//! The references under which things were imported, so that an export can call them what other
//! systems call them.

use std::collections::HashMap;

use super::{entries::EntryMemo, ledger::Memo, patients::PatientMemo, staff::StaffMemo};
use crate::{
    db::{Conn, Sql},
    domain::{EntryId, PatientId, StaffId},
};

pub struct Addresses(HashMap<String, String>);

impl Addresses {
    pub async fn of_entries(conn: &mut Conn, ids: &[EntryId]) -> sqlx::Result<Self> {
        Self::load(conn, EntryMemo::KIND, ids.iter().map(EntryId::to_string).collect()).await
    }

    pub async fn of_patients(conn: &mut Conn, ids: &[PatientId]) -> sqlx::Result<Self> {
        Self::load(conn, PatientMemo::KIND, ids.iter().map(PatientId::to_string).collect()).await
    }

    pub async fn of_staff(conn: &mut Conn, ids: &[StaffId]) -> sqlx::Result<Self> {
        Self::load(conn, StaffMemo::KIND, ids.iter().map(StaffId::to_string).collect()).await
    }

    /// Identifiers are left out, since they can be national numbers, and so are references that
    /// hold only within a named source.
    async fn load(conn: &mut Conn, kind: &'static str, ids: Vec<String>) -> sqlx::Result<Self> {
        let select = Sql::new("SELECT id, key FROM imported_keys WHERE source = '' AND kind =");
        let mut keys: Vec<(String, String)> =
            select.bind(kind.to_owned()).push("AND id").one_of(ids).all(conn).await?;
        keys.retain(|(_, key)| {
            let is_reference = key.contains('/') || key.starts_with("urn:uuid:");
            is_reference && !key.contains(['?', ' ']) && !key.contains("PractitionerRole/")
        });
        // The last for each id wins, and one that holds worldwide is best.
        keys.sort_by_cached_key(|(_, key)| (key.contains(':'), key.clone()));
        Ok(Self(keys.into_iter().collect()))
    }

    pub fn get(&self, id: impl ToString) -> Option<&str> {
        self.0.get(&id.to_string()).map(String::as_str)
    }
}
