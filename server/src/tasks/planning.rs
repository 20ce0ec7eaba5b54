//! What a lead is told before assigning: who could take a task, and what would come of it.

use super::{
    course::{Course, Holders},
    in_background,
    outlook::{Outlook, Puzzle},
    runs::{self, Plan},
    templates::{self, Version},
    work::{self, Setting},
};
use crate::{
    access::{Caller, Gate, Hospital, Result, Scene, Target},
    audit::Action,
    cases::view::{CaseView, describe},
    decision::{tasks, teams},
    domain::*,
    pathways::solver::Staffing,
    registry::staff::Colleague,
};

/// What a lead can choose from when adding work to a case.
#[derive(Debug, Clone)]
pub struct Offer {
    pub case: CaseView,
    pub workforce: Vec<Colleague>,
    pub pathways: Vec<Version>,
}

pub async fn offer(hospital: &Hospital, caller: &Caller, case: CaseId) -> Result<Offer> {
    let (gate, scene) = Gate::on(hospital, caller, Target::Case(case), Action::OpenPage).await?;
    let (mut work, (lead, case)) = gate.pass(teams::lead(scene.facts(), case)).await?;
    let offer = Offer {
        case: describe(work.db(), &scene, lead, case).await?,
        workforce: tasks::workforce(&scene.circle, case).map(Colleague::from).collect(),
        pathways: templates::active(work.db()).await?,
    };
    work.commit().await?;
    Ok(offer)
}

/// What would come of giving a task to one member.
#[derive(Debug, Clone)]
pub enum Prospect {
    /// The task is part of no pathway.
    Free,
    /// This constraint forbids it.
    Barred(String),
    Leads(Outlook),
}

#[derive(Debug, Clone)]
pub struct Candidates {
    pub case: CaseView,
    pub task: Task,
    pub run: Option<RunId>,
    pub people: Vec<(Colleague, Prospect)>,
}

fn qualified(scene: &Scene, case: &Case, task: &Task) -> Vec<Colleague> {
    let workforce = tasks::workforce(&scene.circle, case);
    workforce.filter(|who| tasks::qualified(task, Some(who)).is_ok()).map(Colleague::from).collect()
}

pub async fn candidates(hospital: &Hospital, caller: &Caller, id: TaskId) -> Result<Candidates> {
    let (gate, at) =
        Setting::enter(hospital, caller, id, work::event(Action::OpenPage, id, None)).await?;
    let (scene, facts) = (&at.scene, at.scene.facts());
    let verdict =
        tasks::assignable(facts, at.case, id).and_then(|found| Ok((facts.staff()?, found)));
    let (mut work, (lead, (case, task))) = gate.pass(verdict).await?;
    let view = describe(work.db(), scene, lead, case).await?;
    work.commit().await?;

    let people = qualified(scene, case, task);
    let puzzle = at.course.as_ref().map(|course| {
        Puzzle::new(&scene.circle, case, course, scene.env.now).sharing_limit(people.len())
    });
    let weigh = move |who: Colleague| {
        let prospect =
            puzzle.as_ref().map_or(Prospect::Free, |puzzle| prospect(puzzle, id, who.id));
        (who, prospect)
    };
    let people = in_background(move || people.into_iter().map(weigh).collect()).await?;
    Ok(Candidates {
        case: view,
        task: task.clone(),
        run: at.course.as_ref().map(|course| course.id),
        people,
    })
}

fn prospect(puzzle: &Puzzle, task: TaskId, who: StaffId) -> Prospect {
    if let Some(duty) = puzzle.course.objection(task, who, &puzzle.assigned) {
        return Prospect::Barred(duty.describe(puzzle.course.pathway()));
    }
    let mut holders = puzzle.assigned.clone();
    holders.insert(task, who);
    Prospect::Leads(puzzle.outlook(&holders, &[]))
}

/// A run as its lead sees it when assigning all its tasks.
#[derive(Debug, Clone)]
pub struct Planning {
    pub case: CaseView,
    /// The tasks that have not started, each with the members who have its role.
    pub slots: Vec<(Task, Vec<Colleague>)>,
    team: Case,
    puzzle: Puzzle,
}

pub async fn open(hospital: &Hospital, caller: &Caller, run: RunId) -> Result<Planning> {
    let (gate, scene, course) = runs::enter(hospital, caller, run, Action::OpenPage).await?;
    let (mut work, (lead, case)) = gate.pass(runs::steer(scene.facts(), &course)).await?;
    let view = describe(work.db(), &scene, lead, case).await?;
    work.commit().await?;
    let open = course.tasks(case).into_iter().filter(|task| !task.is_in_progress(scene.env.now));
    Ok(Planning {
        case: view,
        slots: open.map(|task| (task.clone(), qualified(&scene, case, task))).collect(),
        team: case.clone(),
        puzzle: Puzzle::new(&scene.circle, case, &course, scene.env.now),
    })
}

impl Planning {
    pub fn course(&self) -> &Course {
        &self.puzzle.course
    }

    /// A plan that keeps the present assignments if it can, or why there is none.
    pub async fn suggest(&self) -> Result<Result<Plan, Outlook>> {
        let puzzle = self.puzzle.clone();
        let holders = in_background(move || suggestion(&puzzle)).await?;
        let holder = |holders: &Holders, task: &Task| (task.id, holders.get(&task.id).copied());
        Ok(holders
            .map(|holders| self.slots.iter().map(|(task, _)| holder(&holders, task)).collect()))
    }

    /// The tasks that `plan` would give away against a constraint, each with that constraint.
    pub fn objections(&self, plan: &Plan) -> Vec<(TaskId, String)> {
        let (course, holders) =
            (self.course(), runs::holders_after(self.course(), &self.team, plan));
        let changed =
            holders.iter().filter(|(task, who)| self.puzzle.assigned.get(task) != Some(who));
        let objection = |(&task, &who): (&TaskId, &StaffId)| {
            Some((task, course.objection(task, who, &holders)?.describe(course.pathway())))
        };
        changed.filter_map(objection).collect()
    }

    pub async fn outlook_after(&self, plan: &Plan) -> Result<Outlook> {
        let (puzzle, holders) =
            (self.puzzle.clone(), runs::holders_after(self.course(), &self.team, plan));
        in_background(move || puzzle.outlook(&holders, &[])).await
    }
}

fn suggestion(puzzle: &Puzzle) -> Result<Holders, Outlook> {
    let course = &puzzle.course;
    for fixed in [&puzzle.assigned, &puzzle.at_work] {
        let Staffing::Possible(plan) = puzzle.solve(fixed, &[]) else { continue };
        let mut holders = fixed.clone();
        // The plan holds for one way through the choices, and an assignment must hold for all.
        for (step, &who) in &plan.assignment {
            if let Some(task) = course.task_for(step)
                && course.allows(task, who, &holders).is_ok()
            {
                holders.insert(task, who);
            }
        }
        return Ok(holders);
    }
    Err(puzzle.outlook(&puzzle.at_work, &[]))
}
