//! Whether a pathway's parts refer to one another properly. Without that, not even analysis
//! makes sense.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::{Duty, Flow, Pathway, Step, StepId};

/// The most tasks and other steps, counted together, that a pathway may have.
pub const MOST_STEPS: usize = 1_000;
/// Checking a flow looks at every pair of those that leave one step together.
const MOST_LINKS: usize = 5_000;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Mistake {
    #[error("there are {0} steps, and the limit is {MOST_STEPS}")]
    TooManySteps(usize),
    #[error("there are {0} links between steps, and the limit is {MOST_LINKS}")]
    TooManyLinks(usize),
    #[error("{item} names `{task}`, which is not under `tasks`")]
    UnknownTask { item: String, task: StepId },
    #[error("{0} has an empty list of tasks")]
    EmptyGroup(String),
    #[error("`{0}` has its own meaning in a flow: choose another identifier")]
    Reserved(StepId),
    #[error("the flow has no `start`")]
    NoStart,
    #[error("`{from}` leads to `{to}`, which has no line of its own under `flow`")]
    UnknownStep { from: StepId, to: StepId },
    #[error("`{0}` leads back to `start`: name the step that follows it instead")]
    BackToStart(StepId),
    #[error("`{0}` leads nowhere: name the next step, or `end`")]
    LeadsNowhere(StepId),
    #[error("`{0}` can only name what follows it: make the choice, join or release its own step")]
    NotPlain(StepId),
    #[error("`{join}` must wait for exactly the steps that lead to it: [{}]", .arrivals.iter().join(", "))]
    WrongArrivals { join: StepId, arrivals: Vec<StepId> },
}

impl Pathway {
    pub fn check_references(&self) -> Result<(), Mistake> {
        let others = self.flow.iter().flat_map(Flow::keys).filter(|id| !id.is_reserved());
        let steps = self.tasks.keys().chain(others).unique().count();
        if steps > MOST_STEPS {
            return Err(Mistake::TooManySteps(steps));
        }
        let links = self.flow.iter().flat_map(Flow::values).flat_map(Step::targets).count();
        if links > MOST_LINKS {
            return Err(Mistake::TooManyLinks(links));
        }
        for (number, separation) in (1..).zip(&self.separate) {
            self.check_duty(
                format!("`separate` item {number}"),
                &Duty::Separate(separation.clone()),
            )?;
        }
        for (number, binding) in (1..).zip(&self.bind) {
            self.check_duty(format!("`bind` item {number}"), &Duty::Bind(binding.clone()))?;
        }
        for (person, tasks) in self.people.iter().flatten() {
            self.check_tasks(format!("`{person}` under `people`"), tasks)?;
        }
        self.flow.as_ref().map_or(Ok(()), |flow| self.check_flow(flow))
    }

    fn check_duty(&self, item: String, duty: &Duty) -> Result<(), Mistake> {
        if duty.sides().iter().any(|side| side.is_empty()) {
            return Err(Mistake::EmptyGroup(item));
        }
        self.check_tasks(item, duty.tasks())
    }

    fn check_tasks<'a>(
        &self,
        item: String,
        named: impl IntoIterator<Item = &'a StepId>,
    ) -> Result<(), Mistake> {
        let unknown = named.into_iter().find(|&task| !self.tasks.contains_key(task));
        unknown.map_or(Ok(()), |task| Err(Mistake::UnknownTask { item, task: task.clone() }))
    }

    /// Applies to the flow that a plain list of tasks implies, too, once it is to be run.
    pub(crate) fn check_flow(&self, flow: &Flow) -> Result<(), Mistake> {
        let last = flow.keys().filter(|id| id.is_end());
        if let Some(id) = self.tasks.keys().chain(last).find(|id| id.is_reserved()) {
            return Err(Mistake::Reserved(id.clone()));
        }
        if !flow.contains_key(&StepId::start()) {
            return Err(Mistake::NoStart);
        }
        flow.iter().try_for_each(|(id, step)| self.check_step(flow, id, step))
    }

    fn check_step(&self, flow: &Flow, id: &StepId, step: &Step) -> Result<(), Mistake> {
        let outcomes = step.outcomes();
        if outcomes.is_empty() || outcomes.iter().any(|next| next.is_empty()) {
            return Err(Mistake::LeadsNowhere(id.clone()));
        }
        if (self.tasks.contains_key(id) || id.is_reserved()) && !matches!(step, Step::Then(_)) {
            return Err(Mistake::NotPlain(id.clone()));
        }
        for to in step.targets().filter(|to| !to.is_end()) {
            if to.is_reserved() {
                return Err(Mistake::BackToStart(id.clone()));
            }
            if !flow.contains_key(to) {
                return Err(Mistake::UnknownStep { from: id.clone(), to: to.clone() });
            }
        }
        if let Step::Join { wait_for, .. } = step {
            let arrivals = Step::leading_to(flow, id);
            if BTreeSet::from_iter(wait_for) != BTreeSet::from_iter(&arrivals) {
                return Err(Mistake::WrongArrivals { join: id.clone(), arrivals });
            }
        }
        Ok(())
    }
}
