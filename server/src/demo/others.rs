//! The other patients: one with a representative, a child, and one who answers by phone.

use super::stage::Stage;
use crate::{
    access::Result,
    consent::rules,
    domain::{Kind::*, *},
};

pub(super) async fn first_weeks(stage: &Stage) -> Result<()> {
    let (hospital, adam) = (&stage.hospital, stage.patient("adam")?);
    stage.at(55, 9, 30);
    let falls = stage
        .write(
            "dean",
            "adam",
            MedicalHistory,
            "Two falls at home",
            "Dizzy on standing up. No broken bones.",
        )
        .await?;
    let pills = stage
        .write(
            "dean",
            "adam",
            Prescription,
            "Warfarin 3 mg",
            "Each evening, for an irregular heartbeat.",
        )
        .await?;
    let heart = stage
        .write(
            "dean",
            "adam",
            LabReport,
            "Heart tracing",
            "Atrial fibrillation, 78 beats a minute.",
        )
        .await?;
    stage
        .write(
            "dean",
            "adam",
            PersonalInformation,
            "Address",
            "Flat 2, Weir House, Riverside. Lives alone.",
        )
        .await?;
    let case =
        stage.open_case("dean", "adam", "Falls and dizziness", &[falls, pills, heart]).await?;
    stage.add("dean", case, "siobhan", TeamRole::Action, "Siobhán will visit you at home.").await?;
    stage.add("dean", case, "sam", TeamRole::TaskOnly, "Sam books your appointments.").await?;
    stage.approve("tom", "adam").await?;
    stage.at(50, 10, 15);
    stage.read("siobhan", &[falls, pills]).await?;
    stage.opine("siobhan", case, "A rail by the bath would make the flat much safer.").await?;
    let until = Moment::end_of(stage.day(30), &stage.zone);
    let second_opinion = Grant {
        who: stage.staff("lena")?,
        reads: [LabReport, Prescription].into(),
        writes: Set::default(),
        until,
    };
    rules::make(hospital, &stage.for_patient("adam", "adam")?, adam, &Terms::Grant(second_opinion))
        .await?;
    stage.read("lena", &[heart]).await?;

    stage.at(47, 16, 0);
    let asthma = stage
        .write("dean", "mia", MedicalHistory, "Asthma", "Wheezy with colds and in spring.")
        .await?;
    let inhaler = stage
        .write(
            "dean",
            "mia",
            Prescription,
            "Salbutamol inhaler",
            "Two puffs through a spacer when wheezy.",
        )
        .await?;
    let case = stage.open_case("dean", "mia", "Asthma check", &[asthma, inhaler]).await?;
    stage
        .add("dean", case, "nils", TeamRole::Action, "Nils will teach Mia to use her inhaler.")
        .await?;

    stage.opine("dean", case, "Her asthma is mild. Good technique matters most.").await?;

    stage.at(44, 11, 0);
    stage
        .write("dean", "omar", LabReport, "Cholesterol", "Total 5.9 mmol/L. Repeat in a year.")
        .await?;
    stage
        .write(
            "erin",
            "jose",
            MedicalHistory,
            "Type 2 diabetes",
            "Since 2011. Controlled with metformin.",
        )
        .await
        .map(drop)
}

pub(super) async fn last_days(stage: &Stage) -> Result<()> {
    stage.minutes_ago(150);
    let ulcer = stage
        .write(
            "dean",
            "grace",
            TreatmentSummary,
            "Leg ulcer",
            "Left shin, 2 cm. Dressings twice a week.",
        )
        .await?;
    let case = stage.open_case("dean", "grace", "Wound care", &[ulcer]).await?;
    stage.opine("dean", case, "It should heal in six weeks with compression.").await?;
    stage
        .add("dean", case, "siobhan", TeamRole::Action, "Siobhán will change your dressings.")
        .await
}
