//! Reading the log back, newest first, a page at a time by key.

use std::{cmp::Reverse, net::IpAddr, sync::LazyLock};

use serde::Deserialize;
use sqlx::FromRow;

use super::{Action, Filter};
use crate::{
    db::{
        Conn, Dialect, Json, Sql,
        packed::{Packed, joined, moment, parsed, row},
    },
    decision::{Obligation, Outcome, Reason},
    domain::{Capacity, CaseId, EntryId, Moment, PatientId, PersonId, Set, fold},
};

/// An event's place in the log.
pub type EventId = i64;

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
    Packed::new(format!("SELECT {} FROM (SELECT e.* FROM", joined(&event)))
});

/// Where more people than this fit a name, their events are common enough to come upon by reading
/// the log in order.
const FEW: usize = 200;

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
        let query = Sql::new("SELECT id FROM people p WHERE TRUE").and_person_named(name);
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

    fn few(&self) -> Option<&[PersonId]> {
        if let Self::OneOf(ids) = self { Some(ids) } else { None }
    }

    fn is_in(&self, column: &'static str, sql: Sql) -> Sql {
        // Said outright, or the index of subjects would not be seen to fit.
        let present = |sql: Sql| sql.push("AND").push(column).push("IS NOT NULL AND");
        match self {
            Self::Anyone => sql,
            // A plain comparison lets the index give the order too.
            Self::OneOf(ids) if ids.len() == 1 => {
                sql.push("AND").push(column).push("=").bind(ids[0])
            }
            Self::OneOf(ids) => present(sql).push(column).one_of(ids.iter().copied()),
            Self::Named(name) => {
                let sql = present(sql).push("(SELECT TRUE").and_named("n.search", name);
                sql.push("FROM people n WHERE n.id =").push(column).push(")")
            }
        }
    }
}

/// How the log is read, and from where.
#[derive(Clone, Copy)]
enum Course {
    ByNumber,
    /// For a search that only its dates or its action can narrow, by their index. Concurrent events
    /// can be numbered in another order than that of their times, so a page starts at both.
    ByTime {
        start: Option<(Moment, EventId)>,
    },
}

impl Course {
    async fn of(conn: &mut Conn, filter: &Filter, is_of_few: bool) -> sqlx::Result<Self> {
        let has_dates = filter.from.is_some() || filter.until.is_some();
        let has_index = has_dates || filter.indexed_action().is_some();
        if !has_index || is_of_few || filter.by.is_some() || filter.ids.is_some() {
            return Ok(Self::ByNumber);
        }
        let Some(before) = filter.before else { return Ok(Self::ByTime { start: None }) };
        let at = sqlx::query_scalar("SELECT at FROM audit_events WHERE id = $1").bind(before);
        let at: Option<Moment> = at.fetch_optional(conn).await?;
        Ok(at.map_or(Self::ByNumber, |at| Self::ByTime { start: Some((at, before)) }))
    }

    fn start(self, sql: Sql, filter: &Filter) -> Sql {
        let sql = match (self, filter.indexed_action()) {
            // As the index says it, or it would not be seen to fit.
            (Self::ByTime { .. }, Some(action)) => {
                sql.push("AND e.action NOT IN ('read', 'write') AND e.action =").bind(action)
            }
            _ => sql,
        };
        match self {
            // One bound, so that the index is entered at the right place.
            Self::ByTime { start: Some((at, id)) } if filter.until.is_none_or(|end| at < end) => {
                let sql = sql.push("AND e.at <=").bind(at);
                sql.push("AND (e.at <").bind(at).push("OR e.id <").bind(id).push(")")
            }
            Self::ByTime { .. } => sql.when("AND e.at <", filter.until),
            Self::ByNumber => {
                sql.when("AND e.at <", filter.until).when("AND e.id <", filter.before)
            }
        }
    }

    /// Nothing older than `last` is wanted.
    fn end(self, sql: Sql, last: Option<&Logged>) -> Sql {
        match self {
            Self::ByNumber => sql.when("AND e.id >=", last.map(|event| event.id)),
            Self::ByTime { .. } => sql.when("AND e.at >=", last.map(|event| event.at)),
        }
    }

