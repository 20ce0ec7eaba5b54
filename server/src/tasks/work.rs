//! Adding, assigning, starting and finishing tasks.

use jiff::SignedDuration;

use crate::{
    access::{Caller, Gate, Hospital, Result, Scene, Target, Work},
    audit::{Action, Event},
    decision::{Circle, Reason, tasks},
    domain::*,
    notify::{Delivery, Notice, Topic},
};

/// Unfinished ones, in one case.
const MOST_TASKS: usize = 1_000;

#[derive(Debug, Clone, Default)]
pub struct NewTask {
    pub title: String,
    pub reads: Set<Kind>,
    pub writes: Set<Kind>,
    pub due_at: Option<Moment>,
    pub assignee: Option<StaffId>,
}

fn event(action: Action, task: TaskId, who: Option<StaffId>) -> Event {
    Event { subject: who.map(StaffId::person), ..Event::new(action).detail(format!("task {task}")) }
}

async fn gate(
    hospital: &Hospital,
    caller: &Caller,
    task: TaskId,
    event: Event,
) -> Result<(Gate, Scene, CaseId)> {
    let mut gate = Gate::open(hospital, caller, event).await?;
    let case = sqlx::query_scalar("SELECT case_id FROM tasks WHERE id = $1").bind(task);
    let Some(case) = case.fetch_optional(gate.db()).await? else {
        return Err(gate.refuse(Reason::NoGround).await);
    };
    let (gate, scene) = gate.aim(Target::Case(case)).await?;
    Ok((gate, scene, case))
}

pub async fn add(
    hospital: &Hospital,
    caller: &Caller,
    case: CaseId,
    new: &NewTask,
) -> Result<TaskId> {
    let id = TaskId::random();
    let (gate, scene) =
        Gate::on(hospital, caller, Target::Case(case), event(Action::AddTask, id, new.assignee))
            .await?;
    let (mut work, assignee) = gate.pass(tasks::add(scene.facts(), case, new.assignee)).await?;
    let mut problems = Problems::default();
    let title = problems.line("title", "what is to be done", &new.title, limit::TITLE);
    if scene.circle.case(case).is_ok_and(|case| case.tasks.len() >= MOST_TASKS) {
        problems.add("title", format!("A case can have up to {MOST_TASKS} unfinished tasks"));
    }
    problems.into_result()?;
    let task = Task {
        id,
        title,
        reads: new.reads.clone(),
        writes: new.writes.clone(),
        due_at: new.due_at,
        assignee: None,
        times_out_at: None,
    };
    insert(&mut work, case, &task).await?;
    if let Some(member) = assignee {
        give(&mut work, &scene.circle, case, &task, member).await?;
    }
    work.commit().await?;
    Ok(id)
}

/// Unassigned and not started.
pub(crate) async fn insert(work: &mut Work, case: CaseId, task: &Task) -> Result<()> {
    sqlx::query("INSERT INTO tasks (id, case_id, title, reads, writes, due_at, created_at) VALUES ($1, $2, $3, $4, $5, $6, $7)")
        .bind(task.id)
        .bind(case)
        .bind(&task.title)
        .bind(&task.reads)
        .bind(&task.writes)
        .bind(task.due_at)
        .bind(work.now())
        .execute(work.db())
        .await?;
    Ok(())
}

/// The patient is told what the task opens, unless they have asked for quiet.
pub(crate) async fn give(
    work: &mut Work,
    circle: &Circle,
    case: CaseId,
    task: &Task,
    member: &Membership,
) -> Result<()> {
    if task.assignee == Some(member.staff) {
        return Ok(());
    }
    let update =
        sqlx::query("UPDATE tasks SET membership_id = $2, times_out_at = NULL WHERE id = $1");
    update.bind(task.id).bind(member.id).execute(work.db()).await?;
    let notice =
        Notice::new(Topic::TaskAssigned).case(case).about(member.staff.person()).reference(task.id);
    if circle.patient.mode != ConsentMode::Quiet {
        work.tell_patient(circle, &notice, Delivery::PortalAndMail).await?;
    }
    work.tell_staff([member.staff], &notice, Delivery::PortalOnly).await
}

pub async fn assign(hospital: &Hospital, caller: &Caller, id: TaskId, who: StaffId) -> Result<()> {
    let (gate, scene, case) =
        gate(hospital, caller, id, event(Action::AssignTask, id, Some(who))).await?;
    let (mut work, (task, member)) = gate.pass(tasks::assign(scene.facts(), case, id, who)).await?;
    give(&mut work, &scene.circle, case, task, member).await?;
    work.commit().await
}

pub async fn hand_over(
    hospital: &Hospital,
    caller: &Caller,
    id: TaskId,
    delegate: StaffId,
) -> Result<()> {
    let (gate, scene, case) =
        gate(hospital, caller, id, event(Action::HandOverTask, id, Some(delegate))).await?;
    let (mut work, (task, member)) =
        gate.pass(tasks::hand_over(scene.facts(), case, id, delegate)).await?;
    give(&mut work, &scene.circle, case, task, member).await?;
    work.commit().await
}

pub async fn start(hospital: &Hospital, caller: &Caller, id: TaskId) -> Result<()> {
    let (gate, scene, case) =
        gate(hospital, caller, id, event(Action::StartTask, id, None)).await?;
    let mut work = gate.check(tasks::start(scene.facts(), case, id)).await?;
    let times_out_at =
        work.now().plus(SignedDuration::from_hours(scene.env.settings.task_hours.into()));
    sqlx::query("UPDATE tasks SET times_out_at = $2 WHERE id = $1")
        .bind(id)
        .bind(times_out_at)
        .execute(work.db())
        .await?;
    work.commit().await
}

pub async fn finish(hospital: &Hospital, caller: &Caller, id: TaskId) -> Result<()> {
    let (gate, scene, case) =
        gate(hospital, caller, id, event(Action::FinishTask, id, None)).await?;
    let (mut work, task) = gate.pass(tasks::finish(scene.facts(), case, id)).await?;
    let update = sqlx::query("UPDATE tasks SET finished_by = $2, finished_at = $3 WHERE id = $1");
    update.bind(id).bind(task.assignee).bind(work.now()).execute(work.db()).await?;
    work.commit().await
}
