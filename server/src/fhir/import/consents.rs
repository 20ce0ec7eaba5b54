//! Consents as personal rules. One that cannot be applied exactly makes its file unusable, so that
//! no record comes in without the restrictions that go with it.

use serde::{Deserialize, Serialize};

use super::{
    document::{Resource, fingerprint},
    element::Element,
    identity::Traits,
    key::Key,
    ledger::{Known, Memo},
    loader::Loader,
    provision::{self, is_one_of, only_elements, refuse},
    report::{Fault, Result},
};
use crate::{
    access::{Scene, Work, directory, record_facts},
    consent::rules::{self, Adoption, Provenance},
    decision::choices,
    domain::*,
    fhir::{span::Span, systems},
    notify::{Notice, Topic},
};

/// Those of R4, without the two that change a resource's meaning: `implicitRules` and
/// `modifierExtension`. Other versions of FHIR keep their restrictions under other names.
const ELEMENTS: &str = "resourceType meta language text contained identifier status scope category \
    patient dateTime performer organization sourceAttachment sourceReference policy policyRule \
    verification provision";

/// The relationships that give someone the right to choose for a patient.
const AUTHORITIES: [&str; 5] = ["GUARD", "RESPRSN", "POWATT", "DPOWATT", "HPOWATT"];

#[derive(Serialize, Deserialize)]
struct ConsentMemo {
    patient: PatientId,
    /// The latest `dateTime` that it has come with.
    dated: Option<Moment>,
    /// What it said when it last came.
    terms: Vec<Terms>,
}

impl Memo for ConsentMemo {
    const KIND: &'static str = "consent";
    type Id = RuleId;

    fn owner(&self) -> Option<PatientId> {
        Some(self.patient)
    }
}

/// Who made a choice, as far as the consent says.
enum Performer<'a> {
    Patient,
    Relative(&'a Resource),
    /// Nobody, a relative of whom the file says no more, or the clerk who took it down.
    Other {
        is_relative: bool,
    },
}

impl<'a> Loader<'a> {
    pub async fn consent(&mut self, consent: &'a Resource) -> Result<()> {
        let (json, zone) = (&consent.json, self.ledger.work.env.settings.time_zone.clone());
        only_elements(json, "it", |name| ELEMENTS.split(' ').any(|known| known == name))?;
        let is_active = match json.string("status") {
            Some("active") => true,
            Some("inactive" | "rejected" | "entered-in-error") => false,
            Some(status @ ("draft" | "proposed")) => {
                return self.skip(consent, &format!("it is only {status}"));
            }
            _ => return refuse("its `status` is missing or unknown"),
        };
        let scopes = json.all("scope.coding");
        let is_about =
            |codes| scopes.iter().any(|one| is_one_of(one, systems::CONSENT_SCOPE, codes));
        if !is_about(&["patient-privacy"][..]) {
            if is_about(&["adr", "treatment"][..]) && json.get("provision").is_none() {
                return self.skip(consent, "it is about care, not about who sees the record");
            }
            return refuse("its `scope` is not `patient-privacy`");
        }
        let clauses = if is_active { provision::clauses(json, &zone)? } else { Vec::new() };
        let dated = json.string("dateTime").map(|text| Span::parse(text, &zone));
        let dated = dated.transpose().map_err(Fault::unusable)?;
        let patient = self.consenting_patient(consent).await?;

        let version = Key::new(&format!("urn:carecircle:consent:{}", fingerprint(json)));
        // A withdrawal is heeded however often it comes.
        if is_active && self.earlier_consent(patient, &version).await?.is_some() {
            return Ok(());
        }
        let terms = self.terms(consent, patient, clauses).await?;
        let earlier = self.earlier_consent(patient, &consent.key).await?;
        let memo = earlier.as_ref().map(|known| &known.memo);
        self.apply(consent, patient, &terms, dated, memo).await?;
        if !is_active {
            self.skip(consent, "it is not in force")?;
        } else if terms.is_empty() {
            self.tally.note(consent, "neither restricts nor grants anything, so it makes no rule");
        }
        let dated = dated.map(|span| span.start).max(memo.and_then(|memo| memo.dated));
        let id = earlier.map_or_else(RuleId::random, |known| known.id);
        let known = Known { id, memo: ConsentMemo { patient, dated, terms } };
        Ok(self.ledger.keep(&known, &[consent.key.clone(), version]).await?)
    }

    async fn consenting_patient(&mut self, consent: &Resource) -> Result<PatientId> {
        match self.subject(consent).await? {
            Some(patient) if self.may_be_duplicate(patient.person()).await? => refuse(
                "its patient is new here but has the name and birth date of a patient whom its \
                 rules would miss. Refer to them by their id here, or import the patient first",
            ),
            Some(patient) => Ok(patient),
            None => refuse("it refers to no patient"),
        }
    }

    async fn earlier_consent(
        &mut self,
        patient: PatientId,
        key: &Key,
    ) -> Result<Option<Known<ConsentMemo>>> {
        let namesakes = self.ledger.find::<ConsentMemo>(key).await?;
        Ok(namesakes.into_iter().find(|known| known.memo.patient == patient))
    }

