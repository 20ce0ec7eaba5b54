//! The facts about one patient: their part of a [snapshot](super::snapshot).

use std::{cmp::Reverse, collections::HashMap, sync::Arc};

use serde::Deserialize;

use super::{
    acute::{self, EpisodeRow},
    directory,
    snapshot::{self, Snapshot, Wanted},
};
use crate::{
    db::{
        Conn, Dialect, Flag,
        packed::{json, list, maybe_moment, maybe_parsed, moment, nest, one, parsed, row},
    },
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

    /// The patient as the snapshot has them, and the staff whom their circle names.
    pub(super) async fn from_snapshot(
        conn: &mut Conn,
        snapshot: &Snapshot,
        patient: PatientId,
        (asker, env, policy): (&Asker, &Environment, &Arc<Policy>),
    ) -> sqlx::Result<Option<Self>> {
        let Some(mut circle) = snapshot.circle(patient, asker) else { return Ok(None) };
        let staff = directory::several(conn, circle.named_staff()).await?;
        circle.staff.extend(staff.into_iter().map(|staff| (staff.id, staff)));
        Ok(Some(Self { asker: asker.clone(), circle, env: env.clone(), policy: policy.clone() }))
    }

    pub(super) async fn load(
        conn: &mut Conn,
        patient: PatientId,
        setting @ (asker, env, _): (&Asker, &Environment, &Arc<Policy>),
    ) -> sqlx::Result<Option<Self>> {
        let staff = asker.staff().ok().map(|staff| Actor::staff(staff.id));
        let wanted = Wanted { patients: [patient].into(), ..Wanted::asker(staff) };
        let snapshot = snapshot::take(conn, env.now, &wanted).await?;
        Self::from_snapshot(conn, &snapshot, patient, setting).await
    }
}

/// Keeps a patient's circle as it is until the transaction ends. On SQLite the transaction does.
pub(super) async fn lock(conn: &mut Conn, patient: PatientId) -> sqlx::Result<()> {
    if Dialect::of(conn) == Dialect::Postgres {
        let lock = sqlx::query("SELECT 1 FROM patients WHERE id = $1 FOR NO KEY UPDATE");
        lock.bind(patient).execute(conn).await?;
    }
    Ok(())
}

