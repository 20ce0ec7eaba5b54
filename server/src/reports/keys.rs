//! Clinicians' signing keys. The private half is never stored: it is derived from the password
//! each time, so a copy of the database cannot sign. A new password gives a new key.

use ed25519_dalek::SigningKey;

use super::document;
use crate::{
    access::{Caller, Hospital, Result, Work},
    accounts::{passwords, secrets, sign_in},
    domain::StaffId,
};

pub(super) struct Key {
    pub signing: SigningKey,
    owner: StaffId,
    salt: String,
}

impl Key {
    /// Checks the password, and derives the caller's key from it.
    pub(super) async fn unlock(
        hospital: &Hospital,
        caller: &Caller,
        password: &str,
    ) -> Result<Self> {
        let owner = sign_in::confirm_password(hospital, caller, password).await?.id.as_staff();
        let known = sqlx::query_scalar(
            "SELECT salt FROM signing_keys WHERE staff_id = $1 ORDER BY created_at LIMIT 1",
        );
        let known: Option<String> =
            known.bind(owner).fetch_optional(&mut *hospital.db().read().await?).await?;
        let salt = known.map_or_else(secrets::token, Ok)?;
        let signing = SigningKey::from_bytes(&passwords::derive(password, &salt).await?);
        Ok(Self { signing, owner, salt })
    }

    /// Records whose the public half is, unless that is known.
    pub(super) async fn register(&self, work: &mut Work) -> Result<()> {
        sqlx::query(
            "INSERT INTO signing_keys (public_key, staff_id, salt, created_at) VALUES ($1, $2, $3, $4)
             ON CONFLICT DO NOTHING",
        )
        .bind(document::public_key(&self.signing))
        .bind(self.owner)
        .bind(&self.salt)
        .bind(work.now())
        .execute(work.db())
        .await?;
        Ok(())
    }
}
