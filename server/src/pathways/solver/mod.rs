//! Finding people for a pathway's tasks, exactly: a plan, a proof that there is none, or an
//! admission that the search ran out of steps.

mod budget;
mod colouring;
mod finishing;
mod roster;
mod way;

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use itertools::Itertools;

pub use self::budget::StepLimit;
use self::{
    budget::{Budget, Exhausted},
    finishing::Ending,
    roster::{Factor, Roster, Scope, Slot},
};
use super::{
    engine::{Event, Run},
    model::{Duty, Pathway, Step, StepId},
};

/// The people on hand, identified by `P`.
#[derive(Debug, Clone)]
pub struct Team<P> {
    /// Who may do each task. A task that is not listed has nobody.
    pub able: BTreeMap<StepId, BTreeSet<P>>,
    /// Who is assigned to, or working on, a task's next occurrence. They must be able, too.
    pub fixed: BTreeMap<StepId, P>,
}

impl<P: Ord> FromIterator<(StepId, P)> for Team<P> {
    /// From who may do what, with nobody fixed.
    fn from_iter<I: IntoIterator<Item = (StepId, P)>>(pairs: I) -> Self {
        let mut able = BTreeMap::<_, BTreeSet<P>>::new();
        for (task, person) in pairs {
            able.entry(task).or_default().insert(person);
        }
        Self { able, fixed: BTreeMap::new() }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Staffing<Plan> {
    Possible(Plan),
    Impossible(DeadEnd),
    /// The step limit came first.
    Unknown,
}

/// One person for each task.
pub type Assignment<P> = IndexMap<StepId, P>;

/// One way to finish a run.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Plan<P> {
    /// What would have to happen, in order.
    pub events: Vec<Event<P>>,
    /// Who does the next occurrence of each task on that way.
    pub assignment: Assignment<P>,
}

/// Tasks that cannot be staffed under these constraints, even if all others are ignored. With no
/// constraints, there is simply nobody for them.
#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize)]
pub struct DeadEnd {
    pub tasks: Vec<StepId>,
    pub constraints: Vec<Duty>,
}

impl DeadEnd {
    fn new(pathway: &Pathway, duties: &[Duty], scope: &Scope) -> Self {
        let tasks = pathway.tasks.keys().enumerate();
        let tasks = tasks.filter(|&(task, _)| scope.has(Factor::Task(task)));
        let duties = duties.iter().enumerate().filter(|&(duty, _)| scope.has(Factor::Duty(duty)));
        Self {
            tasks: tasks.map(|(_, task)| task.clone()).collect(),
            constraints: duties.map(|(_, duty)| duty.clone()).collect(),
        }
    }

    /// A sentence that names the tasks and the constraints.
    pub fn describe(&self, pathway: &Pathway) -> String {
        let tasks = self.tasks.iter().map(|task| format!("\"{}\"", pathway.title(task))).join(", ");
        let reasons = self.constraints.iter().map(|duty| duty.describe(pathway)).join(", and ");
        if reasons.is_empty() {
            format!("There is nobody to do {tasks}.")
        } else {
            format!("There are not the right people for {tasks}, because {reasons}.")
        }
    }
}

/// Gives every task one person, whatever the flow, honouring every constraint as if nothing
/// were ever released.
pub fn staff<P: Ord + Clone>(
    pathway: &Pathway,
    team: &Team<P>,
    limit: StepLimit,
) -> Staffing<Assignment<P>> {
    let duties = pathway.duties();
    let people = People::new(pathway, team, []);
    let mut roster = Roster::default();
    for task in 0..pathway.tasks.len() {
        roster.add(Slot { task, is_past: false, people: people.first_time[task].clone() });
    }
    for (number, duty) in duties.iter().enumerate() {
        let [left, right] = duty.sides().map(|side| {
            side.iter().filter_map(|task| pathway.tasks.get_index_of(task)).collect_vec()
        });
        for (&a, &b) in left.iter().cartesian_product(&right) {
            roster.tie(number, duty.kind(), [a, b]);
        }
    }

    let mut budget = Budget::new(limit);
    let everything = Scope::everything(pathway.tasks.len(), duties.len());
    match roster.fill(&everything, &mut budget) {
        Ok(Some(chosen)) => {
            let chosen = chosen.into_values().map(|person| people.all[person].clone());
            Staffing::Possible(pathway.tasks.keys().cloned().zip(chosen).collect())
        }
        Ok(None) => {
            let core = roster.core(&everything, &mut budget);
            Staffing::Impossible(DeadEnd::new(pathway, &duties, &core))
        }
        Err(Exhausted) => Staffing::Unknown,
    }
}

/// Whether the team can finish a run by some way through its remaining choices and loops, with
/// every release counted where it falls.
pub fn finish<P: Ord + Clone>(
    run: &Run<'_, P>,
    team: &Team<P>,
    limit: StepLimit,
) -> Staffing<Plan<P>> {
    let (runnable, pathway) = (run.runnable(), run.runnable().pathway());
    let remembered = run.ledger().pages().flat_map(|(_, page)| page).map(|(_, person)| person);
    let people = People::new(pathway, team, remembered);
    let here = way::Way::from_run(run, &people);
    let (way, chosen) = match finishing::search(&here, &mut Budget::new(limit)) {
        Ok(Ending::Staffed(way, chosen)) => (way, chosen),
        Ok(Ending::Dead(core)) => {
            return Staffing::Impossible(DeadEnd::new(pathway, runnable.duties(), &core));
        }
        Err(Exhausted) => return Staffing::Unknown,
    };

    let steps = pathway.steps();
    let mut plan = Plan { events: Vec::new(), assignment: Assignment::new() };
    for made in &way.moves {
        let step = runnable.net().places[made.place].step.clone();
        if let Some(slot) = made.slot {
            let by = people.all[chosen[&slot]].clone();
            plan.assignment.entry(step.clone()).or_insert_with(|| by.clone());
            plan.events.push(Event::Finished { task: step, by });
        } else if let Some(Step::Choice { answers, .. }) = steps.get(&step) {
            let answer = answers.keys()[made.outcome].clone();
            plan.events.push(Event::Chose { choice: step, answer });
        }
    }
    Staffing::Possible(plan)
}

/// A team with its people and tasks numbered.
struct People<'a, P> {
    all: Vec<&'a P>,
    /// Who can take each task's next occurrence, which may be fixed.
    first_time: Vec<FixedBitSet>,
    later: Vec<FixedBitSet>,
}

impl<'a, P: Ord> People<'a, P> {
    fn new(pathway: &Pathway, team: &'a Team<P>, past: impl IntoIterator<Item = &'a P>) -> Self {
        let all = BTreeSet::from_iter(team.able.values().flatten().chain(past));
        let mut people =
            Self { all: Vec::from_iter(all), first_time: Vec::new(), later: Vec::new() };
        for task in pathway.tasks.keys() {
            let able = people.set(team.able.get(task).into_iter().flatten());
            let fixed = team.fixed.get(task).map(|person| &people.set([person]) & &able);
            people.first_time.push(fixed.unwrap_or_else(|| able.clone()));
            people.later.push(able);
        }
        people
    }

    fn set<'p>(&self, members: impl IntoIterator<Item = &'p P>) -> FixedBitSet
    where
        P: 'p,
    {
        let mut set = FixedBitSet::with_capacity(self.all.len());
        set.extend(members.into_iter().filter_map(|person| self.all.binary_search(&person).ok()));
        set
    }
}
