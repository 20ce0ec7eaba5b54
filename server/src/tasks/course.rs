//! One run of a pathway in a case, as it is stored, and what its duty constraints allow.

use std::{collections::BTreeMap, sync::Arc};

use sqlx::FromRow;

use crate::{
    access::{Error, Result},
    db::{Conn, Json, Sql},
    decision::{Reason, Verdict},
    domain::*,
    pathways::{
        engine::{Event, Run, Runnable},
        model::{self, Duty, DutyKind, Pathway, StepId},
    },
};

/// Who has, or would have, each task.
pub type Holders = BTreeMap<TaskId, StaffId>;

/// Load it under the patient's lock, where anything is to be decided on it.
#[derive(Debug, Clone)]
pub struct Course {
    pub id: RunId,
    pub case: CaseId,
    pub version: i64,
    pub started_at: Moment,
    pub stopped_at: Option<Moment>,
    pub(super) runnable: Arc<Runnable>,
    /// Every event in it was in turn.
    pub(super) history: Vec<Event<StaffId>>,
    /// The unfinished tasks, each the next occurrence of a step.
    pub(super) steps: BTreeMap<TaskId, StepId>,
}

#[derive(FromRow)]
struct RunRow {
    id: RunId,
    case_id: CaseId,
    version: i64,
    pathway: Json<Pathway>,
    history: Json<Vec<Event<StaffId>>>,
    started_at: Moment,
    stopped_at: Option<Moment>,
}

impl Course {
    /// Newest first.
    pub(crate) async fn of_case(conn: &mut Conn, case: CaseId) -> Result<Vec<Self>> {
        Self::load(conn, Self::select().push("case_id =").bind(case)).await
    }

    pub(super) async fn find(conn: &mut Conn, id: RunId) -> Result<Self> {
        Self::load(conn, Self::select().push("id =").bind(id))
            .await?
            .pop()
            .ok_or_else(Error::not_found)
    }

    pub(super) async fn of_task(conn: &mut Conn, task: TaskId) -> Result<Option<Self>> {
        let query = Self::select().push("id IN (SELECT run_id FROM pathway_tasks WHERE task_id =");
        Ok(Self::load(conn, query.bind(task).push(")")).await?.pop())
    }

    fn select() -> Sql {
        Sql::new(
            "SELECT id, case_id, version, pathway, history, started_at, stopped_at FROM pathway_runs WHERE",
        )
    }

    async fn load(conn: &mut Conn, query: Sql) -> Result<Vec<Self>> {
        let mut courses = Vec::new();
        for row in query.push("ORDER BY started_at DESC, id").all::<RunRow>(conn).await? {
            let (Json(pathway), Json(history)) = (row.pathway, row.history);
            // Its roles were real when it began. One that is retired since just has no holders.
            let roles = pathway.tasks.values().filter_map(model::Task::staff_role).collect();
            let runnable = Runnable::with_roles(pathway, &roles).map_err(Error::internal)?;
            Run::replay(&runnable, &history).map_err(Error::internal)?;
            let steps = sqlx::query_as("SELECT task_id, step FROM pathway_tasks WHERE run_id = $1");
            let steps: Vec<(TaskId, Json<StepId>)> =
                steps.bind(row.id).fetch_all(&mut *conn).await?;
            courses.push(Self {
                id: row.id,
                case: row.case_id,
                version: row.version,
                started_at: row.started_at,
                stopped_at: row.stopped_at,
                runnable: Arc::new(runnable),
                history,
                steps: steps.into_iter().map(|(task, Json(step))| (task, step)).collect(),
            });
        }
        Ok(courses)
    }

    pub fn pathway(&self) -> &Pathway {
        self.runnable.pathway()
    }

    pub fn run(&self) -> Run<'_, StaffId> {
        let mut run = Run::start(&self.runnable);
        self.history.iter().for_each(|checked| _ = run.apply(checked));
        run
    }

    pub fn is_running(&self) -> bool {
        self.stopped_at.is_none() && !self.run().is_complete()
    }

    pub fn is_closed_to_proxies(&self) -> bool {
        let tasks = self.pathway().tasks.values();
        tasks
            .flat_map(|task| task.reads.union(&task.writes))
            .any(|&kind| kind == Kind::PsychotherapyNote)
    }

    /// The task that stands for the next occurrence of `step`.
    pub fn task_for(&self, step: &StepId) -> Option<TaskId> {
        self.steps.iter().find_map(|(&task, own)| (own == step).then_some(task))
    }

    /// Its unfinished tasks, in the pathway's order.
    pub fn tasks<'a>(&self, case: &'a Case) -> Vec<&'a Task> {
        self.pathway().tasks.keys().filter_map(|step| case.task(self.task_for(step)?)).collect()
    }

    /// Who has finished which step, in order.
    pub fn finished(&self) -> impl Iterator<Item = (&StepId, StaffId)> {
        self.history.iter().filter_map(|event| match event {
            Event::Finished { task, by } => Some((task, *by)),
            Event::Chose { .. } => None,
        })
    }

    /// The latest answer to a choice.
    pub fn answer_to(&self, asked: &StepId) -> Option<&str> {
        self.history.iter().rev().find_map(|event| match event {
            Event::Chose { choice, answer } if choice == asked => Some(answer.as_str()),
            _ => None,
        })
    }

    pub(super) fn assigned(&self, case: &Case) -> Holders {
        self.tasks(case).into_iter().filter_map(|task| Some((task.id, task.assignee?))).collect()
    }

    pub(super) fn at_work(&self, case: &Case, now: Moment) -> Holders {
        let mut holders = self.assigned(case);
        holders.retain(|&task, _| case.task(task).is_some_and(|task| task.is_in_progress(now)));
        holders
    }

    pub(super) fn by_step(&self, holders: &Holders) -> BTreeMap<StepId, StaffId> {
        let of_step =
            |(task, who): (&TaskId, &StaffId)| Some((self.steps.get(task)?.clone(), *who));
        holders.iter().filter_map(of_step).collect()
    }

    /// A constraint that keeps `who` from `task`, given the history and who holds the others.
    pub(super) fn objection(&self, task: TaskId, who: StaffId, holders: &Holders) -> Option<&Duty> {
        let step = self.steps.get(&task)?;
        self.run().objections(step, &who, &self.by_step(holders)).into_iter().next()
    }

    pub(super) fn allows(&self, task: TaskId, who: StaffId, holders: &Holders) -> Verdict {
        match self.objection(task, who, holders).map(Duty::kind) {
            None => Ok(()),
            Some(DutyKind::SeparationOfDuty) => Err(Reason::SeparationOfDuty),
            Some(DutyKind::BindingOfDuty) => Err(Reason::BindingOfDuty),
        }
    }
}
