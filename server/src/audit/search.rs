//! Reading the log back, newest first, a page at a time by key.

use std::net::IpAddr;

use sqlx::FromRow;

use super::Action;
use crate::{
    db::{Conn, Sql},
    decision::{Obligation, Outcome, Reason, window::Citation},
    domain::{Capacity, CaseId, EntryId, EpisodeId, Moment, PatientId, PersonId, Set, fold},
};

/// An event's place in the log.
pub type EventId = i64;

/// Every part that is given must match.
#[derive(Debug, Clone, Default)]
pub struct Filter {
    /// Also matches the temporary identities that were attached to them.
    pub patient: Option<PatientId>,
    /// Matches the decisions that cite it.
    pub episode: Option<EpisodeId>,
    pub patient_name: String,
    /// Matches whoever acted, or was acted on.
    pub person_name: String,
    /// Matches only whoever acted.
    pub actor_name: String,
    pub by: Option<PersonId>,
    /// Matches everybody else, and other systems.
    pub not_by: Option<PersonId>,
    /// Empty for every action.
    pub actions: Vec<Action>,
    pub outcome: Option<Outcome>,
    /// A ground, or any other reason that the answer carried.
    pub reason: Option<Reason>,
    pub from: Option<Moment>,
    /// Exclusive.
    pub until: Option<Moment>,
    /// Leaves out every trace of entries, opinions and reports that are closed to proxies.
    pub for_proxy: bool,
    pub before: Option<EventId>,
    pub ids: Option<Vec<EventId>>,
}

impl Filter {
    /// Holds for an event `e` of another system on its own account, and not for the operator's.
    pub(crate) const BY_A_SYSTEM: &str = "(e.actor_id IS NULL AND e.origin LIKE '% (%')";
}

/// An event, with the names that its identifiers have now.
#[derive(Debug, Clone, FromRow)]
pub struct Logged {
    pub id: EventId,
    pub at: Moment,
    pub actor_id: Option<PersonId>,
    pub actor_name: Option<String>,
    pub actor_job: Option<String>,
    pub capacity: Option<Capacity>,
    pub origin: String,
    pub action: Action,
    pub patient_id: Option<PatientId>,
    pub patient_name: Option<String>,
    pub case_id: Option<CaseId>,
    pub case_code: Option<String>,
    pub entry_id: Option<EntryId>,
    pub subject_id: Option<PersonId>,
    pub subject_name: Option<String>,
    pub outcome: Outcome,
    pub reasons: Set<Reason>,
    pub rules: String,
    pub obligations: Set<Obligation>,
    pub detail: String,
}

impl Logged {
    /// The network address of the browser or system that called.
    pub fn address(&self) -> Option<IpAddr> {
        let addresses = self.origin.rsplit('(').next()?;
        addresses.split([' ', ')']).next()?.parse().ok()
    }

    /// A list's count and grounds come from all its entries, so they could betray a hidden one.
    fn forget_what_was_listed(&mut self) {
        let is_list = matches!(
            self.action,
            Action::ListEntries | Action::ViewCase | Action::ViewEmergencyRecord
        );
        if is_list && self.outcome != Outcome::Deny {
            (self.reasons, self.rules, self.obligations, self.detail) = Default::default();
        }
    }
}

const SELECT: &str = "
    SELECT e.id, e.at, e.actor_id, actor.name AS actor_name, job.job_title AS actor_job,
           e.capacity, e.origin, e.action, e.patient_id, patient.name AS patient_name,
           e.case_id, c.code AS case_code, e.entry_id, e.subject_id, subject.name AS subject_name,
           e.outcome, e.reasons, e.rules, e.obligations, e.detail
    FROM audit_events e
    LEFT JOIN people actor ON actor.id = e.actor_id
    LEFT JOIN staff job ON job.id = e.actor_id AND e.capacity = 'staff'
    LEFT JOIN people patient ON patient.id = e.patient_id
    LEFT JOIN people subject ON subject.id = e.subject_id
    LEFT JOIN cases c ON c.id = e.case_id
    WHERE TRUE";

