//! The whole audit log for administrators, and receipts from it for patients. Reading it is itself
//! logged.

use std::collections::BTreeMap;

use futures_util::{Stream, stream};
use jiff::civil::Date;
use sqlx::{Any, pool::PoolConnection};

use super::accesses;
use crate::{
    access::{Caller, Error, Gate, Hospital, Result},
    audit::{
        self, Action, Event, EventId, Filter, Logged,
        seal::{
            self, Checkpoint, Evidence, Fault, Receipt, Sealer, Standing, Verification,
            activity::{self, Tally},
        },
    },
    db::{Conn, Db},
    decision::{Environment, office},
    domain::PatientId,
};

pub const PAGE: usize = 50;
const DAYS_CHARTED: usize = 14;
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
    pub(super) async fn read(conn: &mut Conn, filter: &Filter, size: usize) -> sqlx::Result<Self> {
        let mut events = audit::search(conn, filter, size + 1).await?;
        let more = events.len() > size;
        events.truncate(size);
        Ok(Self { older: events.last().map(|event| event.id).filter(|_| more), events })
    }

    async fn search(db: &Db, filter: &Filter, size: usize) -> Result<Self> {
        if !filter.may_take_long() {
            return Ok(Self::read(&mut *db.read().await?, filter, size).await?);
        }
        let filter = filter.clone();
        let read = |mut conn: PoolConnection<Any>| async move {
            Self::read(&mut conn, &filter, size).await
        };
        Ok(db.read_at_length(read).await?)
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

impl Integrity {
    pub(crate) fn troubles(&self) -> Troubles {
        let fault = self.verification.as_ref().and_then(|found| found.fault);
        Troubles { stopped: self.standing.as_ref().err().cloned(), fault }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Troubles {
    /// Why sealing has stopped.
    pub stopped: Option<String>,
    /// What the last full check found.
    pub fault: Option<Fault>,
}

pub async fn review(hospital: &Hospital, caller: &Caller, filter: &Filter) -> Result<Review> {
    let env = admit(hospital, caller, narrowed("page", filter)).await?;
    let integrity = integrity(hospital).await;
    let page = Page::search(hospital.db(), filter, PAGE).await?;
    let (conn, zone) = (&mut *hospital.db().read().await?, &env.settings.time_zone);
    Ok(Review {
        page,
        activity: activity::by_day(conn, env.now.date(zone), DAYS_CHARTED, zone).await?,
        integrity,
    })
}

/// As [`review`], but of the whole log it finds out only what is wrong.
pub(crate) async fn search(
    hospital: &Hospital,
    caller: &Caller,
    filter: &Filter,
) -> Result<(Page, Troubles)> {
    admit(hospital, caller, narrowed("page", filter)).await?;
    let stopped = ask_sealer(hospital, Sealer::check).await.err();
    let fault = last_verification(hospital).and_then(|found| found.fault);
    let page = Page::search(hospital.db(), filter, PAGE).await?;
    Ok((page, Troubles { stopped, fault }))
}

async fn integrity(hospital: &Hospital) -> Integrity {
    let standing = ask_sealer(hospital, Sealer::standing).await;
    Integrity { standing, verification: last_verification(hospital) }
}

async fn ask_sealer<'a, T, F: Future<Output = seal::Result<T>>>(
    hospital: &'a Hospital,
    question: impl FnOnce(&'a Sealer) -> F,
) -> Result<T, String> {
    let sealer = hospital.sealer().map_err(|error| error.to_string())?;
    question(sealer).await.map_err(|error| error.to_string())
}

fn last_verification(hospital: &Hospital) -> Option<Verification> {
    let found = hospital.sealer().ok()?.last_verification();
    found.inspect_err(|error| tracing::warn!("{error}")).unwrap_or_default()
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
        let Page { events, older } = Page::search(&db, &filter, EXPORT_BATCH).await?;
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
