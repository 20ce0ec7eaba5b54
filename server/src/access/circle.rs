//! Loading the facts about one patient. They are read afresh for every request, never cached.

use std::{collections::HashMap, sync::Arc};

use sqlx::FromRow;

use super::directory;
use crate::{
    db::{Conn, Dialect, Flag, Json, Sql},
    decision::{Asker, Circle, Environment, Facts, Judge, Policy},
    domain::*,
};

/// Everything that a decision about one patient rests on.
#[derive(Debug, Clone)]
pub struct Scene {
    pub asker: Asker,
    pub circle: Circle,
    pub env: Environment,
    pub policy: Arc<Policy>,
}

impl Scene {
    pub fn facts(&self) -> Facts<'_> {
        Facts { asker: &self.asker, circle: &self.circle, env: &self.env }
    }

    pub fn judge(&self) -> Judge<'_> {
        Judge::new(self.facts(), &self.policy)
    }

    pub fn patient(&self) -> PatientId {
        self.circle.patient.id
    }
}

#[derive(FromRow)]
struct PatientRow {
    name: String,
    born: Option<PartialDate>,
    deceased: Flag,
    primary_doctor_id: Option<StaffId>,
    mode: ConsentMode,
    uses_portal: Flag,
    is_temporary: Flag,
}

/// Takes the patient's lock, so that the circle stays true until the transaction ends.
pub(super) async fn load(
    conn: &mut Conn,
    dialect: Dialect,
    id: PatientId,
    now: Moment,
) -> sqlx::Result<Option<Circle>> {
    let query = Sql::new(
        "SELECT p.name, t.born, t.deceased, t.primary_doctor_id, t.mode, t.is_temporary,
                CASE WHEN p.password_hash IS NULL OR p.active = 0 THEN 0 ELSE 1 END AS uses_portal
         FROM patients t JOIN people p ON p.id = t.id WHERE t.attached_to IS NULL AND t.id =",
    );
    let lock = if dialect == Dialect::Postgres { "FOR NO KEY UPDATE OF t" } else { "" };
    let Some(row) = query.bind(id).push(lock).all::<PatientRow>(conn).await?.pop() else {
        return Ok(None);
    };
    let patient = Patient {
        id,
        name: row.name,
        born: row.born,
        deceased: row.deceased.0,
        primary_doctor: row.primary_doctor_id,
        mode: row.mode,
        uses_portal: row.uses_portal.0,
        is_temporary: row.is_temporary.0,
    };
    let proxies = proxies(conn, id).await?;
    let mut cases = cases(conn, id, now).await?;
    add_tasks(conn, id, &mut cases).await?;
    let rules = rules(conn, id, now).await?;
    let approvals = approvals(conn, id, now).await?;

    let mut circle =
        Circle { patient, proxies, cases, rules, approvals, staff: HashMap::new(), acute: None };
    let staff = directory::several(conn, circle.named_staff()).await?;
    circle.staff.extend(staff.into_iter().map(|staff| (staff.id, staff)));
    Ok(Some(circle))
}

async fn proxies(conn: &mut Conn, patient: PatientId) -> sqlx::Result<Vec<Proxy>> {
    let rows: Vec<(PersonId, String, ProxyKind)> = sqlx::query_as(
        "SELECT x.person_id, p.name, x.kind FROM proxies x JOIN people p ON p.id = x.person_id
         WHERE x.patient_id = $1 ORDER BY x.since, p.search",
    )
    .bind(patient)
    .fetch_all(conn)
    .await?;
    Ok(rows.into_iter().map(|(person, name, kind)| Proxy { person, name, kind }).collect())
}

/// A case with one of its live memberships, or with none.
#[derive(FromRow)]
struct CaseRow {
    id: CaseId,
    code: String,
    title: String,
    opened_at: Moment,
    closed_at: Option<Moment>,
    membership_id: Option<MembershipId>,
    staff_id: Option<StaffId>,
    role: Option<TeamRole>,
    request_id: Option<RequestId>,
    request_role: Option<TeamRole>,
    request_by: Option<StaffId>,
    request_at: Option<Moment>,
    request_why: Option<String>,
    delegated_from: Option<MembershipId>,
    until: Option<Moment>,
}

impl CaseRow {
    fn request(&self) -> Option<Request> {
        Some(Request {
            id: self.request_id?,
            role: self.request_role?,
            by: self.request_by?,
            at: self.request_at?,
            why: self.request_why.clone()?,
        })
    }

    fn membership(&self) -> Option<Membership> {
        let delegation = self.delegated_from.zip(self.until);
        Some(Membership {
            id: self.membership_id?,
            staff: self.staff_id?,
            role: self.role,
            request: self.request(),
            delegation: delegation.map(|(from, until)| Delegation { from, until }),
        })
    }
}

async fn cases(conn: &mut Conn, patient: PatientId, now: Moment) -> sqlx::Result<Vec<Case>> {
    let rows: Vec<CaseRow> = sqlx::query_as(
        "SELECT c.id, c.code, c.title, c.opened_at, c.closed_at, m.id AS membership_id, m.staff_id,
                m.role, m.request_id, m.request_role, m.request_by, m.request_at, m.request_why,
                m.delegated_from, m.until
         FROM cases c
         LEFT JOIN memberships m ON m.case_id = c.id AND c.closed_at IS NULL
             AND m.ended_at IS NULL AND (m.until IS NULL OR m.until > $2)
         WHERE c.patient_id = $1
         ORDER BY c.opened_at DESC, c.id, m.created_at, m.id",
    )
    .bind(patient)
    .bind(now)
    .fetch_all(conn)
    .await?;
    let cases = rows.chunk_by(|a, b| a.id == b.id).map(|rows| Case {
        id: rows[0].id,
        code: rows[0].code.clone(),
        title: rows[0].title.clone(),
        opened_at: rows[0].opened_at,
        closed_at: rows[0].closed_at,
        members: rows.iter().filter_map(CaseRow::membership).collect(),
        tasks: Vec::new(),
    });
    Ok(cases.collect())
}

