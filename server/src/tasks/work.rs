//! Adding, assigning, handing over, starting and finishing tasks.

use jiff::SignedDuration;

use super::{course::Course, runs};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Scene, Target, Work, directory},
    audit::{Action, Event},
    cases::{
        membership,
        team::{Member, Progress},
    },
    db::Flag,
    decision::{Circle, Reason, Verdict, tasks},
    domain::*,
    notify::{Delivery, Notice, Topic},
    pathways::engine,
};

/// Unfinished ones, in one case.
pub(super) const MOST_TASKS: usize = 1_000;

#[derive(Debug, Clone, Default)]
pub struct NewTask {
    pub title: String,
    pub reads: Set<Kind>,
    pub writes: Set<Kind>,
    pub due_at: Option<Moment>,
    pub assignee: Option<StaffId>,
}

impl NewTask {
    /// A due date that has passed can be kept, but not set.
    pub(super) fn applied_to(&self, old: &Task, now: Moment, problems: &mut Problems) -> Task {
        let title = problems.line("title", "what is to be done", &self.title, limit::TITLE);
        if self.due_at != old.due_at && self.due_at.is_some_and(|due| due <= now) {
            problems.add("due", "Choose today or a later day");
        }
        let (reads, writes) = (self.reads.clone(), self.writes.clone());
        Task { title, reads, writes, due_at: self.due_at, ..old.clone() }
    }
}

/// To whom a task is handed.
#[derive(Debug, Clone, Copy)]
pub struct StandIn<'a> {
    pub who: StaffId,
    /// With `why`, for someone who is not the caller's delegate yet.
    pub until: Option<Moment>,
    pub why: &'a str,
}

pub(super) fn event(action: Action, task: TaskId, who: Option<StaffId>) -> Event {
    Event { subject: who.map(StaffId::person), ..Event::new(action).detail(format!("task {task}")) }
}

/// A task with all that a decision on it rests on, under the patient's lock.
pub(super) struct Setting {
    pub scene: Scene,
    pub case: CaseId,
    pub task: TaskId,
    pub course: Option<Course>,
}

impl Setting {
    pub async fn enter(
        hospital: &Hospital,
        caller: &Caller,
        task: TaskId,
        event: Event,
    ) -> Result<(Gate, Self)> {
        let mut gate = Gate::open(hospital, caller, event).await?;
        let case = sqlx::query_scalar("SELECT case_id FROM tasks WHERE id = $1").bind(task);
        let Some(case) = case.fetch_optional(gate.db()).await? else {
            return Err(gate.refuse(Reason::NoGround).await);
        };
        let (mut gate, scene) = gate.aim(Target::Case(case)).await?;
        let course = Course::of_task(gate.db(), task).await?;
        Ok((gate, Self { scene, case, task, course }))
    }

    fn duties_let_hold(&self, who: StaffId) -> Verdict {
        let Some(course) = &self.course else { return Ok(()) };
        course.allows(self.task, who, &course.assigned(self.scene.circle.case(self.case)?))
    }

    /// A task that is merely assigned holds nobody up: it is checked again when it starts.
    fn duties_let_start(&self, who: StaffId) -> Verdict {
        let Some(course) = &self.course else { return Ok(()) };
        course.allows(
            self.task,
            who,
            &course.at_work(self.scene.circle.case(self.case)?, self.scene.env.now),
        )
    }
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
    let task = new.applied_to(&Task::new(id, String::new()), work.now(), &mut problems);
    if scene.circle.case(case).is_ok_and(|case| case.tasks.len() >= MOST_TASKS) {
        problems.add("title", format!("A case can have up to {MOST_TASKS} unfinished tasks"));
    }
    problems.into_result()?;
    insert(&mut work, case, &task).await?;
    if let Some(member) = assignee {
        give(&mut work, &scene.circle, case, &task, member, Delivery::PortalAndMail).await?;
    }
    work.commit().await?;
    Ok(id)
}

/// Unassigned and not started.
pub(super) async fn insert(work: &mut Work, case: CaseId, task: &Task) -> Result<()> {
    sqlx::query(
        "INSERT INTO tasks (id, case_id, title, reads, writes, role, awaits_turn, due_at, created_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)",
    )
    .bind(task.id).bind(case).bind(&task.title).bind(&task.reads).bind(&task.writes).bind(task.role)
    .bind(Flag(task.awaits_turn)).bind(task.due_at).bind(work.now())
    .execute(work.db()).await?;
    Ok(())
}

pub(super) async fn give(
    work: &mut Work,
    circle: &Circle,
    case: CaseId,
    task: &Task,
    member: &Membership,
    delivery: Delivery,
) -> Result<()> {
    if task.assignee == Some(member.staff) {
        return Ok(());
    }
    let update = sqlx::query(
        "UPDATE tasks SET membership_id = $2, assigned_at = $3, times_out_at = NULL WHERE id = $1",
    );
    update.bind(task.id).bind(member.id).bind(work.now()).execute(work.db()).await?;

    let notice = Notice::new(Topic::TaskAssigned).case(case).about(member.staff.person());
    tell_what_it_opens(work, circle, task, &notice, delivery).await?;
    work.tell_staff([member.staff], &notice, Delivery::PortalOnly).await
}

