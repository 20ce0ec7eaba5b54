//! A change that a patient is thinking of. It is previewed, and then applied exactly as shown.

use serde::{Deserialize, Serialize};

use super::{overview::Overview, rules};
use crate::{
    access::{Caller, Error, Hospital, Result},
    cases::sharing,
    decision::{Decision, Reason, Verdict, choices, teams},
    domain::{CaseId, EntryId, PatientId, Terms},
    records,
};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Change {
    Make { terms: Terms, replacing: Option<Terms> },
    Remove(Terms),
    Share { case: CaseId, entry: EntryId },
    Unshare { case: CaseId, entry: EntryId },
    SetPrivate { entry: EntryId, private: bool },
}

impl Change {
    pub fn make(terms: Terms) -> Self {
        Self::Make { terms, replacing: None }
    }

    /// The terms that it makes or removes, new ones first.
    pub fn terms(&self) -> Vec<&Terms> {
        match self {
            Self::Make { terms, replacing } => [terms].into_iter().chain(replacing).collect(),
            Self::Remove(terms) => vec![terms],
            _ => Vec::new(),
        }
    }

    pub async fn apply(
        &self,
        hospital: &Hospital,
        caller: &Caller,
        patient: PatientId,
    ) -> Result<()> {
        match *self {
            Self::Make { ref terms, ref replacing } => {
                rules::replace(hospital, caller, patient, replacing.as_ref(), terms).await.map(drop)
            }
            Self::Remove(ref terms) => {
                rules::remove(hospital, caller, patient, terms).await.map(drop)
            }
            Self::Share { case, entry } => sharing::share(hospital, caller, case, entry).await,
            Self::Unshare { case, entry } => sharing::unshare(hospital, caller, case, entry).await,
            Self::SetPrivate { entry, private } => {
                records::set_private(hospital, caller, entry, private).await
            }
        }
    }
}

impl Overview {
    /// Whether the change would be permitted, so that a page offers nothing that would not.
    pub fn may(&self, change: &Change) -> Verdict {
        let facts = self.scene.facts();
        let entry = |id: EntryId| self.entry(id).map(|heading| &heading.facts);
        let named = |terms: &Terms| choices::Named {
            person: terms.person().and_then(|id| self.staff(id)),
            entry: terms.entry().and_then(entry),
        };
        match *change {
            Change::Make { ref terms, ref replacing } => {
                replacing
                    .iter()
                    .try_for_each(|old| choices::remove_rule(facts, old, named(old)))?;
                choices::make_rule(facts, terms, named(terms))
            }
            Change::Remove(ref terms) => choices::remove_rule(facts, terms, named(terms)),
            Change::Share { case, entry: id } => teams::share(facts, case, entry(id)),
            Change::Unshare { case, entry: id } => {
                entry(id).ok_or(Reason::NoGround)?;
                teams::unshare(facts, case, entry(id))
            }
            Change::SetPrivate { entry: id, private } => {
                choices::set_private(facts, entry(id), private)
            }
        }
    }

    /// Loads the names that the change needs, and fails as applying it would.
    pub async fn consider(&mut self, hospital: &Hospital, change: &Change) -> Result<()> {
        self.learn(hospital, Vec::new(), &change.terms()).await?;
        self.may(change).map_err(|reason| Error::Refused(Decision::deny(reason)))?;
        if let Change::Make { terms, .. } = change {
            rules::check_input(&mut *hospital.db().read().await?, &self.scene, terms).await?;
        }
        Ok(())
    }
}
