//! From a consent's clauses to the terms of our rules: finding whom and what they name.

use itertools::iproduct;
use serde_json::Value;

use super::{
    document::{Resource, Target},
    element::Element,
    entries::EntryMemo,
    ledger::{Memo, only},
    loader::Loader,
    provision::{Clause, Permission, Restriction, refuse},
    report::Result,
    staff::OrganisationMemo,
};
use crate::{access::entry_facts, consent::rules::MOST_RULES, domain::*, fhir::systems};

impl Loader<'_> {
    pub async fn terms(
        &mut self,
        consent: &Resource,
        patient: PatientId,
        clauses: Vec<Clause<'_>>,
    ) -> Result<Vec<Terms>> {
        let mut terms = Vec::new();
        for clause in clauses {
            match clause {
                Clause::Restriction(clause) => {
                    terms.extend(self.restrictions(consent, patient, clause).await?);
                }
                Clause::Permission(clause) => self.add_grants(consent, clause, &mut terms).await?,
            }
            if terms.len() > MOST_RULES {
                return refuse(format!("it comes to more than {MOST_RULES} rules"));
            }
        }
        Ok(terms)
    }

    async fn restrictions(
        &mut self,
        consent: &Resource,
        patient: PatientId,
        clause: Restriction<'_>,
    ) -> Result<Vec<Terms>> {
        let Restriction { mut parts, writing_only, first_day, last_day, in_emergency, .. } = clause;
        let mut audiences = Vec::new();
        for actor in clause.actors {
            audiences.push(self.audience(consent, actor).await?);
        }
        if audiences.is_empty() {
            audiences.push(Audience::AllStaff);
        }
        for entry in clause.entries {
            parts.push(Part::Entry(self.withheld_entry(consent, patient, entry).await?));
        }

        let today = self.ledger.work.env.today();
        let is_lasting = last_day.is_none() && first_day.is_none_or(|first| first <= today);
        let is_outright = parts.is_empty() && !writing_only && is_lasting;
        if parts.is_empty() {
            parts.extend(Kind::ALL.iter().copied().map(Part::Kind));
        }
        let mut terms = Vec::new();
        audiences.retain(|&audience| match audience {
            Audience::Person(who) if is_outright => {
                terms.push(Terms::Denial(Denial { who, in_emergency }));
                false
            }
            _ => true,
        });
        let withholdings = iproduct!(audiences, parts).map(|(from, what)| Withholding {
            what,
            from,
            writing_only,
            first_day,
            last_day,
            in_emergency,
        });
        // One too many is enough for the caller to refuse them all.
        terms.extend(withholdings.map(Terms::Withholding).take(MOST_RULES + 1));
        Ok(terms)
    }

    /// A person has one grant, so the clauses that name them are joined.
    async fn add_grants(
        &mut self,
        consent: &Resource,
        clause: Permission<'_>,
        terms: &mut Vec<Terms>,
    ) -> Result<()> {
        let Permission { actors, reads, writes, from, until } = clause;
        if from.is_some_and(|from| from > self.ledger.work.now()) {
            return refuse("a grant cannot start in the future");
        }
        for actor in actors {
            let Audience::Person(who) = self.audience(consent, actor).await? else {
                return refuse("a grant goes to a person, not to an organisation");
            };
            let earlier = terms.iter_mut().find_map(|terms| match terms {
                Terms::Grant(grant) if grant.who == who => Some(grant),
                _ => None,
            });
            match earlier {
                Some(grant) if grant.until == until => {
                    grant.reads.extend(reads.iter().copied());
                    grant.writes.extend(writes.iter().copied());
                }
                Some(_) => return refuse("it gives one person grants that end at different times"),
                None => {
                    let (reads, writes) = (reads.clone(), writes.clone());
                    terms.push(Terms::Grant(Grant { who, reads, writes, until }));
                }
            }
        }
        Ok(())
    }

    async fn audience(&mut self, consent: &Resource, actor: &Value) -> Result<Audience> {
        let Some(target) = self.document.follow(consent, actor, "Practitioner") else {
            return refuse("an actor has no reference or identifier");
        };
        let key = target.key.clone();
        if let Some(organisation) = self.organisation_at(&target).await? {
            return Ok(Audience::Organisation(organisation));
        }
        self.register_leaver(&target).await?;
        match self.member_of_staff(consent, target).await? {
            Some(who) if self.may_be_duplicate(who.person()).await? => refuse(format!(
                "its actor, {key}, is new here but has the name of a member of staff, whom the rule \
                 would miss. Refer to them by their id here, or import the practitioner first"
            )),
            Some(who) => Ok(Audience::Person(who)),
            None => {
                refuse(format!("its actor, {key}, is no one practitioner or organisation here"))
            }
        }
    }

    async fn organisation_at(&mut self, target: &Target<'_>) -> Result<Option<OrganisationId>> {
        if let Some(own) = self.own_organisation(&target.key).await? {
            return Ok(Some(own));
        }
        Ok(only(self.ledger.find::<OrganisationMemo>(&target.key).await?).map(|known| known.id))
    }

    async fn withheld_entry(
        &mut self,
        consent: &Resource,
        patient: PatientId,
        reference: &Value,
    ) -> Result<EntryId> {
        let is_ours = reference.string("identifier.system") == Some(systems::ENTRY);
        let own = reference.string("identifier.value").filter(|_| is_ours);
        if let Some(id) = own.and_then(|id| id.parse().ok())
            && entry_facts(self.ledger.work.db(), patient, id).await?.is_some()
        {
            return Ok(id);
        }
        let Some(Target { key, .. }) = self.document.follow(consent, reference, "Resource") else {
            return refuse("`data` has no reference or identifier");
        };
        let mut found = self.ledger.find::<EntryMemo>(&key).await?;
        found.retain(|known| known.memo.owner() == Some(patient));
        match only(found) {
            Some(known) => Ok(known.id),
            None => refuse(format!("it withholds {key}, which is no one entry of this patient")),
        }
    }
}
