//! Recognising the people and organisations that this hospital itself has exported. Our ids are
//! random, so no other system's can be mistaken for one.

use std::str::FromStr;

use sqlx::{Any, Encode, Type};

use super::{key::Key, loader::Loader, report::Result};
use crate::domain::{OrganisationId, PatientId, PersonId, StaffId};

impl Loader<'_> {
    pub async fn own_patient(&mut self, key: &Key) -> Result<Option<PatientId>> {
        self.own(key, &["Patient"], "SELECT 1 FROM patients WHERE id = $1 AND attached_to IS NULL")
            .await
    }

    pub async fn own_staff(&mut self, key: &Key) -> Result<Option<StaffId>> {
        self.own(key, &["Practitioner", "PractitionerRole"], "SELECT 1 FROM staff WHERE id = $1")
            .await
    }

    pub async fn own_organisation(&mut self, key: &Key) -> Result<Option<OrganisationId>> {
        self.own(key, &["Organization"], "SELECT 1 FROM organisations WHERE id = $1").await
    }

    async fn own<Id>(
        &mut self,
        key: &Key,
        types: &[&str],
        exists: &'static str,
    ) -> Result<Option<Id>>
    where
        Id: FromStr + Copy + Send + for<'q> Encode<'q, Any> + Type<Any>,
    {
        let Some(id) = key.id_as(types).and_then(|id| id.parse::<Id>().ok()) else {
            return Ok(None);
        };
        let found = sqlx::query(exists).bind(id).fetch_optional(self.ledger.work.db()).await?;
        Ok(found.map(|_| id))
    }

    /// Whether this file has registered someone who may have been here already: a member of staff
    /// of the same name, or a patient of the same name and birth date.
    pub async fn may_be_duplicate(&mut self, person: PersonId) -> Result<bool> {
        let namesake = sqlx::query(
            "SELECT 1 FROM people fresh
             JOIN people known ON known.search = fresh.search AND known.created_at < fresh.created_at
             WHERE fresh.id = $1 AND fresh.created_at = $2
             AND (EXISTS (SELECT 1 FROM staff a, staff b WHERE a.id = fresh.id AND b.id = known.id)
                  OR EXISTS (SELECT 1 FROM patients a JOIN patients b ON b.born = a.born
                             WHERE a.id = fresh.id AND b.id = known.id))",
        );
        let namesake = namesake.bind(person).bind(self.ledger.work.now());
        Ok(namesake.fetch_optional(self.ledger.work.db()).await?.is_some())
    }
}
