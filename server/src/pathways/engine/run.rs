//! Where one run of a pathway stands, worked out from its history alone.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::{
    Runnable,
    net::{Marking, Place, PlaceId, PlaceKind},
};
use crate::pathways::model::{Duty, Ledger, ReleaseId, Step, StepId};

/// Something that a person did. Release events follow from these, and so are not stored.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Event<P> {
    Finished { task: StepId, by: P },
    Chose { choice: StepId, answer: String },
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum OutOfTurn {
    #[error("it is not the turn of the task `{0}`")]
    Task(StepId),
    #[error("the choice `{0}` is not waiting for an answer")]
    Choice(StepId),
    #[error("`{answer}` is not an answer to `{choice}`")]
    Answer { choice: StepId, answer: String },
}

/// A choice that waits for a person.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Question<'a> {
    pub choice: &'a StepId,
    pub ask: &'a str,
    pub answers: Vec<&'a str>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TaskState {
    /// Its turn has come, for the first time or again.
    Enabled,
    Done,
    /// Not done yet, and some way on leads to it.
    Upcoming,
    /// Never done, and now out of reach.
    Skipped,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Progress {
    pub state: TaskState,
    pub times_done: usize,
    /// Whether it is enabled or may become so. In a loop, that holds for a done task too.
    pub may_come: bool,
}

/// One run, in which people are identified by `P`.
#[derive(Debug, Clone)]
pub struct Run<'a, P> {
    runnable: &'a Runnable,
    marking: Marking,
    ledger: Ledger<'a, P>,
    finished: Vec<&'a StepId>,
    released: Vec<&'a ReleaseId>,
}

impl<'a, P: Clone + Eq> Run<'a, P> {
    pub fn start(runnable: &'a Runnable) -> Self {
        let (marking, released) = runnable.net().begin();
        let ledger = Ledger::new(runnable.duties());
        Self { runnable, marking, ledger, finished: Vec::new(), released }
    }

    pub fn replay(runnable: &'a Runnable, history: &[Event<P>]) -> Result<Self, OutOfTurn> {
        let mut run = Self::start(runnable);
        history.iter().try_for_each(|event| run.apply(event))?;
        Ok(run)
    }

    /// Records what happened, if it was that step's turn. Duty constraints are not checked here:
    /// ask [`Self::objections`] before the task is assigned and before it starts.
    pub fn apply(&mut self, event: &Event<P>) -> Result<(), OutOfTurn> {
        let net = self.runnable.net();
        let (place, outcome) = match event {
            Event::Finished { task, by } => {
                let found = self.waiting(PlaceKind::Task).find(|(_, step)| *step == task);
                let (place, task) = found.ok_or_else(|| OutOfTurn::Task(task.clone()))?;
                self.ledger.record(task, by);
                self.finished.push(task);
                (place, 0)
            }
            Event::Chose { choice, answer } => {
                let question = self.questions().into_iter().find(|asked| asked.choice == choice);
                let found = net.place_of(choice).zip(question);
                let (place, question) = found.ok_or_else(|| OutOfTurn::Choice(choice.clone()))?;
                let outcome = question.answers.iter().position(|known| known == answer);
                let unknown =
                    || OutOfTurn::Answer { choice: choice.clone(), answer: answer.clone() };
                (place, outcome.ok_or_else(unknown)?)
            }
        };
        for event in net.advance(&mut self.marking, place, outcome) {
            self.ledger.release(event);
            self.released.push(event);
        }
        Ok(())
    }

    /// The tasks that can be started now.
    pub fn enabled(&self) -> Vec<&'a StepId> {
        self.waiting(PlaceKind::Task).map(|(_, task)| task).collect()
    }

    /// The choices that wait for an answer. Parallel branches may each have one.
    pub fn questions(&self) -> Vec<Question<'a>> {
        let flow = self.runnable.pathway().flow.as_ref();
        let question = |(_, choice)| match flow?.get(choice)? {
            Step::Choice { ask, answers } => Some(Question {
                choice,
                ask,
                answers: answers.keys().map(String::as_str).collect(),
            }),
            _ => None,
        };
        self.waiting(PlaceKind::Choice).filter_map(question).collect()
    }

    /// Every task, in the pathway's order.
    pub fn progress(&self) -> IndexMap<&'a StepId, Progress> {
        let enabled = self.enabled();
        let net = self.runnable.net();
        let ahead = net.reach(self.marking.iter().copied(), |_| false);
        let progress = |task: &'a StepId| {
            let times_done = self.finished.iter().filter(|&&done| done == task).count();
            let may_come = net.place_of(task).is_some_and(|place| ahead[place]);
            let state = match (times_done, may_come) {
                _ if enabled.contains(&task) => TaskState::Enabled,
                (1.., _) => TaskState::Done,
                (0, true) => TaskState::Upcoming,
                (0, false) => TaskState::Skipped,
            };
            (task, Progress { state, times_done, may_come })
        };
        self.runnable.pathway().tasks.keys().map(progress).collect()
    }

    /// The release events so far, in order.
    pub fn released(&self) -> &[&'a ReleaseId] {
        &self.released
    }

    pub fn is_complete(&self) -> bool {
        self.marking.is_empty()
    }

    /// The constraints that stop `person` from being assigned, or starting, the next occurrence
    /// of `task`. `held` says who is assigned to or working on the next occurrence of others.
    ///
    /// Two tasks do not clash if a release is certain to come between them, or if they lie on
    /// branches that exclude each other.
    pub fn objections(
        &self,
        task: &StepId,
        person: &P,
        held: &BTreeMap<StepId, P>,
    ) -> Vec<&'a Duty> {
        let in_history: Vec<&Duty> = self.ledger.broken_by(task, person).collect();
        let objects = |duty: &&'a Duty| {
            let remembers = in_history.contains(duty)
                && self.can_come(task, |place| place.fires(duty.release()));
            let next_is = |first: &StepId, then: &StepId| {
                self.can_come(first, |place| place.step == *then)
                    && self.runnable.can_follow(duty, first, then)
            };
            remembers
                || held.iter().any(|(other, holder)| {
                    other != task
                        && duty.forbids((task, person), (other, holder))
                        && (next_is(task, other) || next_is(other, task))
                })
        };
        self.runnable.duties().iter().filter(objects).collect()
    }

    /// Whether `task` can have its turn without any `closed` place being passed first.
    fn can_come(&self, task: &StepId, closed: impl Fn(&Place) -> bool) -> bool {
        let net = self.runnable.net();
        net.place_of(task).is_some_and(|task| net.reach(self.marking.iter().copied(), closed)[task])
    }

    fn waiting(&self, kind: PlaceKind) -> impl Iterator<Item = (PlaceId, &'a StepId)> {
        let places = &self.runnable.net().places;
        let of_kind = self.marking.iter().filter(move |&&id| places[id].kind == kind);
        of_kind.map(|&id| (id, &places[id].step))
    }

    pub fn runnable(&self) -> &'a Runnable {
        self.runnable
    }

    pub(in crate::pathways) fn marking(&self) -> &Marking {
        &self.marking
    }

    pub(in crate::pathways) fn ledger(&self) -> &Ledger<'a, P> {
        &self.ledger
    }
}
