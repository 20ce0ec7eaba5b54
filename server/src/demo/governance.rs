//! The administrators' side of the story: a change of policy, a draft, and things to review.

use jiff::civil::time;

use super::stage::Stage;
use crate::{
    access::Result,
    decision::Obligation,
    domain::*,
    policy::{
        builder::{Effect, RuleForm},
        drafts::{self, Edit, Reviewed},
    },
    records::{self, NewEntry, Place},
    review::trust,
    scenario::saved,
};

const SCENARIO: &str = include_str!("../../../scenarios/consent.yaml");

async fn draft(stage: &Stage, name: &str, rule: &RuleForm) -> Result<DraftId> {
    let id = drafts::start(&stage.hospital, &stage.by("ada")?, name, None).await?;
    drafts::edit(&stage.hospital, &stage.by("ada")?, id, Edit::Add(rule)).await?;
    Ok(id)
}

pub(super) async fn first_weeks(stage: &Stage) -> Result<()> {
    let hospital = &stage.hospital;
    stage.at(41, 10, 0);
    saved::save(hospital, &stage.by("ada")?, SCENARIO).await?;
    let at_night = RuleForm {
        roles: [Role::Billing].into(),
        hours: Some((time(22, 0, 0, 0), time(6, 0, 0, 0))),
        obligations: [Obligation::TellSupervisor].into(),
        ..RuleForm::new(Effect::Oblige, [Operation::Read, Operation::Write])
    };
    let id = draft(stage, "Watch billing at night", &at_night).await?;
    drafts::activate(hospital, &stage.by("ada")?, id, Reviewed { revision: 2, against: 0 }).await?;
    stage.at(41, 15, 0);
    trust::review(
        hospital,
        &stage.by("imran")?,
        stage.staff("nils")?,
        Finding::Misuse,
        "Looked for a neighbour’s record",
    )
    .await
}

pub(super) async fn last_days(stage: &Stage) -> Result<()> {
    let (hospital, omar) = (&stage.hospital, stage.patient("omar")?);
    stage.minutes_ago(130);
    let note = NewEntry {
        purpose: "Writing up today’s counselling".to_owned(),
        ..NewEntry::new(
            Kind::PsychotherapyNote,
            "Counselling, first meeting",
            "Talked about sleep, and worry at work.",
        )
    };
    records::add(hospital, &stage.by("dean")?, Place::Record(omar), &note).await?;

    // Nils's trust is still low, so a private entry wants approval.
    let visit = stage
        .write(
            "dean",
            "omar",
            Kind::PatientNote,
            "Home circumstances",
            "Cares for his mother. Works nights.",
        )
        .await?;
    let case = stage.open_case("dean", "omar", "Sleep problems", &[visit]).await?;
    stage.add("dean", case, "nils", TeamRole::Action, "Nils runs our sleep clinic.").await?;
    stage.approve("omar", "omar").await?;
    stage.opine("dean", case, "Night work is the likeliest cause.").await?;
    stage.try_to_read("nils", visit).await?;

    let pharmacists = RuleForm {
        roles: [Role::Pharmacist].into(),
        kinds: [Kind::Prescription].into(),
        ..RuleForm::new(Effect::Permit, [Operation::Read])
    };
    draft(stage, "Pharmacists read medicines", &pharmacists).await.map(drop)
}