/// Tells the patient, unless they have asked for quiet.
pub(super) async fn tell_what_it_opens(
    work: &mut Work,
    circle: &Circle,
    task: &Task,
    notice: &Notice,
    delivery: Delivery,
) -> Result<()> {
    // The kinds themselves, so that the notice still says what was opened once the task is done.
    let opens = notice.clone().reference(format!("{}/{}", task.reads, task.writes));
    match circle.patient.mode {
        ConsentMode::Quiet => Ok(()),
        _ if task.is_closed_to_proxies() => work.tell_patient_alone(circle, &opens, delivery).await,
        _ => work.tell_patient(circle, &opens, delivery).await,
    }
}

pub async fn assign(hospital: &Hospital, caller: &Caller, id: TaskId, who: StaffId) -> Result<()> {
    let (gate, at) =
        Setting::enter(hospital, caller, id, event(Action::AssignTask, id, Some(who))).await?;
    let verdict = tasks::assign(at.scene.facts(), at.case, id, who);
    let (mut work, (task, member)) =
        gate.pass(verdict.and_then(|found| at.duties_let_hold(who).and(Ok(found)))).await?;
    give(&mut work, &at.scene.circle, at.case, task, member, Delivery::PortalAndMail).await?;
    work.commit().await
}

/// Delegates, where that is still to do, and hands the task over: both or neither.
pub async fn hand_over(
    hospital: &Hospital,
    caller: &Caller,
    id: TaskId,
    to: StandIn<'_>,
) -> Result<Progress> {
    let (mut gate, at) =
        Setting::enter(hospital, caller, id, event(Action::HandOverTask, id, Some(to.who))).await?;
    let who = directory::staff(gate.db(), to.who).await?;
    let verdict = tasks::hand_over(at.scene.facts(), at.case, id, who.as_ref(), to.until);
    let (mut work, (task, delegation)) =
        gate.pass(verdict.and_then(|found| at.duties_let_hold(to.who).and(Ok(found)))).await?;
    if let Some((delegation, role)) = delegation {
        let proposal = Member { case: at.case, who: to.who, why: to.why }.proposal(&work, role)?;
        let event = Event::new(Action::Delegate).patient(at.scene.patient()).case(at.case);
        work.log(event.about(to.who.person()).detail(format!("until {}", delegation.until)))
            .await?;
        membership::admit(&mut work, &at.scene.circle, &proposal, Some(delegation)).await?;
    }
    let circle = work.scene(at.scene.patient()).await?.ok_or_else(Error::not_found)?.circle;
    let member = circle
        .case(at.case)
        .ok()
        .and_then(|case| case.member(to.who))
        .ok_or_else(Error::not_found)?;
    give(&mut work, &circle, at.case, task, member, Delivery::PortalAndMail).await?;
    work.commit().await?;
    Ok(if member.role.is_some() { Progress::InForce } else { Progress::WaitsForPatient })
}

pub async fn start(hospital: &Hospital, caller: &Caller, id: TaskId) -> Result<()> {
    let (gate, at) =
        Setting::enter(hospital, caller, id, event(Action::StartTask, id, None)).await?;
    let verdict = tasks::start(at.scene.facts(), at.case, id);
    let mut work = gate.check(verdict.and_then(|staff| at.duties_let_start(staff.id))).await?;
    let times_out_at =
        work.now().plus(SignedDuration::from_hours(at.scene.env.settings.task_hours.into()));
    let update = sqlx::query("UPDATE tasks SET times_out_at = $2 WHERE id = $1");
    update.bind(id).bind(times_out_at).execute(work.db()).await?;
    work.commit().await
}

/// Returns the run that this moves on, if the task is part of one.
pub async fn finish(hospital: &Hospital, caller: &Caller, id: TaskId) -> Result<Option<RunId>> {
    let (gate, mut at) =
        Setting::enter(hospital, caller, id, event(Action::FinishTask, id, None)).await?;
    let (mut work, by) =
        gate.pass(tasks::finish(at.scene.facts(), at.case, id).map(|staff| staff.id)).await?;
    let update = sqlx::query("UPDATE tasks SET finished_by = $2, finished_at = $3 WHERE id = $1");
    update.bind(id).bind(by).bind(work.now()).execute(work.db()).await?;
    if let Some(course) = &mut at.course
        && let Some(task) = course.steps.remove(&id)
    {
        sqlx::query("DELETE FROM pathway_tasks WHERE task_id = $1")
            .bind(id)
            .execute(work.db())
            .await?;
        runs::advance(&mut work, &at.scene.circle, course, engine::Event::Finished { task, by })
            .await?;
    }
    work.commit().await?;
    Ok(at.course.map(|course| course.id))
}
