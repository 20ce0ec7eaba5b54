//! A pathway as its file states it: tasks, the flow between them, and duty constraints.

mod due;
mod duty;
mod flow;
mod names;
mod references;
mod trace;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

pub use self::{
    due::{Due, NotADueTime},
    duty::{Binding, Duty, DutyKind, Ledger, Separation},
    flow::{Flow, Step},
    names::{OneOrMany, ReleaseId, StepId},
    references::{MOST_STEPS, Mistake},
    trace::{BadEvent, Obstruction, ObstructionKind, Trace},
};
use crate::domain::{Kind, Role, Set, fold};

/// A workflow template. It may be unfinished, or meant for analysis alone:
/// [`Runnable`](super::engine::Runnable) is one that a case can follow.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pathway {
    #[serde(default)]
    pub name: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    pub tasks: IndexMap<StepId, Task>,
    /// Without it, the tasks follow one another as listed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flow: Option<Flow>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub separate: Vec<Separation>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub bind: Vec<Binding>,
    /// Who may do which task, for analysis outside a hospital.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub people: Option<IndexMap<String, Vec<StepId>>>,
    /// Access rules, for coverage outside a hospital.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rules: Option<IndexMap<String, Rule>>,
    /// Parts of an imported model that cannot be run. While any is listed, nor can the pathway.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unsupported: Vec<Omission>,
    /// Parts of an imported model that were left out and do not stop it from running.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ignored: Vec<Omission>,
}

impl Pathway {
    /// The separations, then the bindings.
    pub fn duties(&self) -> Vec<Duty> {
        let separations = self.separate.iter().cloned().map(Duty::Separate);
        separations.chain(self.bind.iter().cloned().map(Duty::Bind)).collect()
    }

    /// What to call a task: its name, or failing that its identifier.
    pub fn title<'a>(&'a self, task: &'a StepId) -> &'a str {
        self.tasks.get(task).and_then(|task| task.name.as_deref()).unwrap_or(task.as_str())
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Task {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// Free text, because analysis files and BPMN lanes name subjects of their own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub role: Option<String>,
    #[serde(skip_serializing_if = "is_nothing")]
    pub reads: Set<Kind>,
    #[serde(skip_serializing_if = "is_nothing")]
    pub writes: Set<Kind>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub due: Option<Due>,
    #[serde(skip_serializing_if = "OneOrMany::is_empty")]
    pub resource: OneOrMany<String>,
    #[serde(skip_serializing_if = "OneOrMany::is_empty")]
    pub action: OneOrMany<String>,
    #[serde(skip_serializing_if = "OneOrMany::is_empty")]
    pub environment: OneOrMany<String>,
}

fn is_nothing(kinds: &Set<Kind>) -> bool {
    kinds.is_empty()
}

impl Task {
    /// The staff role that `role` spells, so that a lane called "Front Desk" needs no editing.
    pub fn staff_role(&self) -> Option<Role> {
        fold(self.role.as_deref()?).replace(' ', "_").parse().ok()
    }
}

/// What an access rule targets.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rule {
    #[serde(skip_serializing_if = "OneOrMany::is_empty")]
    pub subject: OneOrMany<String>,
    #[serde(skip_serializing_if = "OneOrMany::is_empty")]
    pub resource: OneOrMany<String>,
    /// Shown beside the rule. Coverage rests on subjects and resources alone.
    #[serde(skip_serializing_if = "OneOrMany::is_empty")]
    pub action: OneOrMany<String>,
}

/// A part of a BPMN model that the pathway does not carry out.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[serde(deny_unknown_fields)]
#[error("{element} \"{name}\": {reason}")]
pub struct Omission {
    pub id: String,
    /// Its label in the model, or failing that its identifier.
    pub name: String,
    /// Its BPMN type, such as `boundaryEvent`.
    pub element: String,
    pub reason: String,
}
