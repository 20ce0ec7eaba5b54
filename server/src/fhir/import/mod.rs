//! Loading FHIR R4 JSON, each file in one transaction. `docs/import.md` gives the mapping.

mod addresses;
mod consents;
mod doctors;
mod document;
mod element;
mod entries;
mod identity;
mod key;
mod labels;
mod layouts;
mod ledger;
mod links;
mod loader;
mod mask;
mod own;
mod patients;
mod provision;
mod reader;
mod report;
mod staff;
mod teams;
mod terms;
mod wording;

use std::{
    collections::{BTreeSet, HashSet},
    path::{Path, PathBuf},
};

pub(super) use addresses::Addresses;
pub use ledger::{find_entry, find_patient};
pub use report::{Counts, Failure, Note, Report};

use self::{
    document::{Document, Resource, Stage},
    key::Key,
    loader::Loader,
    report::Fault,
};
use crate::{
    access::{self, Hospital},
    domain::{Email, PatientId, StaffId, one_line},
};

#[derive(Debug, Clone, Default)]
pub struct Options {
    /// The primary doctor of patients for whom the files name no doctor.
    pub doctor: Option<Email>,
    /// The system that wrote the files. A relative reference holds only within its source.
    pub source: String,
}

#[derive(Debug, Clone, Copy)]
pub enum Progress<'a> {
    Reading(&'a Path),
    Found {
        resources: usize,
    },
    /// One more of those found is being dealt with.
    Resource,
    Imported(&'a Path, Counts),
    Failed(&'a Failure),
}

/// What the files of one command have in common.
struct Run<'a> {
    hospital: &'a Hospital,
    source: String,
    fallback_doctor: Option<StaffId>,
    /// The keys of people in refused files. Here they may stand for somebody else, so other
    /// files must not be allowed to follow them.
    refused: HashSet<Key>,
    /// The inactive practitioners of earlier files, whom a later file's consent may name.
    leavers: Vec<Resource>,
    progress: &'a (dyn Fn(Progress<'_>) + Sync),
}

/// Imports every usable file. The others are named in the report.
pub async fn run(
    hospital: &Hospital,
    files: &[PathBuf],
    options: &Options,
    progress: &(dyn Fn(Progress<'_>) + Sync),
) -> access::Result<Report> {
    let fallback_doctor = match &options.doctor {
        Some(email) => Some(doctors::with_address(hospital, email).await?),
        None => None,
    };
    let source = one_line(&options.source);
    let (refused, leavers) = (HashSet::new(), Vec::new());
    let mut run = Run { hospital, source, fallback_doctor, refused, leavers, progress };
    let mut report = Report::default();
    let mut doctorless = BTreeSet::<PatientId>::new();
    for file in in_order(files, progress) {
        match run.file(file).await {
            Ok(loaded) => {
                progress(Progress::Imported(file, loaded.tally.new));
                doctorless.extend(loaded.doctorless);
                report.add(file, loaded.tally);
            }
            Err(fault) => {
                let failure = Failure::new(file, &fault);
                progress(Progress::Failed(&failure));
                report.failed.push(failure);
            }
        }
    }
    // Only now, because a bulk export names a patient's doctors in later files than the patient.
    report.lacking_doctors(doctors::fall_back(&run, doctorless).await?);
    Ok(report)
}

impl Run<'_> {
    async fn file(&mut self, file: &Path) -> Result<loader::Loaded, Fault> {
        (self.progress)(Progress::Reading(file));
        let document = Document::new(reader::read(file)?);
        (self.progress)(Progress::Found { resources: document.resources().len() });
        let loaded = Loader::load(self, &document).await;
        if loaded.is_err() {
            let people = document.resources().iter().filter(|one| one.stage().is_person());
            self.refused.extend(people.flat_map(Resource::keys));
        } else {
            self.leavers.extend(document.into_resources().into_iter().filter(Resource::is_leaver));
        }
        loaded
    }
}

/// Files that others refer to come first. Each is read an extra time to find out, so that only
/// one is ever in memory.
fn in_order<'a>(files: &'a [PathBuf], progress: &dyn Fn(Progress<'_>)) -> Vec<&'a Path> {
    let mut files: Vec<&Path> = files.iter().map(PathBuf::as_path).collect();
    files.sort_by_cached_key(|&file| {
        progress(Progress::Reading(file));
        // A file that cannot be read is reported when its turn comes.
        let resources = reader::read(file).unwrap_or_default();
        let stages = resources.iter().map(Resource::stage).filter(|&stage| stage != Stage::Unused);
        let stages: BTreeSet<Stage> = stages.collect();
        let last = stages.last().copied();
        (stages.get(&Stage::Patient).copied().or(last), last)
    });
    files
}
