//! Separation and binding of duty, and the history that each constraint remembers.

use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::{Pathway, ReleaseId, StepId};
use crate::domain::coded_enum;

/// Nobody does tasks from both groups.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Separation {
    pub between: [Vec<StepId>; 2],
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub release: Option<ReleaseId>,
}

/// One person does all these tasks, every time.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Binding {
    pub tasks: Vec<StepId>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub release: Option<ReleaseId>,
}

/// A constraint of either kind.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Duty {
    Separate(Separation),
    Bind(Binding),
}

coded_enum! {
    pub enum DutyKind { SeparationOfDuty, BindingOfDuty }
}

impl Duty {
    pub fn kind(&self) -> DutyKind {
        match self {
            Self::Separate(_) => DutyKind::SeparationOfDuty,
            Self::Bind(_) => DutyKind::BindingOfDuty,
        }
    }

    pub fn release(&self) -> Option<&ReleaseId> {
        match self {
            Self::Separate(Separation { release, .. }) | Self::Bind(Binding { release, .. }) => {
                release.as_ref()
            }
        }
    }

    /// The two groups whose members it ties to each other. A binding ties its tasks to themselves.
    pub fn sides(&self) -> [&[StepId]; 2] {
        match self {
            Self::Separate(Separation { between: [left, right], .. }) => [left, right],
            Self::Bind(Binding { tasks, .. }) => [tasks, tasks],
        }
    }

    pub fn tasks(&self) -> impl Iterator<Item = &StepId> {
        self.sides().into_iter().flatten().unique()
    }

    pub fn concerns(&self, task: &StepId) -> bool {
        self.sides().iter().any(|side| side.contains(task))
    }

    /// Whether who does one of these tasks limits who may do the other.
    pub fn ties(&self, a: &StepId, b: &StepId) -> bool {
        let [left, right] = self.sides();
        left.contains(a) && right.contains(b) || left.contains(b) && right.contains(a)
    }

    /// Whether these people cannot do these tasks without a release in between.
    pub fn forbids<P: Eq>(&self, (a, one): (&StepId, &P), (b, other): (&StepId, &P)) -> bool {
        self.ties(a, b)
            && match self {
                Self::Separate(_) => one == other,
                Self::Bind(_) => one != other,
            }
    }

    /// The constraint as a clause, with tasks by their names.
    pub fn describe(&self, pathway: &Pathway) -> String {
        self.clause(|task| format!("\"{}\"", pathway.title(task)))
    }

    fn clause(&self, name: impl Fn(&StepId) -> String) -> String {
        let list = |tasks: &[StepId], word| tasks.iter().map(&name).join(word);
        match self {
            Self::Separate(Separation { between: [left, right], .. }) => {
                format!("whoever does {} must not do {}", list(left, " or "), list(right, " or "))
            }
            Self::Bind(Binding { tasks, .. }) => {
                format!("the same person must do {}", list(tasks, " and "))
            }
        }
    }
}

/// The constraint as a clause, with tasks by their identifiers.
impl fmt::Display for Duty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.clause(|task| format!("`{task}`")))
    }
}

/// For each constraint, everyone who has done one of its tasks since its own release event.
#[derive(Debug, Clone)]
pub struct Ledger<'a, P> {
    pages: Vec<(&'a Duty, Vec<(&'a StepId, P)>)>,
}

impl<'a, P: Clone + Eq> Ledger<'a, P> {
    pub fn new(duties: &'a [Duty]) -> Self {
        Self { pages: duties.iter().map(|duty| (duty, Vec::new())).collect() }
    }

    pub fn record(&mut self, task: &'a StepId, person: &P) {
        let line = (task, person.clone());
        for (duty, page) in &mut self.pages {
            if duty.concerns(task) && !page.contains(&line) {
                page.push(line.clone());
            }
        }
    }

    pub fn release(&mut self, event: &ReleaseId) {
        for (duty, page) in &mut self.pages {
            if duty.release() == Some(event) {
                page.clear();
            }
        }
    }

    /// The constraints that `person` would break by doing `task` next.
    pub fn broken_by(&self, task: &StepId, person: &P) -> impl Iterator<Item = &'a Duty> {
        self.pages().filter_map(move |(duty, page)| {
            let broken = page.iter().any(|(done, by)| duty.forbids((done, by), (task, person)));
            broken.then_some(duty)
        })
    }

    /// Each constraint, in the order given, with what it remembers.
    pub fn pages(&self) -> impl Iterator<Item = (&'a Duty, &[(&'a StepId, P)])> {
        self.pages.iter().map(|(duty, page)| (*duty, &page[..]))
    }

    /// The same history, with people under other identifiers.
    pub fn map<Q>(&self, mut rename: impl FnMut(&'a StepId, &P) -> Q) -> Ledger<'a, Q> {
        let pages = self.pages().map(|(duty, page)| {
            (duty, page.iter().map(|(task, by)| (*task, rename(task, by))).collect())
        });
        Ledger { pages: pages.collect() }
    }
}
