//! The demo's acute teams, finished emergencies, and José's, which is still going on.

use jiff::SignedDuration;

use super::stage::{HOSPITAL, Stage};
use crate::{
    access::Result,
    consent::rules,
    domain::{Kind::*, *},
    emergency::{
        record,
        sessions::{self, Acting},
        shifts::{self, NewShift},
        teams::{self, Naming},
        unidentified,
    },
    records::NewEntry,
};

pub(super) const AMBULANCES: &str = "County Ambulance Service";
/// So that a demo that is kept running stays usable.
const DAYS_ON_SHIFT: i64 = 90;

pub(super) struct Teams {
    centre: AcuteTeamId,
    ambulance: AcuteTeamId,
    stroke_unit: AcuteTeamId,
}

async fn team(
    stage: &Stage,
    team_type: TeamType,
    [name, organisation]: [&str; 2],
    members: &[&str],
) -> Result<AcuteTeamId> {
    let hospital = &stage.hospital;
    let naming = Naming { name: name.to_owned(), organisation: organisation.to_owned() };
    let team = teams::create(hospital, &stage.by("imran")?, team_type, &naming).await?;
    for member in members {
        teams::add_member(hospital, &stage.by("imran")?, team, stage.staff(member)?).await?;
    }
    Ok(team)
}

async fn roster(stage: &Stage, starts: Moment, ends: Moment) -> Result<()> {
    let shift = |key| Ok(NewShift { who: stage.staff(key)?, starts, ends });
    let all: Result<Vec<NewShift>> =
        ["dina", "max", "noor", "ken", "ivo"].map(shift).into_iter().collect();
    shifts::add(&stage.hospital, &stage.by("imran")?, &all?).await.map(drop)
}

async fn note(stage: &Stage, by: &str, episode: EpisodeId, title: &str, body: &str) -> Result<()> {
    let note = NewEntry::new(TreatmentSummary, title, body);
    record::add_note(&stage.hospital, &stage.by(by)?, episode, &note).await.map(drop)
}

/// Invites `team`, whose member `by` looks at the record on the way.
async fn call_in(
    stage: &Stage,
    (caller, from): (&str, EpisodeId),
    (by, team): (&str, AcuteTeamId),
) -> Result<EpisodeId> {
    let hospital = &stage.hospital;
    let from = Acting::Episode(from);
    let episode = sessions::invite(hospital, &stage.by(caller)?, from, team, true).await?;
    record::open(hospital, &stage.by(by)?, episode).await?;
    Ok(episode)
}

async fn treat(stage: &Stage, by: &str, episode: EpisodeId) -> Result<()> {
    sessions::begin_treatment(&stage.hospital, &stage.by(by)?, Acting::Episode(episode)).await
}

/// The teams, and an emergency that overrode one of Omar's rules.
pub(super) async fn omar(stage: &Stage) -> Result<Teams> {
    let (hospital, omar) = (&stage.hospital, stage.patient("omar")?);
    stage.at(43, 9, 0);
    let teams = Teams {
        centre: team(stage, TeamType::CallCentre, ["Emergency call centre", AMBULANCES], &["dina"])
            .await?,
        ambulance: team(stage, TeamType::Ambulance, ["Ambulance 7", AMBULANCES], &["max"]).await?,
        stroke_unit: team(stage, TeamType::Hospital, ["Stroke unit", HOSPITAL], &["noor", "ken"])
            .await?,
    };
    team(stage, TeamType::Hospital, ["Brain surgery team", super::cast::UNIVERSITY], &["ivo"])
        .await?;
    let tablets = stage
        .write("dean", "omar", Prescription, "Sumatriptan 50 mg", "At the start of a migraine.")
        .await?;
    stage
        .write("dean", "omar", MedicalHistory, "Migraine with aura", "A few times a year.")
        .await?;
    let hidden = Terms::Withholding(Withholding::of(Part::Entry(tablets), Audience::AllStaff));
    rules::make(hospital, &stage.for_patient("omar", "omar")?, omar, &hidden).await?;
    let evening = |hour| Moment::at_local(stage.day(-42).at(hour, 0, 0, 0), &stage.zone);
    roster(stage, evening(14), evening(23)).await?;

    stage.at(42, 18, 5);
    let reason = "Numb arm and slurred speech";
    let call = sessions::start(hospital, &stage.by("dina")?, omar, teams.centre, reason).await?;
    let ride = call_in(stage, ("dina", call), ("max", teams.ambulance)).await?;
    stage.at(42, 18, 20);
    treat(stage, "max", ride).await?;
    let stay = call_in(stage, ("max", ride), ("noor", teams.stroke_unit)).await?;
    stage.at(42, 18, 50);
    treat(stage, "noor", stay).await?;
    stage.read("noor", &[tablets]).await?;
    note(stage, "max", ride, "Ambulance report", "Speech clearer on the way in.").await?;
    stage.at(42, 20, 30);
    note(stage, "noor", stay, "Migraine, not a stroke", "Scan normal. Signs gone. Home.").await?;
    sessions::end(hospital, &stage.by("noor")?, Acting::Episode(stay)).await?;
    Ok(teams)
}

