//! Reading the log back, newest first, a page at a time by key.

use std::{cmp::Reverse, net::IpAddr, sync::LazyLock};

use serde::Deserialize;
use sqlx::FromRow;

use super::Action;
use crate::{
    db::{
        Conn, Json, Sql,
        packed::{Packed, joined, moment, parsed, row},
    },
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
#[derive(Debug, Clone, FromRow, Deserialize)]
pub struct Logged {
    pub id: EventId,
    #[serde(deserialize_with = "moment")]
    pub at: Moment,
    pub actor_id: Option<PersonId>,
    pub actor_name: Option<String>,
    pub actor_job: Option<String>,
    pub capacity: Option<Capacity>,
    pub origin: String,
    #[serde(deserialize_with = "parsed")]
    pub action: Action,
    pub patient_id: Option<PatientId>,
    pub patient_name: Option<String>,
    pub case_id: Option<CaseId>,
    pub case_code: Option<String>,
    pub entry_id: Option<EntryId>,
    pub subject_id: Option<PersonId>,
    pub subject_name: Option<String>,
    pub outcome: Outcome,
    #[serde(deserialize_with = "parsed")]
    pub reasons: Set<Reason>,
    pub rules: String,
    #[serde(deserialize_with = "parsed")]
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

/// The [`Logged`] events as one value. It ends inside the subquery that finds them, so that names are
/// looked up only for those that make the page.
static SELECT: LazyLock<Packed> = LazyLock::new(|| {
    let event = row("e.id, e.at, e.actor_id, (SELECT name FROM people WHERE id = e.actor_id),
        (SELECT job_title FROM staff WHERE id = e.actor_id AND e.capacity = 'staff'),
        e.capacity, e.origin, e.action,
        e.patient_id, (SELECT name FROM people WHERE id = e.patient_id),
        e.case_id, (SELECT code FROM cases WHERE id = e.case_id), e.entry_id,
        e.subject_id, (SELECT name FROM people WHERE id = e.subject_id),
        e.outcome, e.reasons, e.rules, e.obligations, e.detail");
    Packed::new(format!(
        "SELECT {} FROM (SELECT e.* FROM audit_events e WHERE TRUE",
        joined(&event)
    ))
});

/// Where more people than this fit a name, their events are common enough to come upon by reading
/// the log in order.
const FEW: usize = 200;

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

/// Whom a column of the event must name.
enum Whom<'a> {
    Anyone,
    /// Their events are found by index.
    OneOf(Vec<PersonId>),
    Named(&'a str),
}

impl<'a> Whom<'a> {
    async fn named(conn: &mut Conn, name: &'a str) -> sqlx::Result<Self> {
        if fold(name).is_empty() {
            return Ok(Self::Anyone);
        }
        let query = Sql::new("SELECT id FROM people WHERE TRUE").and_named("search", name);
        let found: Vec<(PersonId,)> = query.limit(FEW + 1).all(conn).await?;
        let found = Vec::from_iter(found.into_iter().map(|(id,)| id));
        Ok(if found.len() > FEW { Self::Named(name) } else { Self::OneOf(found) })
    }

    async fn identities(conn: &mut Conn, patient: Option<PatientId>) -> sqlx::Result<Self> {
        let Some(patient) = patient else { return Ok(Self::Anyone) };
        let former = sqlx::query_scalar("SELECT id FROM patients WHERE attached_to = $1");
        let former: Vec<PersonId> = former.bind(patient).fetch_all(conn).await?;
        Ok(Self::OneOf(former.into_iter().chain([patient.person()]).collect()))
    }

    fn is_in(&self, column: &'static str, sql: Sql) -> Sql {
        match self {
            Self::Anyone => sql.push("TRUE"),
            // A plain comparison lets the index give the order too.
            Self::OneOf(ids) if ids.len() == 1 => sql.push(column).push("=").bind(ids[0]),
            Self::OneOf(ids) => sql.push(column).one_of(ids.iter().copied()),
            Self::Named(name) => {
                let sql = sql.push("(SELECT TRUE").and_named("n.search", name);
                sql.push("FROM people n WHERE n.id =").push(column).push(")")
            }
        }
    }
}

pub async fn search(conn: &mut Conn, filter: &Filter, limit: usize) -> sqlx::Result<Vec<Logged>> {
    let actor = match fold(&filter.actor_name).is_empty() {
        true => Whom::Anyone,
        false => Whom::Named(&filter.actor_name),
    };
    let narrowing = [
        (Whom::identities(conn, filter.patient).await?, "e.patient_id"),
        (Whom::named(conn, &filter.patient_name).await?, "e.patient_id"),
        (actor, "e.actor_id"),
    ];
    let person = Whom::named(conn, &filter.person_name).await?;
    let select = SELECT.on(conn);
    let narrowed = || {
        let sql = matching(Sql::new(select), filter);
        narrowing.iter().fold(sql, |sql, (whom, column)| whom.is_in(column, sql.push("AND")))
    };
    let mut searches = vec![person.is_in("e.actor_id", narrowed().push("AND"))];
    if !matches!(person, Whom::Anyone) {
        // A search of its own, since no index serves both columns in order.
        let with_subject = narrowed().push("AND e.subject_id IS NOT NULL AND");
        searches.push(person.is_in("e.subject_id", with_subject));
    }
    let mut events: Vec<Logged> = Vec::new();
    for sql in searches {
        let sql = sql.push("ORDER BY e.id DESC").limit(limit).push(") e");
        let found: Vec<(Json<Vec<Logged>>,)> = sql.all(conn).await?;
        events.extend(found.into_iter().flat_map(|(Json(found),)| found));
    }
    events.sort_by_key(|event| Reverse(event.id));
    events.dedup_by_key(|event| event.id);
    events.truncate(limit);
    if filter.for_proxy {
        events.iter_mut().for_each(Logged::forget_what_was_listed);
    }
    Ok(events)
}

/// The filter's conditions on the event's own columns.
fn matching(select: Sql, filter: &Filter) -> Sql {
    let cited = filter.episode.map(|episode| format!("%{}%", Citation::Episode(episode)));
    let mut sql = select
        .when("AND e.rules LIKE", cited)
        .when("AND e.actor_id =", filter.by)
        .when("AND e.outcome =", filter.outcome)
        .when("AND e.at >=", filter.from)
        .when("AND e.at <", filter.until)
        .when("AND e.id <", filter.before);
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
    if filter.for_proxy { sql.push(OPEN_TO_PROXIES) } else { sql }
}

/// The one event with this identifier, if it passes the filter.
pub async fn find(conn: &mut Conn, filter: &Filter, id: EventId) -> sqlx::Result<Option<Logged>> {
    let filter = Filter { before: Some(id.saturating_add(1)), ..filter.clone() };
    Ok(search(conn, &filter, 1).await?.into_iter().find(|event| event.id == id))
}
