//! Whether a team can still finish a pathway, and who could help where it cannot.

use itertools::Itertools;

use super::{
    course::{Course, Holders},
    in_background,
};
use crate::{
    access::{
        Hospital, Result, Scene,
        directory::{self, StaffRow},
    },
    db::Conn,
    decision::{Circle, tasks},
    domain::*,
    pathways::{
        model,
        solver::{self, DeadEnd, Staffing, StepLimit, Team},
    },
    registry::staff::Colleague,
};

/// How many from outside the team are considered for each staff role.
const OUTSIDERS: usize = 5;

#[derive(Debug, Clone)]
pub enum Outlook {
    CanFinish,
    /// The team has the people, but not as the tasks are assigned.
    Misassigned {
        why: String,
    },
    /// Not as the tasks are assigned. The search for another way reached its limit.
    StuckAsAssigned {
        why: String,
    },
    DeadEnd {
        why: String,
        helpers: Vec<Colleague>,
    },
    /// The search reached its limit.
    Unknown,
}

/// A run and its team, owned so that the search can leave the request's thread.
#[derive(Debug, Clone)]
pub(super) struct Puzzle {
    pub course: Course,
    pub team: Vec<Staff>,
    pub assigned: Holders,
    /// The part of `assigned` that cannot be changed.
    pub at_work: Holders,
    pub limit: StepLimit,
}

impl Puzzle {
    pub fn new(circle: &Circle, case: &Case, course: &Course, now: Moment) -> Self {
        Self {
            course: course.clone(),
            team: tasks::workforce(circle, case).cloned().collect(),
            assigned: course.assigned(case),
            at_work: course.at_work(case, now),
            limit: StepLimit::STANDARD,
        }
    }

    /// For a page that asks this many questions.
    pub fn sharing_limit(self, questions: usize) -> Self {
        Self { limit: StepLimit(self.limit.0 / questions.max(1)), ..self }
    }

    pub fn solve(&self, fixed: &Holders, outsiders: &[&Staff]) -> Staffing<solver::Plan<StaffId>> {
        let people = self.team.iter().chain(outsiders.iter().copied()).collect_vec();
        let pairs = self.course.pathway().tasks.iter().cartesian_product(people);
        let able =
            pairs.filter(|((_, task), who)| task.staff_role().is_some_and(|role| who.holds(role)));
        let team: Team<StaffId> = able.map(|((step, _), who)| (step.clone(), who.id)).collect();
        solver::finish(
            &self.course.run(),
            &Team { fixed: self.course.by_step(fixed), ..team },
            self.limit,
        )
    }

    /// With the tasks in the hands of `holders`. Helpers are picked from `outsiders`.
    pub fn outlook(&self, holders: &Holders, outsiders: &[Staff]) -> Outlook {
        let pathway = self.course.pathway();
        let as_assigned = match self.solve(holders, &[]) {
            Staffing::Possible(_) => return Outlook::CanFinish,
            Staffing::Unknown => return Outlook::Unknown,
            Staffing::Impossible(dead_end) => dead_end,
        };
        match self.solve(&self.at_work, &[]) {
            Staffing::Possible(_) => Outlook::Misassigned { why: as_assigned.describe(pathway) },
            Staffing::Impossible(dead_end) => Outlook::DeadEnd {
                why: dead_end.describe(pathway),
                helpers: self.helpers(&dead_end, outsiders),
            },
            Staffing::Unknown => Outlook::StuckAsAssigned { why: as_assigned.describe(pathway) },
        }
    }

    /// Those who would each clear the dead end, or failing that those who would together. Gaps in
    /// other roles are taken as filled, because they are reported in their turn.
    fn helpers(&self, dead_end: &DeadEnd, outsiders: &[Staff]) -> Vec<Colleague> {
        let pathway = self.course.pathway();
        let roles = dead_end
            .tasks
            .iter()
            .filter_map(|step| pathway.tasks.get(step)?.staff_role())
            .collect_vec();
        let (fitting, others): (Vec<&Staff>, Vec<&Staff>) =
            outsiders.iter().partition(|who| roles.iter().any(|&role| who.holds(role)));
        let brief = self.clone().sharing_limit(fitting.len() + 1);
        let suffice = |newcomers: &[&Staff]| {
            let outsiders = others.iter().chain(newcomers).copied().collect_vec();
            matches!(brief.solve(&self.at_work, &outsiders), Staffing::Possible(_))
        };
        let alone = fitting.iter().copied().filter(|&who| suffice(&[who])).collect_vec();
        let helpers = if alone.is_empty() && suffice(&fitting) { fitting } else { alone };
        helpers.into_iter().map(Colleague::from).collect()
    }
}

/// Call it outside any transaction.
pub(super) async fn of(
    hospital: &Hospital,
    scene: &Scene,
    case: &Case,
    course: &Course,
) -> Result<Outlook> {
    let outsiders =
        outsiders(&mut *hospital.db().read().await?, &scene.circle, case, course).await?;
    let puzzle = Puzzle::new(&scene.circle, case, course, scene.env.now);
    in_background(move || puzzle.outlook(&puzzle.assigned, &outsiders)).await
}

/// A few for each role, and those who have done a step before, whom a binding may need back.
async fn outsiders(
    conn: &mut Conn,
    circle: &Circle,
    case: &Case,
    course: &Course,
) -> Result<Vec<Staff>> {
    let earlier: Set<StaffId> = course.finished().map(|(_, by)| by).collect();
    let mut found = directory::several(conn, earlier.iter().copied().collect_vec()).await?;
    found.retain(|who| tasks::could_join(circle, case, who));
    let roles: Set<Role> =
        course.pathway().tasks.values().filter_map(model::Task::staff_role).collect();
    for &role in roles.iter() {
        let holders = directory::select_staff()
            .push("AND s.active = 1 AND p.active = 1")
            .push("AND s.id IN (SELECT staff_id FROM staff_roles WHERE role =")
            .bind(role)
            .push(") ORDER BY p.search, s.id")
            // The circle names everyone who could be passed over, but for the patient.
            .limit(OUTSIDERS + circle.staff.len() + 1);
        let holders = holders.all::<StaffRow>(conn).await?.into_iter().map(Staff::from);
        found.extend(holders.filter(|who| tasks::could_join(circle, case, who)).take(OUTSIDERS));
    }
    Ok(found.into_iter().unique_by(|who| who.id).collect())
}
