//! The everyday history behind the main stories, which leaves no page empty.

use super::stage::Stage;
use crate::{
    access::Result,
    consent::rules,
    domain::{Kind::*, TeamRole::*, *},
};

pub(super) async fn history(stage: &Stage) -> Result<()> {
    stage.at(41, 16, 0);
    for patient in ["adam", "mia", "grace", "omar", "jose"] {
        stage
            .write("fay", patient, Administrative, "Registration form", "Identity checked.")
            .await?;
    }
    stage.write("dean", "mia", LabReport, "Peak flow", "240 L/min, as expected.").await?;
    stage.write("dean", "grace", Prescription, "Paracetamol 500 mg", "Before dressings.").await?;

    let sugar = stage.write("erin", "jose", LabReport, "HbA1c", "54 mmol/mol.").await?;
    let case = stage.open_case("erin", "jose", "Diabetes care", &[sugar]).await?;
    for (who, role, why) in [
        ("priya", Action, "Priya checks your feet and your sugar."),
        ("cara", Action, "Cara looks into your indigestion."),
        ("alex", Action, "Alex keeps your visits in step."),
        ("fay", TaskOnly, "Fay books your eye test."),
    ] {
        stage.add("erin", case, who, role, why).await?;
    }
    stage.approve("jose", "jose").await?;
    stage.read("priya", &[sugar]).await?;
    stage.opine("priya", case, "His sugar is steady. I would change nothing.").await?;

    let eyes = stage.write("dean", "omar", LabReport, "Eye test", "Normal in both eyes.").await?;
    let case = stage.open_case("dean", "omar", "Migraine follow-up", &[eyes]).await?;
    stage.add("dean", case, "noor", Action, "Noor saw you on the stroke unit.").await?;
    stage.add("dean", case, "ken", Action, "Ken runs the headache clinic.").await?;
    stage.approve("omar", "omar").await?;
    stage.opine("noor", case, "A diary of attacks would help us to find the cause.").await?;

    let falls_service = Grant {
        who: stage.staff("max")?,
        reads: [MedicalHistory].into(),
        writes: Set::default(),
        until: Moment::end_of(stage.day(90), &stage.zone),
    };
    for (by, patient, terms) in [
        ("adam", "adam", Terms::Grant(falls_service)),
        ("jose", "jose", Terms::Denial(Denial::of(stage.staff("nils")?))),
        ("tom", "mia", Terms::Denial(Denial::of(stage.staff("ivo")?))),
    ] {
        let caller = stage.for_patient(by, patient)?;
        rules::make(&stage.hospital, &caller, stage.patient(patient)?, &terms).await?;
    }
    Ok(())
}