/// Three short visits to the stroke unit, which came to nothing.
pub(super) async fn walk_ins(stage: &Stage, teams: &Teams) -> Result<()> {
    let hospital = &stage.hospital;
    let evening = |hour| Moment::at_local(stage.day(-41).at(hour, 0, 0, 0), &stage.zone);
    roster(stage, evening(19), evening(23)).await?;
    stage.at(41, 20, 0);
    for (patient, reason) in
        [("adam", "Dizzy after a fall"), ("mia", "Knock on the head"), ("alice", "Fainted at work")]
    {
        let (patient, unit) = (stage.patient(patient)?, teams.stroke_unit);
        let stay = sessions::start(hospital, &stage.by("ken")?, patient, unit, reason).await?;
        record::open(hospital, &stage.by("noor")?, stay).await?;
        if patient == stage.patient("adam")? {
            // To arrange his journey home.
            sessions::invite(
                hospital,
                &stage.by("ken")?,
                Acting::Episode(stay),
                teams.centre,
                false,
            )
            .await?;
        }
        sessions::end(hospital, &stage.by("noor")?, Acting::Episode(stay)).await?;
    }
    Ok(())
}

/// The ambulance is treating José, and has called in the stroke unit. Then comes a new call.
pub(super) async fn jose(stage: &Stage, teams: &Teams) -> Result<()> {
    let (hospital, jose) = (&stage.hospital, stage.patient("jose")?);
    stage.minutes_ago(100);
    let hours = SignedDuration::from_hours;
    roster(stage, stage.now.minus(hours(1)), stage.now.plus(hours(24 * DAYS_ON_SHIFT))).await?;
    for (kind, title, body) in [
        (MedicalHistory, "Allergy to iodine contrast", "Hives and wheeze after a scan in 2019."),
        (MedicalHistory, "Atrial fibrillation", "Found at a routine check."),
        (Prescription, "Apixaban 5 mg", "Twice a day, to prevent clots."),
        (Prescription, "Metformin 1 g", "Twice a day, with meals."),
    ] {
        stage.write("erin", "jose", kind, title, body).await?;
    }

    stage.minutes_ago(32);
    let reason = "Face drooping and weak right arm";
    let call = sessions::start(hospital, &stage.by("dina")?, jose, teams.centre, reason).await?;
    let ride = call_in(stage, ("dina", call), ("max", teams.ambulance)).await?;
    stage.minutes_ago(17);
    treat(stage, "max", ride).await?;
    note(stage, "max", ride, "On scene", "FAST positive. BP 178/96. Glucose 7.1.").await?;
    stage.minutes_ago(9);
    call_in(stage, ("max", ride), ("ken", teams.stroke_unit)).await?;
    stage.minutes_ago(4);
    unidentified::start(hospital, &stage.by("dina")?, teams.centre, "Collapsed at the station")
        .await
        .map(drop)
}
