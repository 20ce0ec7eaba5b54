//! All that a patient or proxy may know about the record, loaded and logged once for a page.

use std::collections::{BTreeSet, HashMap};

use jiff::civil::Date;

use super::receipts::{self, Choice, Receipt};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Scene, Target, directory},
    audit::Action,
    cases::timeline::{self, Line},
    db::Sql,
    decision::{HospitalRule, Voice, choices},
    domain::*,
    records::{self, Heading},
};

/// For a proxy it holds no psychotherapy note, no labelled entry, and no rule or receipt that
/// names one, so nothing built from it can reveal them.
#[derive(Debug, Clone)]
pub struct Overview {
    pub(super) scene: Scene,
    pub voice: Voice,
    /// Newest first.
    pub entries: Vec<Heading>,
    names: HashMap<PersonId, String>,
    organisations: HashMap<OrganisationId, String>,
}

pub async fn load(hospital: &Hospital, caller: &Caller, patient: PatientId) -> Result<Overview> {
    load_for(hospital, caller, patient, Action::ViewCircle).await
}

pub(crate) async fn load_for(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    action: Action,
) -> Result<Overview> {
    let (gate, scene, entries) =
        Gate::look_at(hospital, caller, Target::Patient(patient), action).await?;
    let voice = scene.facts().voice();
    let permit = gate.permit_list(&scene, voice.map(drop), entries).await?;
    let mut overview = Overview {
        voice: voice.map_err(|_| Error::not_found())?,
        entries: records::headings(hospital, &permit).await?,
        names: HashMap::new(),
        organisations: HashMap::new(),
        scene,
    };
    // A rule that a proxy may not know of bears only on entries that they cannot see, so
    // dropping it changes nothing that they are shown.
    let rules: Vec<Rule> =
        overview.rules().filter(|rule| overview.may_know_of(&rule.terms)).cloned().collect();
    let circle = &mut overview.scene.circle;
    circle.rules.clone_from(&rules);
    let named = circle.named_staff();
    circle.staff.retain(|id, _| named.contains(id));
    overview.names.extend(circle.staff.values().map(|s| (s.id.person(), s.name.clone())));

    let makers: Vec<PersonId> = rules.iter().map(|rule| rule.made_by).collect();
    let terms: Vec<&Terms> = rules.iter().map(|rule| &rule.terms).collect();
    overview.learn(hospital, makers, &terms).await?;
    Ok(overview)
}

impl Overview {
    pub fn patient(&self) -> &Patient {
        &self.scene.circle.patient
    }

    pub fn now(&self) -> Moment {
        self.scene.env.now
    }

    pub fn settings(&self) -> &Settings {
        &self.scene.env.settings
    }

    pub fn cases(&self) -> &[Case] {
        &self.scene.circle.cases
    }

    pub fn case(&self, id: CaseId) -> Option<&Case> {
        self.scene.circle.case(id).ok()
    }

    pub fn staff(&self, id: StaffId) -> Option<&Staff> {
        self.scene.circle.staff.get(&id)
    }

    /// The primary doctor, unless denied or deactivated.
    pub fn doctor(&self) -> Option<&Staff> {
        self.staff(self.scene.circle.acting_doctor()?)
    }

    pub fn has_denied(&self, who: StaffId) -> bool {
        self.scene.circle.has_denied(who)
    }

    /// Those who act now, with the day on which a guardian stops.
    pub fn proxies(&self) -> Vec<(&Proxy, Option<Date>)> {
        let (env, born) = (&self.scene.env, self.patient().born);
        let ends = |proxy: &Proxy| {
            born.filter(|_| proxy.kind == ProxyKind::Guardian).map(|b| env.guardians_end(b))
        };
        self.scene.circle.acting_proxies(env).map(|proxy| (proxy, ends(proxy))).collect()
    }

