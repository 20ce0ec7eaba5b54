//! The whole audit log for administrators, and receipts from it for patients. Reading it is itself
//! logged.

use std::collections::BTreeMap;

use futures_util::{Stream, stream};
use jiff::civil::Date;

use super::accesses;
use crate::{
    access::{Caller, Error, Gate, Hospital, Result},
    audit::{
        self, Action, Event, EventId, Filter, Logged,
        seal::{
            Checkpoint, Evidence, Receipt, Standing, Verification,
            activity::{self, Tally},
        },
    },
    db::Conn,
    decision::{Environment, office},
    domain::PatientId,
};

pub const PAGE: usize = 50;
pub(crate) const DAYS_CHARTED: usize = 14;
/// The most events that an export holds in memory.
pub const EXPORT_BATCH: usize = 1_000;

#[derive(Debug, Clone)]
pub struct Page {
    /// Newest first.
    pub events: Vec<Logged>,
    /// Where the next page starts, if there is one.
    pub older: Option<EventId>,
}

impl Page {
    pub(super) async fn read(conn: &mut Conn, filter: &Filter, size: usize) -> Result<Self> {
        let mut events = audit::search(conn, filter, size + 1).await?;
        let more = events.len() > size;
        events.truncate(size);
        Ok(Self { older: events.last().map(|event| event.id).filter(|_| more), events })
    }
}

#[derive(Debug, Clone)]
pub struct Review {
    pub page: Page,
    /// Of the whole log, whatever the filter.
    pub activity: BTreeMap<Date, Tally>,
    pub integrity: Integrity,
}

#[derive(Debug, Clone)]
pub struct Integrity {
    /// Or why sealing has stopped, which must not keep anyone from reading the log.
    pub standing: Result<Standing, String>,
    pub verification: Option<Verification>,
}

pub async fn review(hospital: &Hospital, caller: &Caller, filter: &Filter) -> Result<Review> {
    review_charting(hospital, caller, filter, DAYS_CHARTED).await
}

/// As [`review`], with that many days of activity.
pub(crate) async fn review_charting(
    hospital: &Hospital,
    caller: &Caller,
    filter: &Filter,
    days: usize,
) -> Result<Review> {
    let env = admit(hospital, caller, narrowed("page", filter)).await?;
    let integrity = integrity(hospital).await;
    let (conn, zone) = (&mut *hospital.db().read().await?, &env.settings.time_zone);
    Ok(Review {
        page: Page::read(conn, filter, PAGE).await?,
        activity: activity::by_day(conn, env.now.date(zone), days, zone).await?,
        integrity,
    })
}

async fn integrity(hospital: &Hospital) -> Integrity {
    let sealer = match hospital.sealer() {
        Ok(sealer) => sealer,
        Err(error) => return Integrity { standing: Err(error.to_string()), verification: None },
    };
    let verification = sealer.last_verification().inspect_err(|error| tracing::warn!("{error}"));
    Integrity {
        standing: sealer.standing().await.map_err(|error| error.to_string()),
        verification: verification.unwrap_or_default(),
    }
}

/// Every event that matches, newest first, in batches. No connection is held between them, so a
/// slow download keeps nobody waiting.
pub async fn export(
    hospital: &Hospital,
    caller: &Caller,
    filter: Filter,
) -> Result<impl Stream<Item = Result<Vec<Logged>>> + use<>> {
    admit(hospital, caller, narrowed("export", &filter)).await?;
    let start = (hospital.db().clone(), Some(Filter { before: None, ..filter }));
    Ok(stream::try_unfold(start, async |(db, filter)| {
        let Some(filter) = filter else { return Ok(None) };
        let Page { events, older } =
            Page::read(&mut *db.read().await?, &filter, EXPORT_BATCH).await?;
        Ok(Some((events, (db, older.map(|id| Filter { before: Some(id), ..filter })))))
    }))
}

pub async fn checkpoint(hospital: &Hospital, caller: &Caller) -> Result<Checkpoint> {
    admit(hospital, caller, "checkpoint".to_owned()).await?;
    hospital.sealer()?.seal().await.map_err(Error::internal)
}

pub async fn verify(hospital: &Hospital, caller: &Caller) -> Result<Verification> {
    let env = admit(hospital, caller, "verification".to_owned()).await?;
    hospital.sealer()?.verify(&Evidence::default(), env.now).await.map_err(Error::internal)
}

/// For an event that the caller can see in this patient's history, and no other.
pub async fn receipt(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    access: EventId,
) -> Result<Receipt> {
    let event = Event::new(Action::ViewHistory).detail(format!("receipt for event {access}"));
    let (work, access) = accesses::admit_to(hospital, caller, (patient, access), event).await?;
    work.commit().await?;
    hospital.sealer()?.receipt(access.id, access.actor_name).await.map_err(Error::internal)
}

async fn admit(hospital: &Hospital, caller: &Caller, detail: String) -> Result<Environment> {
    let gate = Gate::look(hospital, caller, Event::new(Action::ViewLog).detail(detail)).await?;
    let (env, verdict) = (gate.env().clone(), office::administer(gate.asker()));
    gate.allow(verdict).await?;
    Ok(env)
}

/// Such as "export by patient, dates". The names that were typed stay out of the log.
fn narrowed(what: &str, filter: &Filter) -> String {
    let parts = [
        ("patient", filter.patient.is_some() || !filter.patient_name.trim().is_empty()),
        ("person", !filter.person_name.trim().is_empty()),
        ("action", !filter.actions.is_empty()),
        ("outcome", filter.outcome.is_some()),
        ("ground", filter.reason.is_some()),
        ("dates", filter.from.is_some() || filter.until.is_some()),
    ];
    let used: Vec<&str> = parts.iter().filter(|(_, used)| *used).map(|(part, _)| *part).collect();
    if used.is_empty() { what.to_owned() } else { format!("{what} by {}", used.join(", ")) }
}