/// Selects the [`CircleRow`] of the patient `w.id` at the time `$1`. Rows carry what they are
/// sorted by, because sorting a handful costs less here than in the database.
pub(super) fn of_w() -> String {
    let patient =
        row("t.id, p.name, t.born, t.deceased, t.primary_doctor_id, t.mode, t.is_temporary,
        CASE WHEN p.password_hash IS NULL OR p.active = 0 THEN 0 ELSE 1 END");
    let proxies = list(
        &one(&row("x.since, q.search, q.id, q.name, x.kind"), "people q WHERE q.id = x.person_id"),
        "proxies x WHERE x.patient_id = t.id",
    );
    let members = list(
        &row("m.created_at, m.id, m.staff_id, m.role, m.request_id, m.request_role, m.request_by,
            m.request_at, m.request_why, m.delegated_from, m.until"),
        "memberships m WHERE c.closed_at IS NULL AND m.case_id = c.id AND m.ended_at IS NULL
            AND (m.until IS NULL OR m.until > $1)",
    );
    let tasks = list(
        &row(
            "k.created_at, k.id, k.title, k.reads, k.writes, k.role, k.awaits_turn, k.assigned_at,
            k.due_at, k.membership_id, k.times_out_at",
        ),
        "tasks k WHERE c.closed_at IS NULL AND k.case_id = c.id AND k.finished_at IS NULL",
    );
    let cases = list(
        &nest(&[row("c.id, c.code, c.title, c.opened_at, c.closed_at"), members, tasks]),
        "cases c WHERE c.patient_id = t.id",
    );
    let rules = list(
        &row("r.id, r.made_by, r.patients_own, r.made_at, r.terms"),
        "rules r WHERE r.patient_id = t.id AND (r.granted_until IS NULL OR r.granted_until > $1)",
    );
    let approvals = list(
        &row("a.staff_id, a.operation, a.entry_id, a.kind, a.closed_to_proxies, a.until"),
        "approvals a WHERE a.patient_id = t.id AND a.until > $1",
    );
    one(
        &nest(&[patient, proxies, cases, rules, approvals, acute::episodes_of_w()]),
        "patients t JOIN people p ON p.id = t.id WHERE t.id = w.id AND t.attached_to IS NULL",
    )
}

#[derive(Deserialize)]
pub(super) struct CircleRow {
    patient: PatientRow,
    proxies: Vec<(i64, String, PersonId, String, ProxyKind)>,
    cases: Vec<(CaseRow, Vec<MembershipRow>, Vec<TaskRow>)>,
    rules: Vec<RuleRow>,
    approvals: Vec<ApprovalRow>,
    episodes: Vec<EpisodeRow>,
}

#[derive(Deserialize)]
struct PatientRow {
    id: PatientId,
    name: String,
    #[serde(deserialize_with = "maybe_parsed")]
    born: Option<PartialDate>,
    deceased: Flag,
    primary_doctor: Option<StaffId>,
    mode: ConsentMode,
    is_temporary: Flag,
    uses_portal: Flag,
}

impl CircleRow {
    pub fn unpack(mut self) -> (Circle, Vec<Episode>) {
        self.proxies.sort();
        self.cases.sort_by_key(|(case, ..)| (Reverse(case.opened_at), case.id));
        self.rules.sort_by_key(|rule| (rule.made_at, rule.id));
        let mut episodes: Vec<Episode> = self.episodes.into_iter().map(Episode::from).collect();
        episodes.sort_by_key(|episode| (episode.invited, episode.id));
        let proxy = |(_, _, person, name, kind)| Proxy { person, name, kind };
        let patient = self.patient;
        let circle = Circle {
            patient: Patient {
                id: patient.id,
                name: patient.name,
                born: patient.born,
                deceased: patient.deceased.0,
                primary_doctor: patient.primary_doctor,
                mode: patient.mode,
                uses_portal: patient.uses_portal.0,
                is_temporary: patient.is_temporary.0,
            },
            proxies: self.proxies.into_iter().map(proxy).collect(),
            cases: self.cases.into_iter().map(case).collect(),
            rules: self.rules.into_iter().map(Rule::from).collect(),
            approvals: self.approvals.into_iter().map(Approval::from).collect(),
            staff: HashMap::new(),
            acute: None,
        };
        (circle, episodes)
    }
}

#[derive(Deserialize)]
struct CaseRow {
    id: CaseId,
    code: String,
    title: String,
    #[serde(deserialize_with = "moment")]
    opened_at: Moment,
    #[serde(deserialize_with = "maybe_moment")]
    closed_at: Option<Moment>,
}

fn case((row, mut members, mut tasks): (CaseRow, Vec<MembershipRow>, Vec<TaskRow>)) -> Case {
    members.sort_by_key(|member| (member.created_at, member.id));
    tasks.sort_by_key(|task| (task.created_at, task.id));
    let members: Vec<Membership> = members.into_iter().map(Membership::from).collect();
    let tasks = tasks.into_iter().map(|task| task.among(&members)).collect();
    let CaseRow { id, code, title, opened_at, closed_at } = row;
    Case { id, code, title, opened_at, closed_at, members, tasks }
}

#[derive(Deserialize)]
struct MembershipRow {
    created_at: i64,
    id: MembershipId,
    staff: StaffId,
    role: Option<TeamRole>,
    request_id: Option<RequestId>,
    request_role: Option<TeamRole>,
    request_by: Option<StaffId>,
    #[serde(deserialize_with = "maybe_moment")]
    request_at: Option<Moment>,
    request_why: Option<String>,
    delegated_from: Option<MembershipId>,
    #[serde(deserialize_with = "maybe_moment")]
    until: Option<Moment>,
}

impl From<MembershipRow> for Membership {
    fn from(row: MembershipRow) -> Self {
        let request = || {
            Some(Request {
                id: row.request_id?,
                role: row.request_role?,
                by: row.request_by?,
                at: row.request_at?,
                why: row.request_why?,
            })
        };
        let delegation = row.delegated_from.zip(row.until);
        Self {
            id: row.id,
            staff: row.staff,
            role: row.role,
            request: request(),
            delegation: delegation.map(|(from, until)| Delegation { from, until }),
        }
    }
}

#[derive(Deserialize)]
struct TaskRow {
    created_at: i64,
    id: TaskId,
    title: String,
    #[serde(deserialize_with = "parsed")]
    reads: Set<Kind>,
    #[serde(deserialize_with = "parsed")]
    writes: Set<Kind>,
    role: Option<Role>,
    awaits_turn: Flag,
    #[serde(deserialize_with = "maybe_moment")]
    assigned_at: Option<Moment>,
    #[serde(deserialize_with = "maybe_moment")]
    due_at: Option<Moment>,
    membership: Option<MembershipId>,
    #[serde(deserialize_with = "maybe_moment")]
    times_out_at: Option<Moment>,
}

impl TaskRow {
    /// A task whose membership is no longer live is unassigned, however that came about.
    fn among(self, members: &[Membership]) -> Task {
        let Self { id, title, reads, writes, role, due_at, assigned_at, times_out_at, .. } = self;
        let member = members.iter().find(|member| Some(member.id) == self.membership);
        Task {
            id,
            title,
            reads,
            writes,
            role,
            awaits_turn: self.awaits_turn.0,
            due_at,
            assignee: member.map(|member| member.staff),
            assigned_at,
            times_out_at,
        }
    }
}

#[derive(Deserialize)]
struct RuleRow {
    id: RuleId,
    made_by: PersonId,
    patients_own: Flag,
    #[serde(deserialize_with = "moment")]
    made_at: Moment,
    #[serde(deserialize_with = "json")]
    terms: Terms,
}

impl From<RuleRow> for Rule {
    fn from(RuleRow { id, made_by, patients_own, made_at, terms }: RuleRow) -> Self {
        Self { id, made_by, patients_own: patients_own.0, made_at, terms }
    }
}

#[derive(Deserialize)]
struct ApprovalRow {
    staff: StaffId,
    operation: Operation,
    entry: Option<EntryId>,
    kind: Kind,
    closed_to_proxies: Flag,
    #[serde(deserialize_with = "moment")]
    until: Moment,
}

impl From<ApprovalRow> for Approval {
    fn from(row: ApprovalRow) -> Self {
        let ApprovalRow { staff, operation, entry, kind, closed_to_proxies, until } = row;
        Self { staff, operation, entry, kind, closed_to_proxies: closed_to_proxies.0, until }
    }
}
