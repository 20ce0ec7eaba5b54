//! Choosing a primary doctor for a patient who has none. One who is named is never replaced.

use std::{
    cmp::Reverse,
    collections::{BTreeSet, HashMap},
};

use jiff::civil::Date;

use super::{
    Run,
    document::Stage,
    ledger::Ledger,
    loader::{Chart, Loader},
    report,
};
use crate::{
    access::{Error, Hospital, Result, directory},
    accounts::account::Login,
    audit::{Action, Event},
    domain::{Email, PartialDate, PatientId, Role, Staff, StaffId},
    notify::{Delivery, Notice, Topic},
    registry::patients,
};

/// The practitioners whom a file connects with one patient.
#[derive(Debug, Default)]
pub struct Candidates {
    /// As `generalPractitioner`.
    pub named: Vec<StaffId>,
    seen: HashMap<StaffId, Contact>,
}

/// Compared field by field: the greater has the better claim.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Contact {
    encounters: usize,
    mentions: usize,
    latest: Option<Date>,
}

impl Candidates {
    pub fn saw(&mut self, staff: &[StaffId], stage: Stage, on: Option<PartialDate>) {
        for &id in staff {
            let contact = self.seen.entry(id).or_default();
            contact.encounters += usize::from(stage == Stage::Encounter);
            contact.mentions += 1;
            contact.latest = contact.latest.max(on.map(PartialDate::latest));
        }
    }
}

fn is_doctor(staff: &Staff) -> bool {
    staff.active && staff.holds(Role::Doctor)
}

impl Loader<'_> {
    /// Returns whether the patient has a primary doctor afterwards.
    pub async fn choose_doctor(
        &mut self,
        patient: PatientId,
        chart: &Chart<'_>,
    ) -> report::Result<bool> {
        let Candidates { named, seen } = &chart.doctors;
        let mut seen_most = directory::several(self.ledger.work.db(), seen.keys().copied()).await?;
        seen_most.sort_by_cached_key(|staff| (Reverse(seen.get(&staff.id)), staff.name.clone()));
        // A case needs its lead now. Other patients can wait for what later files say.
        let fallback = self.run.fallback_doctor.filter(|_| !chart.teams.is_empty());
        let candidates = named.iter().copied().chain(seen_most.iter().map(|staff| staff.id));
        let candidates: Vec<StaffId> = candidates.chain(fallback).collect();
        Ok(name_first_fit(&mut self.ledger, patient, &candidates).await?)
    }
}

async fn name_first_fit(
    ledger: &mut Ledger<'_>,
    patient: PatientId,
    candidates: &[StaffId],
) -> Result<bool> {
    let circle = ledger.work.scene(patient).await?.ok_or_else(Error::not_found)?.circle;
    if circle.patient.primary_doctor.is_some() {
        return Ok(true);
    }
    for &doctor in candidates {
        let staff = directory::staff(ledger.work.db(), doctor).await?;
        let barred = doctor.person() == patient.person() || circle.has_denied(doctor);
        if barred || !staff.as_ref().is_some_and(is_doctor) {
            continue;
        }
        patients::name_first_doctor(&mut ledger.work, patient, doctor).await?;
        let event = Event::new(Action::ChangePatient).patient(patient).about(doctor.person());
        ledger.log(event.detail("primary doctor")).await?;
        // To someone who has not been in the portal yet, this is no change.
        if circle.patient.uses_portal || !circle.proxies.is_empty() {
            let notice = Notice::new(Topic::DoctorChanged).about(doctor.person());
            ledger.work.tell_patient(&circle, &notice, Delivery::PortalAndMail).await?;
        }
        return Ok(true);
    }
    Ok(false)
}

/// Names the fallback doctor where no file named one, and counts the patients still without.
pub async fn fall_back(run: &Run<'_>, patients: BTreeSet<PatientId>) -> Result<usize> {
    let mut ledger = Ledger::open(run.hospital, &run.source).await?;
    let mut lacking = 0;
    for patient in patients {
        let has_one = name_first_fit(&mut ledger, patient, run.fallback_doctor.as_slice()).await?;
        lacking += usize::from(!has_one);
    }
    ledger.close().await?;
    Ok(lacking)
}

pub async fn with_address(hospital: &Hospital, email: &Email) -> Result<StaffId> {
    let mut conn = hospital.db().read().await?;
    let id = Login::named(&mut conn, email.as_str()).await?.map(|login| login.id.as_staff());
    let doctor = directory::several(&mut conn, id).await?.into_iter().find(is_doctor);
    doctor.map(|doctor| doctor.id).ok_or_else(|| {
        Error::invalid("doctor", format!("--doctor: no current doctor has the address {email}"))
    })
}
