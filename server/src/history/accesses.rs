//! Who has looked at a patient's record, or tried to.

use jiff::civil::Date;

use super::{
    concerns::{self, Concern},
    log::Page,
};
use crate::{
    access::{Caller, Gate, Hospital, Result, Target, Work},
    audit::{self, Action, Event, EventId, Filter, Logged},
    consent::overview::{self, Overview},
    decision::{Outcome, Reason, Voice},
    domain::{Moment, PatientId},
};

/// Every action by which someone sees or adds to what is known about a patient.
pub(crate) const ACCESSES: &[Action] = &[
    Action::Read,
    Action::Write,
    Action::ListEntries,
    Action::ViewEmergencyRecord,
    Action::ViewCase,
    Action::ReadOpinions,
    Action::PostOpinion,
    Action::ReadReport,
    Action::SignReport,
    Action::ViewPatient,
    Action::Explain,
    Action::ViewCircle,
    Action::ViewHistory,
    Action::SearchAccess,
    Action::Export,
];

pub const PAGE: usize = 100;
/// The most that one download holds. Dates narrow it.
pub const DOWNLOAD: usize = 50_000;

#[derive(Debug, Clone, Default)]
pub struct Narrowing {
    pub person: String,
    pub outcome: Option<Outcome>,
    /// Both days are included.
    pub first_day: Option<Date>,
    pub last_day: Option<Date>,
    pub before: Option<EventId>,
}

#[derive(Debug, Clone)]
pub struct History {
    pub overview: Overview,
    pub page: Page,
    /// Those that the caller may know of.
    pub concerns: Vec<Concern>,
}

/// What the patient's side may see of the log: the accesses of other people and systems.
pub(crate) fn visible(patient: PatientId, voice: Voice) -> Filter {
    Filter {
        patient: Some(patient),
        not_by: Some(patient.person()),
        actions: ACCESSES.into(),
        for_proxy: voice != Voice::Patient,
        ..Filter::default()
    }
}

/// Lets the patient's side at one access, if their history shows it.
pub(super) async fn admit_to(
    hospital: &Hospital,
    caller: &Caller,
    (patient, access): (PatientId, EventId),
    event: Event,
) -> Result<(Work, Logged)> {
    let (mut gate, scene) = Gate::on(hospital, caller, Target::Patient(patient), event).await?;
    let verdict = match scene.facts().voice() {
        Ok(voice) => {
            audit::find(gate.db(), &visible(patient, voice), access).await?.ok_or(Reason::NoGround)
        }
        Err(reason) => Err(reason),
    };
    gate.pass(verdict).await
}

pub async fn load(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    narrowing: &Narrowing,
    size: usize,
) -> Result<History> {
    let overview = overview::load_for(hospital, caller, patient, Action::ViewHistory).await?;
    read(hospital, overview, narrowing, size).await
}

/// As [`load`], but logged as a copy taken away.
pub(crate) async fn export(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    before: Option<EventId>,
    size: usize,
) -> Result<History> {
    let overview = overview::load_for(hospital, caller, patient, Action::Export).await?;
    read(hospital, overview, &Narrowing { before, ..Narrowing::default() }, size).await
}

async fn read(
    hospital: &Hospital,
    overview: Overview,
    narrowing: &Narrowing,
    size: usize,
) -> Result<History> {
    let patient = overview.patient().id;
    let zone = &overview.settings().time_zone;
    let filter = Filter {
        actor_name: narrowing.person.clone(),
        outcome: narrowing.outcome,
        from: narrowing.first_day.map(|day| Moment::start_of(day, zone)),
        until: narrowing.last_day.map(|day| Moment::end_of(day, zone)),
        before: narrowing.before,
        ..visible(patient, overview.voice)
    };
    let conn = &mut *hospital.db().read().await?;
    let page = Page::read(conn, &filter, size).await?;
    let concerns = concerns::known_to(conn, patient, overview.voice).await?;
    Ok(History { overview, page, concerns })
}
