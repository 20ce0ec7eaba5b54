//! `import fhir`, through the real binary.

mod entries;
mod files;
mod people;
mod public;
mod teams;

use std::path::{Path, PathBuf};

use carecircle::{
    access::{Caller, Gate, Target},
    audit::Action,
    decision::Circle,
    domain::{EntryId, PatientId},
    fhir::import::{find_entry, find_patient},
    records::{self, Entry},
};
use serde_json::{Value, json};

use crate::support::{World, command::Ran, repository};

/// One patient, `Patient/1`, with a little of everything.
fn clinic() -> PathBuf {
    repository().join("server/tests/fixtures/fhir/clinic.json")
}

fn clinic_resources() -> Vec<Value> {
    let bundle: Value = serde_json::from_slice(&std::fs::read(clinic()).unwrap()).unwrap();
    bundle["entry"].as_array().unwrap().iter().map(|entry| entry["resource"].clone()).collect()
}

fn clinic_resource(resource_type: &str, id: &str) -> Value {
    let wanted = |found: &Value| found["resourceType"] == resource_type && found["id"] == id;
    clinic_resources().into_iter().find(wanted).unwrap()
}

fn patient(id: &str, name: &str, born: &str) -> Value {
    json!({"resourceType": "Patient", "id": id, "name": [{"text": name}], "birthDate": born})
}

fn condition(id: &str, patient: &str, name: &str) -> Value {
    json!({"resourceType": "Condition", "id": id, "code": {"text": name},
           "subject": {"reference": patient}})
}

/// New patients, staff, entries and cases.
fn counts(report: &Value) -> [u64; 4] {
    ["patients", "staff", "entries", "cases"].map(|name| report[name].as_u64().unwrap())
}

#[track_caller]
fn assert_noted(report: &Value, words: &str) {
    assert!(report["notes"].to_string().contains(words), "{words:?} is not in {report:#}");
}

#[track_caller]
fn assert_refused(ran: &Ran, words: &str) {
    assert!(ran.status == 2 && ran.stderr.contains(words), "{words:?} is not in {ran:#?}");
}

impl World {
    fn file(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.folder.path().join(name);
        std::fs::write(&path, content).unwrap();
        path
    }

    fn ndjson(&self, name: &str, resources: &[Value]) -> PathBuf {
        self.file(name, resources.iter().map(|one| format!("{one}\n")).collect::<String>())
    }

    fn try_import(&self, options: &[&str], files: &[impl AsRef<Path>]) -> Ran {
        let words = ["import", "fhir", "--json"].iter().chain(options).map(Path::new);
        self.run(words.chain(files.iter().map(AsRef::as_ref)))
    }

    #[track_caller]
    fn import(&self, files: &[impl AsRef<Path>]) -> Value {
        let ran = self.try_import(&[], files);
        assert_eq!(ran.status, 0, "{ran:#?}");
        ran.json()
    }

    #[track_caller]
    fn import_these(&self, resources: &[Value]) -> Value {
        self.import(&[self.ndjson("these.ndjson", resources)])
    }

    async fn imported_patient(&self, reference: &str) -> Option<PatientId> {
        find_patient(&mut self.hospital.db().read().await.unwrap(), reference).await.unwrap()
    }

    async fn imported_entry(&self, reference: &str) -> Option<EntryId> {
        find_entry(&mut self.hospital.db().read().await.unwrap(), reference).await.unwrap()
    }

    async fn circle_of(&self, reference: &str) -> Circle {
        let patient = Target::Patient(self.imported_patient(reference).await.unwrap());
        let opened = Gate::on(&self.hospital, &Caller::Operator, patient, Action::OpenPage).await;
        opened.unwrap().1.circle
    }

    /// An entry of `Patient/1`, as they read it themself.
    async fn own_entry(&self, reference: &str) -> Entry {
        let patient = self.imported_patient("Patient/1").await.unwrap();
        let caller = Caller::for_patient(patient.person(), patient);
        let id = self.imported_entry(reference).await.unwrap();
        records::read(&self.hospital, &caller, id).await.unwrap()
    }

    /// Every change is logged, so an equal length means that nothing changed.
    async fn log_length(&self) -> usize {
        self.log(Default::default()).await.len()
    }
}