    fn order(self) -> &'static str {
        match self {
            Self::ByNumber => "ORDER BY e.id DESC",
            Self::ByTime { .. } => "ORDER BY e.at DESC, e.id DESC",
        }
    }

    fn place_of(self, event: &Logged) -> (Option<Moment>, EventId) {
        (matches!(self, Self::ByTime { .. }).then_some(event.at), event.id)
    }
}

pub async fn search(conn: &mut Conn, filter: &Filter, limit: usize) -> sqlx::Result<Vec<Logged>> {
    let actor = match fold(&filter.actor_name).is_empty() {
        true => Whom::Anyone,
        false => Whom::Named(&filter.actor_name),
    };
    let identities = Whom::identities(conn, filter.patient).await?;
    let patients = Whom::named(conn, &filter.patient_name).await?;
    let person = Whom::named(conn, &filter.person_name).await?;
    let is_of_few = [&identities, &patients, &person].iter().any(|whom| whom.few().is_some());
    let course = Course::of(conn, filter, is_of_few).await?;

    // Each has a search of its own, since no index serves both columns in order.
    let parts = ["e.actor_id", "e.subject_id"];
    let mut events: Vec<Logged> = Vec::new();
    for &part in &parts[..if matches!(person, Whom::Anyone) { 1 } else { 2 }] {
        let naming = [
            (&identities, "e.patient_id"),
            (&patients, "e.patient_id"),
            (&actor, "e.actor_id"),
            (&person, part),
        ];
        let last = events.last().filter(|_| events.len() == limit);
        events.extend(newest(conn, filter, &naming, (course, last), limit).await?);
        events.sort_by_key(|event| Reverse(course.place_of(event)));
    }
    events.dedup_by_key(|event| event.id);
    events.truncate(limit);
    if filter.for_proxy {
        events.iter_mut().for_each(Logged::forget_what_was_listed);
    }
    Ok(events)
}

async fn newest(
    conn: &mut Conn,
    filter: &Filter,
    naming: &[(&Whom<'_>, &'static str)],
    (course, last): (Course, Option<&Logged>),
    limit: usize,
) -> sqlx::Result<Vec<Logged>> {
    // PostgreSQL would read and sort all that several people ever did, so it is asked for a page
    // of each one's. SQLite does that by itself.
    let several = naming
        .iter()
        .filter(|_| Dialect::of(conn) == Dialect::Postgres)
        .find_map(|&(whom, column)| Some((whom.few().filter(|ids| ids.len() > 1)?, column)));
    let sql = Sql::new(SELECT.on(conn));
    let sql = match several {
        Some((ids, column)) => {
            let sql = sql.push("jsonb_array_elements_text(").bind(Json(ids)).push("::jsonb) w,");
            sql.push("LATERAL (SELECT * FROM audit_events e WHERE w.value =").push(column)
        }
        None => sql.push("audit_events e WHERE TRUE"),
    };
    let others = naming
        .iter()
        .filter(|&&(whom, column)| whom.few().is_none_or(|ids| several != Some((ids, column))));
    let sql = others.fold(filter.narrow(sql), |sql, (whom, column)| whom.is_in(column, sql));
    let close = |sql: Sql| sql.push(course.order()).limit(limit).push(") e");
    let sql = close(course.end(course.start(sql, filter), last));
    let sql = if several.is_some() { close(sql) } else { sql };
    let found: Vec<(Json<Vec<Logged>>,)> = sql.all(conn).await?;
    Ok(found.into_iter().flat_map(|(Json(found),)| found).collect())
}

/// The one event with this identifier, if it passes the filter.
pub async fn find(conn: &mut Conn, filter: &Filter, id: EventId) -> sqlx::Result<Option<Logged>> {
    let is_listed = filter.ids.as_ref().is_none_or(|ids| ids.contains(&id));
    let ids = Some(is_listed.then_some(id).into_iter().collect());
    Ok(search(conn, &Filter { ids, before: None, ..filter.clone() }, 1).await?.pop())
}