    /// Oldest first.
    pub fn requests(&self) -> Vec<(&Case, &Membership, &Request)> {
        let members = self.scene.circle.memberships();
        let mut waiting: Vec<_> =
            members.filter_map(|(case, m)| Some((case, m, m.request.as_ref()?))).collect();
        waiting.sort_by_key(|(_, _, request)| request.at);
        waiting
    }

    pub fn may_approve(&self, request: RequestId) -> bool {
        choices::approve(self.scene.facts(), request).is_ok()
    }

    pub fn entry(&self, id: EntryId) -> Option<&Heading> {
        self.entries.iter().find(|heading| heading.id == id)
    }

    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.scene.circle.rules.iter()
    }

    pub fn hospital_rules(&self) -> impl Iterator<Item = &HospitalRule> {
        self.scene.policy.rules()
    }

    pub(crate) fn may_know_of(&self, terms: &Terms) -> bool {
        let entry = terms.entry().and_then(|id| self.entry(id)).map(|heading| &heading.facts);
        self.voice == Voice::Patient || !choices::is_closed_to_proxies(terms, entry)
    }

    pub fn name(&self, person: PersonId) -> Option<&str> {
        self.names.get(&person).map(String::as_str)
    }

    pub fn organisation(&self, id: OrganisationId) -> Option<&str> {
        self.organisations.get(&id).map(String::as_str)
    }

    /// Loads the names of `people`, and of whoever `terms` name.
    pub(crate) async fn learn(
        &mut self,
        hospital: &Hospital,
        people: Vec<PersonId>,
        terms: &[&Terms],
    ) -> Result<()> {
        let db = hospital.db();
        let people: BTreeSet<PersonId> =
            people.into_iter().filter(|id| !self.names.contains_key(id)).collect();
        if !people.is_empty() {
            let names = Sql::new("SELECT id, name FROM people WHERE id").one_of(people);
            self.names.extend(names.all::<(PersonId, String)>(&mut *db.read().await?).await?);
        }
        let staff =
            terms.iter().filter_map(|terms| terms.person()).filter(|id| self.staff(*id).is_none());
        let staff: BTreeSet<StaffId> = staff.collect();
        if !staff.is_empty() {
            let found = directory::several(&mut *db.read().await?, staff).await?;
            for staff in found {
                self.names.insert(staff.id.person(), staff.name.clone());
                self.scene.circle.staff.insert(staff.id, staff);
            }
        }
        let organisations: BTreeSet<OrganisationId> =
            terms.iter().filter_map(|terms| terms.organisation()).collect();
        if !organisations.is_empty() {
            let names =
                Sql::new("SELECT id, name FROM organisations WHERE id").one_of(organisations);
            self.organisations
                .extend(names.all::<(OrganisationId, String)>(&mut *db.read().await?).await?);
        }
        Ok(())
    }

    /// Every choice made about the record, newest first.
    pub async fn receipts(&mut self, hospital: &Hospital) -> Result<Vec<Receipt>> {
        let mut receipts =
            receipts::all(&mut *hospital.db().read().await?, self.patient().id).await?;
        receipts.retain(|receipt| {
            let choice = receipt.choice();
            (self.voice == Voice::Patient
                || !matches!(choice, Choice::Risk { sensitive: true, .. }))
                && choice.entry().is_none_or(|entry| self.entry(entry).is_some())
                && choice.terms().is_none_or(|terms| self.may_know_of(terms))
        });
        let people = receipts
            .iter()
            .flat_map(|r| [Some(r.made_by), r.choice().person()])
            .flatten()
            .collect();
        let terms: Vec<&Terms> =
            receipts.iter().filter_map(|receipt| receipt.choice().terms()).collect();
        self.learn(hospital, people, &terms).await?;
        Ok(receipts)
    }

    pub async fn timeline(&self, hospital: &Hospital, case: &Case) -> Result<Vec<Line>> {
        Ok(timeline::read(&mut *hospital.db().read().await?, case.id, self.now()).await?)
    }
}
