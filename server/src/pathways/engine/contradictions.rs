//! Constraints that nobody could satisfy, however many staff there were.

use std::collections::{HashMap, VecDeque, hash_map::Entry};

use itertools::Itertools;

use super::Fault;
use crate::pathways::model::{Duty, DutyKind, StepId};

/// For each task, those that must be done by the same person, and the binding that says so.
type Bonds<'a> = HashMap<&'a StepId, Vec<(&'a StepId, &'a Duty)>>;

/// One fault for each separation whose two sides are chained together by bindings. `meet` tells
/// whether two tasks can both happen without the constraint's release between them.
pub fn find(duties: &[Duty], meet: impl Fn(&Duty, &StepId, &StepId) -> bool) -> Vec<Fault> {
    let of_kind = |kind| duties.iter().filter(move |duty| duty.kind() == kind);
    let mut bonds = Bonds::new();
    for binding in of_kind(DutyKind::BindingOfDuty) {
        let tasks: Vec<_> = binding.tasks().collect();
        for [a, b] in tasks.into_iter().array_combinations().filter(|[a, b]| meet(binding, a, b)) {
            bonds.entry(a).or_default().push((b, binding));
            bonds.entry(b).or_default().push((a, binding));
        }
    }
    let contradiction = |separation: &Duty| {
        let [left, right] = separation.sides();
        left.iter().find_map(|a| {
            let chains = chains_from(a, &bonds);
            let (b, chain) = right.iter().find_map(|b| {
                chains.get(b).filter(|_| a == b || meet(separation, a, b)).map(|chain| (b, chain))
            })?;
            let constraints = [separation].into_iter().chain(chain.iter().copied()).cloned();
            let tasks = [a.clone(), b.clone()];
            Some(Fault::Contradiction { tasks, constraints: constraints.dedup().collect() })
        })
    };
    of_kind(DutyKind::SeparationOfDuty).filter_map(contradiction).collect()
}

/// The tasks bound to `first`, each with a shortest chain of bindings that leads to it.
fn chains_from<'a>(first: &'a StepId, bonds: &Bonds<'a>) -> HashMap<&'a StepId, Vec<&'a Duty>> {
    let mut chains = HashMap::from([(first, Vec::new())]);
    let mut pending = VecDeque::from([(first, Vec::new())]);
    while let Some((task, chain)) = pending.pop_front() {
        for &(next, binding) in bonds.get(task).into_iter().flatten() {
            if let Entry::Vacant(unseen) = chains.entry(next) {
                let longer = unseen.insert([&chain[..], &[binding]].concat());
                pending.push_back((next, longer.clone()));
            }
        }
    }
    chains
}
