//! Loading one file: each resource in turn, and then what follows for each patient.

use std::collections::{BTreeMap, HashMap};

use super::{
    Progress, Run,
    doctors::Candidates,
    document::{Document, Resource, Stage},
    key::Key,
    ledger::Ledger,
    mask::Mask,
    report::{Fault, Result, Tally},
};
use crate::{
    access::{Error, Scene},
    domain::{EntryId, Label, PatientId, Set, StaffId, Terms},
};

/// The modules for each kind of resource add their own methods.
pub struct Loader<'a> {
    pub run: &'a Run<'a>,
    pub document: &'a Document,
    pub ledger: Ledger<'a>,
    pub tally: Tally,
    /// The patients whom the file concerns.
    pub charts: BTreeMap<PatientId, Chart<'a>>,
    /// References that have been followed already.
    pub patients: HashMap<Key, PatientId>,
    pub staff: HashMap<Key, Option<StaffId>>,
}

/// What the file has shown of one patient so far.
#[derive(Default)]
pub struct Chart<'a> {
    pub mask: Mask,
    /// The labels of the `Patient` resource, which hold for all that is imported about them.
    pub labels: Set<Label>,
    pub deceased: bool,
    pub doctors: Candidates,
    pub new_entries: Set<EntryId>,
    pub teams: Vec<&'a Resource>,
    /// Made or ended by its consents.
    pub changed_rules: Vec<Terms>,
}

pub struct Loaded {
    pub tally: Tally,
    pub doctorless: Vec<PatientId>,
}

impl<'a> Loader<'a> {
    pub async fn load(run: &'a Run<'a>, document: &'a Document) -> Result<Loaded> {
        let mut loader = Self {
            run,
            document,
            ledger: Ledger::open(run.hospital, &run.source).await?,
            tally: Tally::default(),
            charts: BTreeMap::new(),
            patients: HashMap::new(),
            staff: HashMap::new(),
        };
        for resource in document.resources() {
            (run.progress)(Progress::Resource);
            loader.resource(resource).await.map_err(|fault| fault.at(resource))?;
        }
        let mut doctorless = Vec::new();
        while let Some((patient, chart)) = loader.charts.pop_first() {
            if !loader.choose_doctor(patient, &chart).await? {
                doctorless.push(patient);
            }
            loader.link(patient, &chart).await?;
            loader.tell_of_rules(patient, &chart.changed_rules).await?;
        }
        loader.ledger.close().await?;
        Ok(Loaded { tally: loader.tally, doctorless })
    }

    async fn resource(&mut self, resource: &'a Resource) -> Result<()> {
        if resource.contained.iter().any(|inner| inner.stage() == Stage::Consent) {
            return Err(Fault::unusable("contains a Consent; give that as a resource of its own"));
        }
        match resource.stage() {
            Stage::Organisation => self.organisation(resource).await,
            Stage::Practitioner => self.practitioner(resource).await,
            Stage::PractitionerRole => self.practitioner_role(resource).await,
            Stage::Medicine => self.medicine(resource).await,
            Stage::Patient => self.patient(resource).await,
            Stage::Encounter | Stage::Entry => self.entry(resource).await,
            Stage::Team => self.team(resource).await,
            Stage::Consent => self.consent(resource).await,
            Stage::Unused => {
                self.tally.skip(resource.type_name());
                Ok(())
            }
        }
    }

    /// Passes over a resource of a type that is otherwise imported.
    pub fn skip(&mut self, resource: &Resource, because: &str) -> Result<()> {
        self.tally.skip(resource.type_name());
        self.tally.note(resource, format!("skipped, because {because}"));
        Ok(())
    }

    pub fn chart(&mut self, patient: PatientId) -> &mut Chart<'a> {
        self.charts.entry(patient).or_default()
    }

    pub async fn scene(&mut self, patient: PatientId) -> Result<Scene> {
        Ok(self.ledger.work.scene(patient).await?.ok_or_else(Error::not_found)?)
    }
}
