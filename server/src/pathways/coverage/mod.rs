//! Which access rules speak of which tasks, and which rules no task needs.

mod targets;

use indexmap::IndexMap;
use itertools::Itertools;
use serde::Serialize;

pub use self::targets::{UnreadablePolicy, rules_of};
use super::model::{Pathway, Rule, StepId, Task};
use crate::domain::{Operation, coded_enum};

coded_enum! {
    pub enum Extent { Full, Partial, None }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Coverage {
    pub tasks: IndexMap<StepId, TaskCoverage>,
    pub unused_rules: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct TaskCoverage {
    pub subject: Option<String>,
    pub action: Vec<String>,
    pub resource: Vec<String>,
    pub environment: Vec<String>,
    pub coverage: Extent,
    /// Those that target its subject or one of its resources.
    pub rules: Vec<String>,
    /// Its subject and resources that no rule targets.
    pub uncovered: Vec<String>,
}

impl Coverage {
    /// `rules` are a file's own, or [`rules_of`] a hospital policy.
    pub fn of(pathway: &Pathway, rules: &IndexMap<String, Rule>) -> Self {
        let tasks: IndexMap<_, _> =
            pathway.tasks.iter().map(|(id, task)| (id.clone(), cover(task, rules))).collect();
        let unused = rules.keys().filter(|id| !tasks.values().any(|task| task.rules.contains(id)));
        Self { unused_rules: unused.cloned().collect(), tasks }
    }
}

fn cover(task: &Task, rules: &IndexMap<String, Rule>) -> TaskCoverage {
    let kinds = task.reads.iter().chain(task.writes.iter()).map(ToString::to_string);
    let resource = task.resource.iter().cloned().chain(kinds).unique().collect_vec();
    let operations = [(Operation::Read, &task.reads), (Operation::Write, &task.writes)];
    let operations = operations.iter().filter(|(_, kinds)| !kinds.is_empty());
    let action = task.action.iter().cloned().chain(operations.map(|(name, _)| name.to_string()));

    let spellings = [task.role.clone(), task.staff_role().map(|role| role.to_string())];
    let has_subject = |rule: &Rule| spellings.iter().flatten().any(|s| rule.subject.contains(s));
    let has_resource = |rule: &Rule| resource.iter().any(|name| rule.resource.contains(name));
    let covering = rules.iter().filter(|(_, rule)| has_subject(rule) || has_resource(rule));
    let covering = covering.map(|(id, _)| id.clone()).collect_vec();

    let subject_left = task.role.iter().filter(|_| !rules.values().any(has_subject));
    let resources_left =
        resource.iter().filter(|name| !rules.values().any(|rule| rule.resource.contains(name)));
    let uncovered = subject_left.chain(resources_left).cloned().collect_vec();
    let coverage = if covering.is_empty() {
        Extent::None
    } else if uncovered.is_empty() && task.role.is_some() && !resource.is_empty() {
        Extent::Full
    } else {
        Extent::Partial
    };
    TaskCoverage {
        subject: task.role.clone(),
        action: action.unique().collect(),
        resource,
        environment: task.environment.to_vec(),
        coverage,
        rules: covering,
        uncovered,
    }
}