#[derive(FromRow)]
struct TaskRow {
    id: TaskId,
    case_id: CaseId,
    title: String,
    reads: Set<Kind>,
    writes: Set<Kind>,
    role: Option<Role>,
    awaits_turn: Flag,
    assigned_at: Option<Moment>,
    due_at: Option<Moment>,
    membership_id: Option<MembershipId>,
    times_out_at: Option<Moment>,
}

/// A task whose membership is no longer live is unassigned, however that came about.
async fn add_tasks(conn: &mut Conn, patient: PatientId, cases: &mut [Case]) -> sqlx::Result<()> {
    if !cases.iter().any(Case::is_open) {
        return Ok(());
    }
    let rows: Vec<TaskRow> = sqlx::query_as(
        "SELECT t.id, t.case_id, t.title, t.reads, t.writes, t.role, t.awaits_turn, t.due_at,
                t.assigned_at, t.membership_id, t.times_out_at
         FROM tasks t JOIN cases c ON c.id = t.case_id
         WHERE c.patient_id = $1 AND c.closed_at IS NULL AND t.finished_at IS NULL
         ORDER BY t.created_at, t.id",
    )
    .bind(patient)
    .fetch_all(conn)
    .await?;
    for row in rows {
        let TaskRow { id, case_id, role, due_at, membership_id, assigned_at, times_out_at, .. } =
            row;
        let Some(case) = cases.iter_mut().find(|case| case.id == case_id) else { continue };
        let assignee = case
            .members
            .iter()
            .find(|member| Some(member.id) == membership_id)
            .map(|member| member.staff);
        case.tasks.push(Task {
            id,
            title: row.title,
            reads: row.reads,
            writes: row.writes,
            role,
            awaits_turn: row.awaits_turn.0,
            due_at,
            assignee,
            assigned_at,
            times_out_at,
        });
    }
    Ok(())
}

async fn rules(conn: &mut Conn, patient: PatientId, now: Moment) -> sqlx::Result<Vec<Rule>> {
    let rows: Vec<(RuleId, PersonId, Flag, Moment, Json<Terms>)> = sqlx::query_as(
        "SELECT id, made_by, patients_own, made_at, terms FROM rules
         WHERE patient_id = $1 AND (granted_until IS NULL OR granted_until > $2)
         ORDER BY made_at, id",
    )
    .bind(patient)
    .bind(now)
    .fetch_all(conn)
    .await?;
    let rules = rows.into_iter().map(|(id, made_by, Flag(patients_own), made_at, Json(terms))| {
        Rule { id, made_by, patients_own, made_at, terms }
    });
    Ok(rules.collect())
}

async fn approvals(
    conn: &mut Conn,
    patient: PatientId,
    now: Moment,
) -> sqlx::Result<Vec<Approval>> {
    let rows: Vec<(StaffId, Operation, Option<EntryId>, Kind, Flag, Moment)> = sqlx::query_as(
        "SELECT staff_id, operation, entry_id, kind, closed_to_proxies, until FROM approvals
         WHERE patient_id = $1 AND until > $2",
    )
    .bind(patient)
    .bind(now)
    .fetch_all(conn)
    .await?;
    let approvals =
        rows.into_iter().map(|(staff, operation, entry, kind, Flag(closed_to_proxies), until)| {
            Approval { staff, operation, entry, kind, closed_to_proxies, until }
        });
    Ok(approvals.collect())
}

/// The facts of one entry, if it is this patient's.
pub async fn entry_facts(
    conn: &mut Conn,
    patient: PatientId,
    entry: EntryId,
) -> sqlx::Result<Option<EntryFacts>> {
    Ok(entries(conn, patient, Some(entry)).await?.pop())
}

/// The facts of all of a patient's entries.
pub async fn record_facts(conn: &mut Conn, patient: PatientId) -> sqlx::Result<Vec<EntryFacts>> {
    entries(conn, patient, None).await
}

async fn entries(
    conn: &mut Conn,
    patient: PatientId,
    only: Option<EntryId>,
) -> sqlx::Result<Vec<EntryFacts>> {
    type Row = (EntryId, Kind, Set<Label>, Flag, Option<Set<CaseId>>);
    let query = Sql::new(
        "SELECT e.id, e.kind, e.labels, e.made_private,
                (SELECT string_agg(case_id, ' ') FROM shares WHERE entry_id = e.id)
         FROM entries e WHERE e.patient_id =",
    );
    let rows: Vec<Row> = query.bind(patient).when("AND e.id =", only).all(conn).await?;
    let facts = rows.into_iter().map(|(id, kind, labels, Flag(made_private), cases)| EntryFacts {
        id: Some(id),
        kind,
        labels,
        made_private,
        shared_with: cases.unwrap_or_default(),
    });
    Ok(facts.collect())
}
