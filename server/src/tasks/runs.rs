//! Starting a pathway in a case, staffing it, moving it on, and stopping it.

use std::{collections::BTreeMap, sync::Arc};

use super::{
    course::{Course, Holders},
    templates,
    work::{self, MOST_TASKS},
};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Scene, Target, Work},
    audit::{Action, Event},
    db::Json,
    decision::{Circle, Facts, Reason, require, tasks, teams},
    domain::*,
    notify::{Delivery, Notice, Topic},
    pathways::{
        engine::{self, Runnable, TaskState},
        model::StepId,
    },
};

/// In one case, those that have ended included.
const MOST_RUNS: usize = 50;

/// Who is to have each of some tasks, if anyone. The others stay as they are.
pub type Plan = BTreeMap<TaskId, Option<StaffId>>;

fn event(action: Action, run: RunId) -> Event {
    Event::new(action).detail(format!("run {run}"))
}

pub(super) async fn enter(
    hospital: &Hospital,
    caller: &Caller,
    run: RunId,
    action: Action,
) -> Result<(Gate, Scene, Course)> {
    let mut gate = Gate::open(hospital, caller, event(action, run)).await?;
    let case = sqlx::query_scalar("SELECT case_id FROM pathway_runs WHERE id = $1").bind(run);
    let Some(case) = case.fetch_optional(gate.db()).await? else {
        return Err(gate.refuse(Reason::NoGround).await);
    };
    let (mut gate, scene) = gate.aim(Target::Case(case)).await?;
    let course = Course::find(gate.db(), run).await?;
    Ok((gate, scene, course))
}

/// The case, for its leads, while the run goes on.
pub(super) fn steer<'a>(
    facts: Facts<'a>,
    course: &Course,
) -> Result<(&'a Staff, &'a Case), Reason> {
    let found = teams::lead(facts, course.case)?;
    require(course.is_running(), Reason::PathwayEnded).map(|()| found)
}

/// Starts the active version of a template.
pub async fn start(
    hospital: &Hospital,
    caller: &Caller,
    case: CaseId,
    template: PathwayId,
) -> Result<RunId> {
    let id = RunId::random();
    let event = Event::new(Action::StartPathway).detail(format!("run {id} of pathway {template}"));
    let (gate, scene) = Gate::on(hospital, caller, Target::Case(case), event).await?;
    let (mut work, (_, case)) = gate.pass(teams::lead(scene.facts(), case)).await?;

    let refuse = |message: String| Error::invalid("pathway", message);
    let active = templates::active(work.db()).await?.into_iter().find(|found| found.id == template);
    let active = active.ok_or_else(|| refuse("Choose a pathway that is in use".to_owned()))?;
    let runnable = Runnable::with_roles(active.pathway()?, &scene.env.settings.roles.all());
    let runnable = runnable
        .map_err(|faults| refuse(format!("Ask an administrator to mend this pathway: {faults}")))?;
    let runs = sqlx::query_scalar("SELECT COUNT(*) FROM pathway_runs WHERE case_id = $1");
    let runs: i64 = runs.bind(case.id).fetch_one(work.db()).await?;
    if runs >= MOST_RUNS as i64 || case.tasks.len() + runnable.pathway().tasks.len() > MOST_TASKS {
        return Err(refuse(format!(
            "A case can have up to {MOST_RUNS} pathways and {MOST_TASKS} unfinished tasks"
        )));
    }

    let course = Course {
        id,
        case: case.id,
        version: active.number,
        started_at: work.now(),
        stopped_at: None,
        runnable: Arc::new(runnable),
        history: Vec::new(),
        steps: BTreeMap::new(),
    };
    sqlx::query(
        "INSERT INTO pathway_runs (id, case_id, version, pathway, history, started_at)
         VALUES ($1, $2, $3, $4, '[]', $5)",
    )
    .bind(id)
    .bind(case.id)
    .bind(course.version)
    .bind(Json(course.pathway()))
    .bind(course.started_at)
    .execute(work.db())
    .await?;
    align_tasks(&mut work, case, &course).await?;
    work.commit().await?;
    Ok(id)
}

pub async fn answer(
    hospital: &Hospital,
    caller: &Caller,
    run: RunId,
    choice: &str,
    answer: &str,
) -> Result<()> {
    let (gate, scene, mut course) = enter(hospital, caller, run, Action::AnswerChoice).await?;
    let chose = engine::Event::Chose { choice: choice.into(), answer: answer.to_owned() };
    let in_turn = course.run().apply(&chose).map_err(|_| Reason::OutOfTurn);
    let mut work = gate.check(steer(scene.facts(), &course).and(in_turn)).await?;
    advance(&mut work, &scene.circle, &mut course, chose).await?;
    work.commit().await
}

/// Records what has happened, and tells those whose turn it now is.
pub(super) async fn advance(
    work: &mut Work,
    circle: &Circle,
    course: &mut Course,
    event: engine::Event<StaffId>,
) -> Result<()> {
    let case = circle.case(course.case).map_err(|_| Error::not_found())?;
    let mut run = course.run();
    let asked = run.questions();
    run.apply(&event).map_err(Error::internal)?;
    let has_new_question = run.questions().iter().any(|question| !asked.contains(question));
    course.history.push(event);
    let update = sqlx::query("UPDATE pathway_runs SET history = $2 WHERE id = $1");
    update.bind(course.id).bind(Json(&course.history)).execute(work.db()).await?;
    if has_new_question {
        let notice = Notice::new(Topic::ChoiceWaiting).case(case.id).reference(course.id);
        work.tell_staff(teams::leads(circle, case), &notice, Delivery::PortalAndMail).await?;
    }
    align_tasks(work, case, course).await
}

