//! One member of staff's own tasks, and those that need someone in the cases that they lead.

use sqlx::FromRow;

use crate::{
    access::{Caller, Hospital, Result},
    cases::worklist::{self, with_mine},
    db::Flag,
    domain::*,
};

#[derive(Debug, Clone)]
pub struct MyTask {
    pub id: TaskId,
    pub code: String,
    /// `None` while the caller waits for the patient.
    pub title: Option<String>,
    pub patient: Option<String>,
    pub stage: TaskStage,
    pub due_at: Option<Moment>,
}

#[derive(FromRow)]
struct TaskRow {
    id: TaskId,
    code: String,
    title: String,
    patient: String,
    awaits_turn: Flag,
    due_at: Option<Moment>,
    assignee: Option<StaffId>,
    role: Option<TeamRole>,
    assigned_at: Option<Moment>,
    times_out_at: Option<Moment>,
}

impl TaskRow {
    /// Leads and members in force who can hold tasks all know who the patient is.
    fn shown(self, now: Moment) -> MyTask {
        let Self {
            id,
            code,
            awaits_turn: Flag(awaits_turn),
            due_at,
            assignee,
            assigned_at,
            times_out_at,
            ..
        } = self;
        let task =
            Task { awaits_turn, assignee, assigned_at, times_out_at, ..Task::new(id, self.title) };
        let stage = task.stage(now, self.role.is_some());
        let inside = stage != TaskStage::WaitsForPatient;
        MyTask {
            id,
            code,
            title: inside.then_some(task.title),
            patient: inside.then_some(self.patient),
            stage,
            due_at,
        }
    }
}

/// The most pressing first.
pub async fn list(
    hospital: &Hospital,
    caller: &Caller,
    query: &str,
    page: usize,
) -> Result<Paged<MyTask>> {
    let (mut work, me) = worklist::begin(hospital, caller, "own tasks").await?;
    let now = work.now();
    let rows: Vec<TaskRow> = sqlx::query_as(with_mine!(
        "SELECT t.id, c.code, t.title, p.name AS patient, t.awaits_turn, t.due_at,
                m.staff_id AS assignee, m.role, t.assigned_at, t.times_out_at
         FROM tasks t JOIN cases c ON c.id = t.case_id JOIN people p ON p.id = c.patient_id
         LEFT JOIN live m ON m.id = t.membership_id
         WHERE t.case_id IN (SELECT id FROM led UNION SELECT case_id FROM live WHERE staff_id = $1)
           AND t.finished_at IS NULL AND c.closed_at IS NULL
           AND (m.staff_id = $1
                OR m.id IS NULL AND t.case_id IN (SELECT id FROM led)
                   AND (t.awaits_turn = 0 OR t.assigned_at IS NOT NULL))
         ORDER BY t.due_at NULLS LAST, t.created_at, t.id"
    ))
    .bind(me)
    .bind(now)
    .fetch_all(work.db())
    .await?;
    work.commit().await?;

    let mut tasks: Vec<MyTask> = rows.into_iter().map(|row| row.shown(now)).collect();
    // Only what is shown is searched, so a search cannot confirm a hidden name.
    tasks.retain(|task| {
        let [title, patient] =
            [&task.title, &task.patient].map(|text| text.as_deref().unwrap_or_default());
        matches_search(&format!("{} {title} {patient}", task.code), query)
    });
    tasks.sort_by_key(|task| task.stage);
    Ok(Paged::cut(tasks, page))
}