    /// A new version of a consent can add restrictions and end grants. Only one with a later date
    /// can grant, or ask again for what was asked before.
    async fn apply(
        &mut self,
        consent: &Resource,
        patient: PatientId,
        terms: &[Terms],
        dated: Option<Span>,
        earlier: Option<&ConsentMemo>,
    ) -> Result<()> {
        let before = earlier.map_or(&[][..], |memo| &memo.terms);
        let is_newer = earlier.is_none_or(|memo| dated.map(|span| span.start) > memo.dated);
        let mut notes = Set::default();
        for dropped in before.iter().filter(|old| !terms.contains(old)) {
            if let Terms::Grant(grant) = dropped {
                let scene = self.scene(patient).await?;
                if rules::end_imported_grant(&mut self.ledger.work, &scene, grant).await? {
                    self.chart(patient).changed_rules.push(dropped.clone());
                }
            } else {
                notes.insert("no longer has a restriction, which stays until the patient lifts it");
            }
        }
        for new in terms.iter().filter(|new| is_newer || !before.contains(new)) {
            if !is_newer && !new.is_restriction() {
                notes.insert("a changed grant is left out, because the `dateTime` is no later");
                continue;
            }
            let scene = self.scene(patient).await?;
            let provenance = self.provenance(consent, &scene, new, dated).await?;
            let adoption = rules::adopt(&mut self.ledger.work, &scene, new, &provenance).await?;
            if adoption == Adoption::Made {
                self.tally.rules += 1;
                self.chart(patient).changed_rules.push(new.clone());
            }
            notes.extend(match adoption {
                Adoption::Made if new.holds_in_emergency() => {
                    Some("makes no exception for emergencies, so it holds even in one")
                }
                Adoption::Made | Adoption::InForce => None,
                Adoption::Ended => Some("a rule whose period is over is left out"),
                Adoption::Overtaken => Some("a rule is left out for a later choice made here"),
                Adoption::Barred => Some("a grant to someone denied or deactivated is left out"),
            });
        }
        notes.iter().for_each(|note| self.tally.note(consent, note));
        Ok(())
    }

    /// One notice for the whole file. Proxies get it only if they may know of one of the rules.
    pub async fn tell_of_rules(&mut self, patient: PatientId, changed: &[Terms]) -> Result<()> {
        if changed.is_empty() {
            return Ok(());
        }
        let circle = self.scene(patient).await?.circle;
        let work = &mut self.ledger.work;
        let entries = record_facts(work.db(), patient).await?;
        let is_closed = |terms: &Terms| {
            choices::is_closed_to_proxies(terms, entries.iter().find(|e| e.id == terms.entry()))
        };
        let (notice, delivery) = (Notice::new(Topic::RulesImported), Work::delivery_for(&circle));
        if changed.iter().all(is_closed) {
            Ok(work.tell_patient_alone(&circle, &notice, delivery).await?)
        } else {
            Ok(work.tell_patient(&circle, &notice, delivery).await?)
        }
    }

    /// Doubt about who chose, or when, is settled for a restriction and against a grant.
    async fn provenance(
        &mut self,
        consent: &Resource,
        scene: &Scene,
        terms: &Terms,
        dated: Option<Span>,
    ) -> Result<Provenance> {
        let (patient, born) = (scene.patient().person(), scene.circle.patient.born);
        let performer = self.performer(consent, scene.patient());
        let relative = match performer {
            Performer::Relative(relative) => Some(Traits::of(relative)?),
            _ => None,
        };
        let is_relative = |name: &str| relative.as_ref().is_some_and(|who| who.goes_by(name));
        let proxy = scene.circle.acting_proxies(&scene.env).find(|proxy| is_relative(&proxy.name));
        let made_by = proxy.map_or(patient, |proxy| proxy.person);

        let Terms::Grant(grant) = terms else {
            let by_proxy = scene.env.proxy_acts(ProxyKind::Guardian, born)
                || matches!(
                    performer,
                    Performer::Relative(_) | Performer::Other { is_relative: true }
                );
            return Ok(Provenance {
                made_by,
                patients_own: !by_proxy,
                at: dated.map(|span| span.end),
            });
        };
        let patients_own = match performer {
            Performer::Patient if scene.env.is_of_age(born) => true,
            Performer::Relative(relative) if has_authority(relative) => false,
            _ => {
                return refuse(
                    "a grant needs one `performer`: a patient who is of age, or a RelatedPerson \
                     in this file who is their guardian or attorney",
                );
            }
        };
        let verifications = consent.json.all("verification");
        if dated.is_none() || verifications.iter().any(|check| check["verified"] != true) {
            return refuse("a grant needs a `dateTime`, and must not be unverified");
        }
        let grantee = directory::staff(self.ledger.work.db(), grant.who).await?;
        if grantee.is_some_and(|grantee| is_relative(&grantee.name)) {
            return refuse("a proxy cannot grant access to themself");
        }
        Ok(Provenance { made_by, patients_own, at: dated.map(|span| span.start) })
    }

    fn performer<'r>(&self, consent: &'r Resource, patient: PatientId) -> Performer<'r>
    where
        'a: 'r,
    {
        let performers = self.document.targets(consent, "performer", "Patient");
        let is_patient = |key: &Key| self.patients.get(key) == Some(&patient);
        let is_theirs = |relative: &Resource| {
            self.document.subject(relative).is_some_and(|subject| is_patient(&subject.key))
        };
        if performers.iter().any(|performer| is_patient(&performer.key)) {
            return Performer::Patient;
        }
        let is_relative = performers.iter().any(|performer| performer.is_any(&["RelatedPerson"]));
        match &performers[..] {
            [one] => match one.resource.filter(|&found| is_relative && is_theirs(found)) {
                Some(relative) => Performer::Relative(relative),
                None => Performer::Other { is_relative },
            },
            _ => Performer::Other { is_relative },
        }
    }
}

fn has_authority(relative: &Resource) -> bool {
    let relationships = relative.json.all("relationship.coding");
    relative.json["active"] != false
        && relationships.iter().any(|one| is_one_of(one, systems::ROLE_CODE, &AUTHORITIES))
}