/// Leaves one unfinished task for each step that may still come, so that it can be assigned ahead.
async fn align_tasks(work: &mut Work, case: &Case, course: &Course) -> Result<()> {
    let progress = course.run().progress();
    for (step, progress) in progress {
        let due = course.pathway().tasks[step].due.map(|due| work.now().plus(due.duration()));
        let has_turn = progress.state == TaskState::Enabled;
        match course.task_for(step).and_then(|task| case.task(task)) {
            None if progress.may_come => {
                let task = Task {
                    awaits_turn: !has_turn,
                    due_at: due.filter(|_| has_turn),
                    ..task_of(course, step)
                };
                work::insert(work, case.id, &task).await?;
                let link = sqlx::query(
                    "INSERT INTO pathway_tasks (task_id, run_id, step) VALUES ($1, $2, $3)",
                );
                link.bind(task.id).bind(course.id).bind(Json(step)).execute(work.db()).await?;
            }
            Some(task) if !progress.may_come => discard(work, task.id).await?,
            Some(task) if has_turn && task.awaits_turn => {
                let update =
                    sqlx::query("UPDATE tasks SET awaits_turn = 0, due_at = $2 WHERE id = $1");
                update.bind(task.id).bind(due).execute(work.db()).await?;
                let notice = Notice::new(Topic::TaskReady).case(case.id);
                work.tell_staff(task.assignee, &notice, Delivery::PortalOnly).await?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn task_of(course: &Course, step: &StepId) -> Task {
    let (pathway, stated) = (course.pathway(), &course.pathway().tasks[step]);
    Task {
        reads: stated.reads.clone(),
        writes: stated.writes.clone(),
        role: stated.staff_role(),
        ..Task::new(TaskId::random(), one_line(pathway.title(step)))
    }
}

async fn discard(work: &mut Work, task: TaskId) -> Result<()> {
    sqlx::query("DELETE FROM tasks WHERE id = $1").bind(task).execute(work.db()).await?;
    Ok(())
}

/// Who would hold the run's tasks after `plan`.
pub(super) fn holders_after(course: &Course, case: &Case, plan: &Plan) -> Holders {
    let holder =
        |task: &Task| Some((task.id, plan.get(&task.id).copied().unwrap_or(task.assignee)?));
    course.tasks(case).into_iter().filter_map(holder).collect()
}

/// The tasks that `plan` changes, each with its new holder.
fn changes<'a>(
    facts: Facts<'a>,
    course: &Course,
    plan: &Plan,
) -> Result<Vec<(&'a Task, Option<&'a Membership>)>, Reason> {
    let (_, case) = steer(facts, course)?;
    let holders = holders_after(course, case, plan);
    let changed = course
        .tasks(case)
        .into_iter()
        .filter(|task| task.assignee != holders.get(&task.id).copied());
    let check = |task: &'a Task| {
        let Some(&who) = holders.get(&task.id) else {
            return tasks::assignable(facts, case.id, task.id).map(|_| (task, None));
        };
        let (_, member) = tasks::assign(facts, case.id, task.id, who)?;
        course.allows(task.id, who, &holders).map(|()| (task, Some(member)))
    };
    changed.map(check).collect()
}

/// Assigns several tasks, all or none. Tasks that are bound together can change hands only so.
pub async fn assign(hospital: &Hospital, caller: &Caller, run: RunId, plan: &Plan) -> Result<()> {
    let (gate, scene, course) = enter(hospital, caller, run, Action::PlanPathway).await?;
    let (mut work, changes) = gate.pass(changes(scene.facts(), &course, plan)).await?;
    let mut delivery = Delivery::PortalAndMail;
    for (task, member) in changes {
        let event = work::event(Action::AssignTask, task.id, member.map(|member| member.staff));
        work.log(event.patient(scene.patient()).case(course.case)).await?;
        let Some(member) = member else {
            let take_back = sqlx::query(
                "UPDATE tasks SET membership_id = NULL, assigned_at = NULL, times_out_at = NULL WHERE id = $1",
            );
            take_back.bind(task.id).execute(work.db()).await?;
            continue;
        };
        work::give(&mut work, &scene.circle, course.case, task, member, delivery).await?;
        // One mail to each reader is enough for the whole plan.
        if !task.is_closed_to_proxies() {
            delivery = Delivery::PortalOnly;
        }
    }
    work.commit().await
}

/// Drops the unfinished tasks, and so ends any access that they gave.
pub async fn stop(hospital: &Hospital, caller: &Caller, run: RunId) -> Result<()> {
    let (gate, scene, course) = enter(hospital, caller, run, Action::StopPathway).await?;
    let mut work = gate.check(steer(scene.facts(), &course)).await?;
    for &task in course.steps.keys() {
        discard(&mut work, task).await?;
    }
    let update = sqlx::query("UPDATE pathway_runs SET stopped_at = $2 WHERE id = $1");
    update.bind(run).bind(work.now()).execute(work.db()).await?;
    work.commit().await
}
