//! Adam, partway through the geriatric assessment clinic. The next task is Sam's.

use super::stage::Stage;
use crate::{
    access::{Error, Result},
    consent::overview,
    domain::Kind,
    pathways::shipped,
    records::{self, NewEntry, Place},
    tasks::{planning, runs, work},
};

pub(super) async fn adam(stage: &Stage) -> Result<()> {
    let hospital = &stage.hospital;
    let overview =
        overview::load(hospital, &stage.for_patient("adam", "adam")?, stage.patient("adam")?)
            .await?;
    let case = overview.cases().first().ok_or_else(Error::not_found)?.id;
    let care = NewEntry::new(
        Kind::TreatmentSummary,
        "Help at home",
        "A carer comes each morning. Physiotherapy on Fridays.",
    );
    records::add(hospital, &stage.by("dean")?, Place::Case(case), &care).await?;
    let [clinic, ..] = shipped::all();
    let run = runs::start(hospital, &stage.by("dean")?, case, clinic.id()).await?;

    let planning = planning::open(hospital, &stage.by("dean")?, run).await?;
    let plan = planning
        .suggest()
        .await?
        .map_err(|_| Error::internal("Adam's team cannot finish the clinic"))?;
    runs::assign(hospital, &stage.by("dean")?, run, &plan).await?;
    for ((task, _), who) in planning.slots.iter().zip(["sam", "sam", "siobhan", "siobhan"]) {
        work::start(hospital, &stage.by(who)?, task.id).await?;
        work::finish(hospital, &stage.by(who)?, task.id).await?;
    }
    Ok(())
}