/// An entry must be known to be open: one whose writing was refused has no row to tell by.
const OPEN_TO_PROXIES: &str = "
    AND (e.entry_id IS NULL OR EXISTS (SELECT 1 FROM entries n WHERE n.id = e.entry_id
        AND n.kind <> 'psychotherapy_note' AND n.labels = ''))
    AND e.detail NOT LIKE 'sensitive record: %'
    AND NOT (e.action = 'post_opinion' AND EXISTS (SELECT 1 FROM opinions o
        WHERE o.case_id = e.case_id AND o.author_id = e.actor_id AND o.at = e.at
        AND o.closed_to_proxies = 1))
    AND NOT (e.action IN ('read_report', 'sign_report') AND e.outcome <> 'deny'
        AND EXISTS (SELECT 1 FROM reports r WHERE r.case_id = e.case_id AND r.closed_to_proxies = 1))";

pub async fn search(conn: &mut Conn, filter: &Filter, limit: usize) -> sqlx::Result<Vec<Logged>> {
    let cited = filter.episode.map(|episode| format!("%{}%", Citation::Episode(episode)));
    let mut sql = of_patient(conn, filter.patient)
        .await?
        .when("AND e.rules LIKE", cited)
        .when("AND e.actor_id =", filter.by)
        .when("AND e.outcome =", filter.outcome)
        .when("AND e.at >=", filter.from)
        .when("AND e.at <", filter.until)
        .when("AND e.id <", filter.before)
        .and_named("patient.search", &filter.patient_name)
        .and_named("actor.search", &filter.actor_name);
    if !fold(&filter.person_name).is_empty() {
        sql = sql.push("AND ((TRUE").and_named("actor.search", &filter.person_name);
        sql = sql.push(") OR (TRUE").and_named("subject.search", &filter.person_name).push("))");
    }
    if let Some(person) = filter.not_by {
        sql = sql
            .push("AND (e.actor_id <>")
            .bind(person)
            .push("OR")
            .push(Filter::BY_A_SYSTEM)
            .push(")");
    }
    if let Some(ids) = &filter.ids {
        sql = sql.push("AND e.id").one_of(ids.iter().copied());
    }
    if let Some(reason) = filter.reason {
        sql = sql.push("AND ' ' || e.reasons || ' ' LIKE").bind(format!("% {reason} %"));
    }
    if !filter.actions.is_empty() {
        sql = sql.push("AND e.action").one_of(filter.actions.iter().copied());
    }
    if filter.for_proxy {
        sql = sql.push(OPEN_TO_PROXIES);
    }
    let mut events: Vec<Logged> = sql.push("ORDER BY e.id DESC").limit(limit).all(conn).await?;
    if filter.for_proxy {
        events.iter_mut().for_each(Logged::forget_what_was_listed);
    }
    Ok(events)
}

/// Most patients have one identity, and a plain comparison lets the index give the order too.
async fn of_patient(conn: &mut Conn, patient: Option<PatientId>) -> sqlx::Result<Sql> {
    let Some(patient) = patient else { return Ok(Sql::new(SELECT)) };
    let former = sqlx::query_scalar("SELECT id FROM patients WHERE attached_to = $1");
    let former: Vec<PatientId> = former.bind(patient).fetch_all(conn).await?;
    let sql = Sql::new(SELECT).push("AND e.patient_id");
    Ok(if former.is_empty() {
        sql.push("=").bind(patient)
    } else {
        sql.one_of(former.into_iter().chain([patient]))
    })
}

/// The one event with this identifier, if it passes the filter.
pub async fn find(conn: &mut Conn, filter: &Filter, id: EventId) -> sqlx::Result<Option<Logged>> {
    let filter = Filter { before: Some(id.saturating_add(1)), ..filter.clone() };
    Ok(search(conn, &filter, 1).await?.into_iter().find(|event| event.id == id))
}
