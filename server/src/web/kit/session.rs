//! Beginning and ending the visitor's session, and keeping things in it.

use std::sync::Arc;

use carecircle_app::pages;
use serde::{Serialize, de::DeserializeOwned};

use super::{Failure, Visit};
use crate::{
    accounts::{
        account::{self, Account},
        languages,
        proof::{Method, Proof},
        sessions,
    },
    domain::PersonId,
};

impl Visit {
    pub fn own_account(&self) -> Result<Arc<Account>, Failure> {
        self.account.clone().ok_or_else(Failure::not_found)
    }

    /// Outside the demo, staff need more than a password.
    pub fn two_step_is_required(&self) -> bool {
        self.config.demo.is_none() && self.account.as_ref().is_some_and(|own| own.staff.is_some())
    }

    /// Until they have, they can do nothing else. This also catches a patient who joins the staff
    /// while signed in.
    pub fn must_set_up_app(&self) -> bool {
        self.two_step_is_required() && matches!(self.proof.method, Method::Password | Method::Demo)
    }

    pub fn sign_in_page(&self) -> pages::accounts::SignIn {
        pages::accounts::SignIn {
            holding_form: self.form.has("held"),
            provider: self.provider.as_ref().map(|provider| provider.name().to_owned()),
            with_code: false,
        }
    }

    pub async fn begin_session(&mut self, person: PersonId, method: Method) -> Result<(), Failure> {
        self.start_afresh().await?;
        self.session.insert(sessions::PERSON, person).await?;
        self.account = account::load(&self.hospital, person).await?.map(Arc::new);
        if let (Some(account), Some(asked)) = (&self.account, self.asked.0)
            && !account.is_only_staff()
        {
            languages::note_browser(&self.hospital, &account.login, asked).await?;
        }
        self.settle_language();
        let (device, address) = (self.device.clone(), self.address);
        self.keep_proof(Proof { device, address, ..Proof::new(method, self.hospital.now()) }).await
    }

    /// An empty session under a new identifier, so that one known beforehand is worth nothing.
    pub async fn start_afresh(&self) -> Result<(), Failure> {
        self.session.clear().await;
        Ok(self.session.cycle_id().await?)
    }

    /// The same session under a new identifier, once its person has proved more, or has ended all
    /// their sessions by a change.
    pub async fn renew_session(&mut self, proof: Proof) -> Result<(), Failure> {
        self.session.cycle_id().await?;
        self.keep_proof(proof).await
    }

    pub async fn keep_proof(&mut self, proof: Proof) -> Result<(), Failure> {
        self.proof = proof;
        self.remember(sessions::PROOF, &self.proof).await
    }

    pub async fn end_session(&self) -> Result<(), Failure> {
        Ok(self.session.flush().await?)
    }

    /// As in the list of devices.
    pub fn session_key(&self) -> String {
        self.session.id().as_ref().map(sessions::key).unwrap_or_default()
    }

    pub async fn remember(
        &self,
        key: &str,
        value: &(impl Serialize + Sync),
    ) -> Result<(), Failure> {
        Ok(self.session.insert(key, value).await?)
    }

    pub async fn recall<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>, Failure> {
        Ok(self.session.get(key).await?)
    }

    /// Recalls something for the last time.
    pub async fn take<T: DeserializeOwned>(&self, key: &str) -> Result<Option<T>, Failure> {
        // Removing marks the session as changed even if nothing was there, which would save it.
        if self.session.get_value(key).await?.is_none() {
            return Ok(None);
        }
        Ok(self.session.remove(key).await?)
    }
}
