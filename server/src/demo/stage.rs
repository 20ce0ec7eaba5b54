//! Short ways to say what the demo's people did, by their first names.

use std::{
    collections::HashMap,
    sync::{Mutex, MutexGuard, PoisonError},
};

use jiff::{SignedDuration, ToSpan, civil::Date, tz::TimeZone};

use crate::{
    access::{Caller, Error, Hospital, Result},
    cases::{
        lifecycle, sharing,
        team::{self, Member},
    },
    consent::{answers, overview},
    domain::*,
    records::{self, NewEntry, Place},
    registry::settings,
    reports::opinions::{self, Draft},
};

pub(super) const HOSPITAL: &str = "Riverside General Hospital";
const DAYS_OF_HISTORY: i64 = 60;

pub(super) async fn is_empty(hospital: &Hospital) -> Result<bool> {
    let anyone = sqlx::query("SELECT id FROM people LIMIT 1");
    Ok(anyone.fetch_optional(&mut *hospital.db().read().await?).await?.is_none())
}

pub(super) struct Stage {
    pub hospital: Hospital,
    pub zone: TimeZone,
    clock: ManualClock,
    /// The real time, which the history must not pass.
    pub now: Moment,
    people: Mutex<HashMap<&'static str, PersonId>>,
}

impl Stage {
    pub async fn new(hospital: &Hospital) -> Result<Self> {
        let (now, zone) =
            (hospital.now(), TimeZone::get("Europe/London").map_err(Error::internal)?);
        let clock = ManualClock::new(now.minus(SignedDuration::from_hours(24 * DAYS_OF_HISTORY)));
        let hospital = hospital.with_clock(Clock::Manual(clock.clone()));
        let chosen = Settings {
            hospital_name: HOSPITAL.to_owned(),
            time_zone: zone.clone(),
            ..Settings::default()
        };
        settings::change(&hospital, &Caller::Operator, &chosen).await?;
        Ok(Self { hospital, zone, clock, now, people: Mutex::default() })
    }

    /// The day that many days from today.
    pub fn day(&self, days: i64) -> Date {
        self.now.date(&self.zone).saturating_add(days.days())
    }

    /// Moves on to that time, that many days ago.
    pub fn at(&self, days_ago: i64, hour: i8, minute: i8) {
        self.clock.set(Moment::at_local(self.day(-days_ago).at(hour, minute, 0, 0), &self.zone));
    }

    pub fn minutes_ago(&self, minutes: i64) {
        self.clock.set(self.now.minus(SignedDuration::from_mins(minutes)));
    }

    fn people(&self) -> MutexGuard<'_, HashMap<&'static str, PersonId>> {
        self.people.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn introduce(&self, key: &'static str, person: PersonId) {
        self.people().insert(key, person);
    }

    pub fn person(&self, key: &str) -> Result<PersonId> {
        self.people()
            .get(key)
            .copied()
            .ok_or_else(|| Error::internal(format!("{key} is not in the demo")))
    }

    pub fn staff(&self, key: &str) -> Result<StaffId> {
        self.person(key).map(PersonId::as_staff)
    }

    pub fn patient(&self, key: &str) -> Result<PatientId> {
        self.person(key).map(PersonId::as_patient)
    }

    /// Each thing that someone does takes a couple of minutes.
    fn acting(&self, actor: Actor) -> Caller {
        self.clock.advance(SignedDuration::from_secs(100));
        Caller::Person { actor, address: Some([192, 0, 2, 10].into()) }
    }

    pub fn by(&self, staff: &str) -> Result<Caller> {
        Ok(self.acting(Actor::staff(self.staff(staff)?)))
    }

    pub fn for_patient(&self, person: &str, patient: &str) -> Result<Caller> {
        Ok(self.acting(Actor::for_patient(self.person(person)?, self.patient(patient)?)))
    }

    pub async fn write(
        &self,
        by: &str,
        patient: &str,
        kind: Kind,
        title: &str,
        body: &str,
    ) -> Result<EntryId> {
        records::add(
            &self.hospital,
            &self.by(by)?,
            Place::Record(self.patient(patient)?),
            &NewEntry::new(kind, title, body),
        )
        .await
    }

    pub async fn read(&self, by: &str, entries: &[EntryId]) -> Result<()> {
        for &entry in entries {
            records::read(&self.hospital, &self.by(by)?, entry).await?;
        }
        Ok(())
    }

    /// An attempt that the rules refuse.
    pub async fn try_to_read(&self, by: &str, entry: EntryId) -> Result<()> {
        match records::read(&self.hospital, &self.by(by)?, entry).await {
            Err(Error::Refused(_)) => Ok(()),
            Err(other) => Err(other),
            Ok(_) => Err(Error::internal(format!("{by} should have been refused"))),
        }
    }

    pub async fn open_case(
        &self,
        doctor: &str,
        patient: &str,
        title: &str,
        shared: &[EntryId],
    ) -> Result<CaseId> {
        let case =
            lifecycle::open(&self.hospital, &self.by(doctor)?, self.patient(patient)?, title)
                .await?;
        for &entry in shared {
            sharing::share(&self.hospital, &self.by(doctor)?, case, entry).await?;
        }
        Ok(case)
    }

    pub async fn add(
        &self,
        lead: &str,
        case: CaseId,
        who: &str,
        role: TeamRole,
        why: &str,
    ) -> Result<()> {
        team::add(
            &self.hospital,
            &self.by(lead)?,
            Member { case, who: self.staff(who)?, why },
            role,
        )
        .await
        .map(drop)
    }

    pub async fn opine(&self, by: &str, case: CaseId, text: &str) -> Result<()> {
        let draft = Draft { text, closed_to_proxies: false };
        opinions::post(&self.hospital, &self.by(by)?, case, draft).await
    }

    /// Approves everything that waits.
    pub async fn approve(&self, by: &str, patient: &str) -> Result<()> {
        let id = self.patient(patient)?;
        let overview = overview::load(&self.hospital, &self.for_patient(by, patient)?, id).await?;
        for (_, _, request) in overview.requests() {
            answers::approve(&self.hospital, &self.for_patient(by, patient)?, id, request.id)
                .await?;
        }
        Ok(())
    }
}
