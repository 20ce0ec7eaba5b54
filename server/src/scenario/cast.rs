//! Registering a file's people and entries, and finding them again by name.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};

use super::file::{self, File};
use crate::{
    access::{Caller, Hospital},
    domain::*,
    records::{self, NewEntry, Place},
    registry::{
        patients::{self, PatientDetails},
        people::{Identity, Person},
        proxies::{self, NewProxy},
        settings,
        staff::{self, StaffDetails},
    },
};

/// The names that a file gives to one kind of thing.
#[derive(Debug)]
pub struct Names<T>(BTreeMap<String, T>);

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<T: Copy> Names<T> {
    pub fn get(&self, name: &str) -> Option<T> {
        self.0.get(name).copied()
    }

    pub fn set(&mut self, name: &str, value: T) {
        self.0.insert(name.to_owned(), value);
    }
}

/// An entry or a case, with the patient whose it is.
#[derive(Debug, Clone, Copy)]
pub struct Owned<Id> {
    pub id: Id,
    pub patient: PatientId,
}

/// Which side of a record an action can come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Staff,
    /// The patient's side can, and perhaps staff too.
    Patient,
}

#[derive(Debug, Default)]
pub struct Cast {
    people: Names<PersonId>,
    staff: BTreeSet<StaffId>,
    /// With their primary doctors.
    patients: BTreeMap<PatientId, StaffId>,
    proxies: BTreeSet<(PatientId, PersonId)>,
    entries: Names<Owned<EntryId>>,
    pub acute_teams: Names<AcuteTeamId>,
    pub cases: Names<Owned<CaseId>>,
    /// Stand-ins for cases whose opening was refused. The hospital has never heard of them, so
    /// it refuses whatever is tried on them.
    pub refused_cases: Names<Owned<CaseId>>,
}

impl Cast {
    pub async fn register(hospital: &Hospital, file: &File) -> Result<Self> {
        let mut cast = Self::default();
        settings::change(hospital, &Caller::Operator, &file.settings).await.context("settings")?;
        for (name, member) in &file.staff {
            let added = cast.add_staff(hospital, name, member).await;
            added.with_context(|| format!("staff `{name}`"))?;
        }
        for (name, patient) in &file.patients {
            let added = cast.add_patient(hospital, name, patient).await;
            added.with_context(|| format!("patient `{name}`"))?;
        }
        for (name, patient) in &file.patients {
            for (proxy, &kind) in &patient.proxies {
                let added = cast.add_proxy(hospital, cast.patient(name)?, proxy, kind).await;
                added.with_context(|| format!("patient `{name}`, proxy `{proxy}`"))?;
            }
        }
        for (name, entry) in &file.entries {
            let added = cast.add_entry(hospital, name, entry).await;
            added.with_context(|| format!("entry `{name}`"))?;
        }
        cast.add_acute_care(hospital, file).await?;
        Ok(cast)
    }

    /// One name is one person, wherever in the file it stands.
    fn identity(&self, name: &str) -> Identity {
        self.people.get(name).map_or(Identity::New, Identity::Known)
    }

    async fn add_staff(
        &mut self,
        hospital: &Hospital,
        name: &str,
        member: &file::StaffMember,
    ) -> Result<()> {
        let details = StaffDetails {
            person: Person::new(name, None),
            roles: member.roles.clone(),
            job_title: member.roles.to_string(),
            ..StaffDetails::default()
        };
        let id =
            staff::register(hospital, &Caller::Operator, self.identity(name), &details).await?;
        self.people.set(name, id.person());
        self.staff.insert(id);
        Ok(())
    }

    async fn add_patient(
        &mut self,
        hospital: &Hospital,
        name: &str,
        patient: &file::Patient,
    ) -> Result<()> {
        let doctor = self.staff(&patient.doctor)?;
        let details = PatientDetails {
            person: Person::new(name, None),
            born: Some(patient.born.parse()?),
            primary_doctor: Some(doctor),
            ..PatientDetails::default()
        };
        let id =
            patients::register(hospital, &Caller::Operator, self.identity(name), &details).await?;
        self.people.set(name, id.person());
        self.patients.insert(id, doctor);
        Ok(())
    }

    async fn add_proxy(
        &mut self,
        hospital: &Hospital,
        patient: PatientId,
        name: &str,
        kind: ProxyKind,
    ) -> Result<()> {
        let new = NewProxy { identity: self.identity(name), person: Person::new(name, None), kind };
        let id = proxies::add(hospital, &Caller::Operator, patient, &new).await?;
        self.people.set(name, id);
        self.proxies.insert((patient, id));
        Ok(())
    }

    async fn add_entry(
        &mut self,
        hospital: &Hospital,
        name: &str,
        entry: &file::Entry,
    ) -> Result<()> {
        let patient = self.patient(&entry.patient)?;
        let new =
            NewEntry { labels: entry.labels.clone(), ..NewEntry::new(entry.kind, name, name) };
        let id = records::add(hospital, &Caller::Operator, Place::Record(patient), &new).await?;
        if entry.private {
            // The operator cannot do this, and neither could a patient who is a child.
            records::set_private(hospital, &Caller::staff(self.patients[&patient]), id, true)
                .await?;
        }
        self.entries.set(name, Owned { id, patient });
        Ok(())
    }

    pub fn person(&self, name: &str) -> Result<PersonId> {
        self.people.get(name).with_context(|| format!("nobody is named `{name}`"))
    }

    pub fn staff(&self, name: &str) -> Result<StaffId> {
        let id = self.people.get(name).map(PersonId::as_staff);
        id.filter(|id| self.staff.contains(id))
            .with_context(|| format!("no member of staff is named `{name}`"))
    }

    pub fn patient(&self, name: &str) -> Result<PatientId> {
        let id = self.people.get(name).map(PersonId::as_patient);
        id.filter(|id| self.patients.contains_key(id))
            .with_context(|| format!("no patient is named `{name}`"))
    }

    pub fn entry(&self, name: &str) -> Result<Owned<EntryId>> {
        self.entries.get(name).with_context(|| format!("no entry is named `{name}`"))
    }

    pub fn case(&self, name: &str) -> Result<Owned<CaseId>> {
        let case = self.cases.get(name).or(self.refused_cases.get(name));
        case.with_context(|| format!("no earlier step opens a case named `{name}`"))
    }

    /// The capacity in which `person` would come to do something about `patient`.
    pub fn capacity(&self, person: PersonId, side: Side, patient: Option<PatientId>) -> Capacity {
        let is_staff = self.staff.contains(&person.as_staff());
        let is_proxy = patient.is_some_and(|patient| self.proxies.contains(&(patient, person)));
        if patient == Some(person.as_patient()) {
            Capacity::Patient
        } else if is_proxy && !(is_staff && side == Side::Staff) {
            Capacity::Proxy
        } else if is_staff {
            Capacity::Staff
        } else if self.patients.contains_key(&person.as_patient()) {
            Capacity::Patient
        } else {
            Capacity::Proxy
        }
    }
}
