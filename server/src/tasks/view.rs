//! Tasks and runs as one member of a team may see them.

use std::collections::HashMap;

use sqlx::FromRow;

use super::{
    course::Course,
    outlook::{self, Outlook},
    runs,
    work::{self, Setting},
};
use crate::{
    access::{Caller, Hospital, Result, Scene, directory, record_facts},
    audit::Action,
    cases::view::{CaseView, describe},
    db::Sql,
    decision::{Reason, tasks, teams},
    domain::*,
    records::{self, Heading, Query},
    registry::staff::Colleague,
};

#[derive(Debug, Clone)]
pub struct TaskView {
    pub task: Task,
    pub stage: TaskStage,
    pub assignee: Option<Colleague>,
    pub may_assign: bool,
    pub may_hand_over: bool,
    pub may_start: bool,
    pub may_finish: bool,
}

impl TaskView {
    pub(crate) fn of(scene: &Scene, case: &Case, task: &Task) -> Self {
        let facts = scene.facts();
        let in_force = task.assignee.and_then(|who| case.role_of(who)).is_some();
        Self {
            task: task.clone(),
            stage: task.stage(scene.env.now, in_force),
            assignee: task
                .assignee
                .and_then(|who| scene.circle.staff.get(&who))
                .map(Colleague::from),
            may_assign: tasks::assignable(facts, case.id, task.id).is_ok(),
            may_hand_over: tasks::passable(facts, case.id, task.id).is_ok(),
            may_start: tasks::start(facts, case.id, task.id).is_ok(),
            may_finish: tasks::finish(facts, case.id, task.id).is_ok(),
        }
    }
}

#[derive(Debug, Clone)]
pub struct RunView {
    pub course: Course,
    /// Whether it is running, in a case that is open.
    pub is_live: bool,
    /// While it is live, for those who can bring people in.
    pub outlook: Option<Outlook>,
}

impl RunView {
    async fn of(hospital: &Hospital, scene: &Scene, case: &Case, course: Course) -> Result<Self> {
        let is_live = case.is_open() && course.is_running();
        let outlook = if is_live && teams::roles_to_offer(scene.facts(), case.id).is_ok() {
            Some(outlook::of(hospital, scene, case, &course).await?)
        } else {
            None
        };
        Ok(Self { course, is_live, outlook })
    }
}

#[derive(Debug, Clone, FromRow)]
pub struct Finished {
    pub title: String,
    pub name: String,
    pub finished_at: Moment,
}

/// The work in a case.
#[derive(Debug, Clone)]
pub struct Board {
    /// The most pressing first, without those that only await their turn.
    pub tasks: Vec<TaskView>,
    pub runs: Vec<RunView>,
    /// The latest page of them.
    pub finished: Vec<Finished>,
}

/// For someone who has been let in to the case, once that transaction is over.
pub(crate) async fn board(hospital: &Hospital, scene: &Scene, case: &Case) -> Result<Board> {
    let mut tasks: Vec<TaskView> =
        case.tasks.iter().map(|task| TaskView::of(scene, case, task)).collect();
    tasks.retain(|view| !view.task.awaits_turn || view.stage == TaskStage::WentBack);
    tasks.sort_by_key(|view| view.stage);
    let finished = Sql::new(
        "SELECT t.title, p.name, t.finished_at FROM tasks t JOIN people p ON p.id = t.finished_by
         WHERE t.case_id =",
    );
    let finished =
        finished.bind(case.id).push("ORDER BY t.finished_at DESC, t.id").limit(PAGE_SIZE);
    let finished = finished.all(&mut *hospital.db().read().await?).await?;
    let courses = Course::of_case(&mut *hospital.db().read().await?, case.id).await?;
    let mut runs = Vec::new();
    for course in courses {
        runs.push(RunView::of(hospital, scene, case, course).await?);
    }
    Ok(Board { tasks, runs, finished })
}

#[derive(Debug, Clone)]
pub struct TaskPage {
    pub case: CaseView,
    pub task: TaskView,
    pub course: Option<Course>,
    /// What the pathway says about it.
    pub description: Option<String>,
    /// What it opens, while the caller is at work on it.
    pub entries: Paged<Heading>,
}

pub async fn task(
    hospital: &Hospital,
    caller: &Caller,
    id: TaskId,
    query: &Query,
) -> Result<TaskPage> {
    let (mut gate, at) =
        Setting::enter(hospital, caller, id, work::event(Action::ViewCase, id, None)).await?;
    let scene = &at.scene;
    let found = teams::work_in(scene.facts(), at.case)
        .and_then(|(staff, case)| Ok((staff, case, case.task(id).ok_or(Reason::TaskFinished)?)));
    let (case, task) = match found {
        Ok((staff, case, task)) => {
            (describe(gate.db(), scene, staff, case).await?, TaskView::of(scene, case, task))
        }
        Err(reason) => return Err(gate.refuse(reason).await),
    };
    let mut opened = record_facts(gate.db(), scene.patient()).await?;
    opened.retain(|entry| {
        task.may_finish
            && entry.shared_with.contains(&at.case)
            && task.task.reads.contains(&entry.kind)
    });
    let permit = gate.permit_list(scene, Ok(()), opened).await?;
    let description = at
        .course
        .as_ref()
        .and_then(|course| course.pathway().tasks.get(course.steps.get(&id)?)?.description.clone());
    let entries = records::page(hospital, &permit, query).await?;
    Ok(TaskPage { case, task, course: at.course, description, entries })
}

/// A task that the caller may hand over, and the delegates whom they have already.
pub async fn before_handing_over(
    hospital: &Hospital,
    caller: &Caller,
    id: TaskId,
) -> Result<(CaseView, Task, Vec<Colleague>)> {
    let (gate, at) =
        Setting::enter(hospital, caller, id, work::event(Action::OpenPage, id, None)).await?;
    let (scene, facts) = (&at.scene, at.scene.facts());
    let verdict = tasks::passable(facts, at.case, id)
        .and_then(|found| Ok((teams::work_in(facts, at.case)?, found)));
    let (mut work, ((staff, case), (task, own))) = gate.pass(verdict).await?;
    let view = describe(work.db(), scene, staff, case).await?;
    work.commit().await?;
    let delegates =
        case.delegates_of(own.id).filter_map(|member| scene.circle.staff.get(&member.staff));
    Ok((view, task.clone(), delegates.map(Colleague::from).collect()))
}

#[derive(Debug, Clone)]
pub struct RunPage {
    pub case: CaseView,
    pub run: RunView,
    pub tasks: HashMap<TaskId, TaskView>,
    /// Of those who have finished a step.
    pub names: HashMap<StaffId, String>,
}

pub async fn run(hospital: &Hospital, caller: &Caller, id: RunId) -> Result<RunPage> {
    let (gate, scene, course) = runs::enter(hospital, caller, id, Action::ViewCase).await?;
    let (mut work, (staff, case)) = gate.pass(teams::view(scene.facts(), course.case)).await?;
    let view = describe(work.db(), &scene, staff, case).await?;
    let finishers: Set<StaffId> = course.finished().map(|(_, by)| by).collect();
    let finishers = directory::several(work.db(), (*finishers).clone()).await?;
    work.commit().await?;
    let tasks = course
        .tasks(case)
        .into_iter()
        .map(|task| (task.id, TaskView::of(&scene, case, task)))
        .collect();
    Ok(RunPage {
        case: view,
        tasks,
        names: finishers.into_iter().map(|staff| (staff.id, staff.name)).collect(),
        run: RunView::of(hospital, &scene, case, course).await?,
    })
}
