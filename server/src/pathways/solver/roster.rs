//! Occurrences of tasks and the ties between them: filling them with people, or finding the few
//! tasks and constraints that make that impossible.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::{
    budget::{Budget, Found},
    colouring::Graph,
};
use crate::pathways::model::DutyKind;

/// The steps that may go on making an explanation smaller, and on one attempt at that.
const EXPLAINING: usize = 100_000;
const ONE_ATTEMPT: usize = 10_000;

/// One occurrence of a task.
#[derive(Debug, Clone)]
pub struct Slot {
    pub task: usize,
    /// It has happened, and `people` holds just the one who did it.
    pub is_past: bool,
    pub people: FixedBitSet,
}

/// Two slots that a constraint gives to the same person, or to different people.
#[derive(Debug, Clone, Copy)]
pub struct Tie {
    pub duty: usize,
    pub kind: DutyKind,
    pub slots: [usize; 2],
}

/// The person for each slot.
pub type Chosen = BTreeMap<usize, usize>;

#[derive(Debug, Clone, Default)]
pub struct Roster {
    pub slots: Vec<Slot>,
    ties: Vec<Tie>,
}

impl Roster {
    pub fn add(&mut self, slot: Slot) -> usize {
        self.slots.push(slot);
        self.slots.len() - 1
    }

    pub fn tie(&mut self, duty: usize, kind: DutyKind, slots: [usize; 2]) {
        self.ties.push(Tie { duty, kind, slots });
    }

    /// The steps that one pass over it is worth.
    pub fn weight(&self) -> usize {
        1 + self.slots.len() + self.ties.len() / 8
    }

    pub fn counts(&self, slot: usize, scope: &Scope) -> bool {
        self.slots[slot].is_past || scope.has(Factor::Task(self.slots[slot].task))
    }

    pub fn ties_in(&self, scope: &Scope) -> impl Iterator<Item = &Tie> {
        self.ties.iter().filter(|tie| {
            scope.has(Factor::Duty(tie.duty)) && tie.slots.iter().all(|&s| self.counts(s, scope))
        })
    }

    /// Chooses people for the slots in `scope`. Bound slots merge into one vertex, and what is
    /// left is to colour a graph with people.
    pub fn fill(&self, scope: &Scope, budget: &mut Budget) -> Found<Chosen> {
        budget.spend(self.weight())?;
        let (bound, separated): (Vec<&Tie>, Vec<&Tie>) =
            self.ties_in(scope).partition(|tie| tie.kind == DutyKind::BindingOfDuty);
        let mut group = (0..self.slots.len()).collect_vec();
        for tie in bound {
            let [kept, merged] = tie.slots.map(|slot| group[slot]);
            if kept != merged {
                group.iter_mut().filter(|own| **own == merged).for_each(|own| *own = kept);
            }
        }

        let slots = (0..self.slots.len()).filter(|&slot| self.counts(slot, scope)).collect_vec();
        let mut vertex_of_group = BTreeMap::new();
        let mut vertex_of = vec![0; self.slots.len()];
        let mut lists: Vec<FixedBitSet> = Vec::new();
        for &slot in &slots {
            let people = &self.slots[slot].people;
            vertex_of[slot] = *vertex_of_group.entry(group[slot]).or_insert_with(|| {
                lists.push(people.clone());
                lists.len() - 1
            });
            lists[vertex_of[slot]].intersect_with(people);
        }
        let edges = separated.iter().map(|tie| tie.slots.map(|slot| vertex_of[slot]));
        let colours = Graph::new(lists, edges).colour(budget)?;
        Ok(colours.map(|of| slots.iter().map(|&slot| (slot, of[vertex_of[slot]])).collect()))
    }

    /// A small part of `scope` in which the roster cannot be filled, given that it cannot in all.
    pub fn core(&self, scope: &Scope, budget: &mut Budget) -> Scope {
        let mut core = scope.shrink(budget, |part, budget| self.fill(part, budget));
        // Should shrinking have been cut short, at least name no constraint that ties nothing.
        core.duties = self.ties_in(&core).map(|tie| tie.duty).collect();
        core
    }
}

/// Something that can be to blame for a dead end, by its position in the pathway.
#[derive(Debug, Clone, Copy)]
pub enum Factor {
    Task(usize),
    Duty(usize),
}

/// The tasks that need a person and the constraints that count. Leaving any out can only make
/// staffing easier, so what is impossible in a small scope is impossible outright.
#[derive(Debug, Clone, Default)]
pub struct Scope {
    tasks: FixedBitSet,
    duties: FixedBitSet,
}

impl Scope {
    pub fn everything(tasks: usize, duties: usize) -> Self {
        Self { tasks: (0..tasks).collect(), duties: (0..duties).collect() }
    }

    pub fn has(&self, factor: Factor) -> bool {
        match factor {
            Factor::Task(task) => self.tasks.contains(task),
            Factor::Duty(duty) => self.duties.contains(duty),
        }
    }

    pub fn widen(&mut self, other: &Self) {
        self.tasks.union_with(&other.tasks);
        self.duties.union_with(&other.duties);
    }

    fn without(&self, factors: &[Factor]) -> Self {
        let mut rest = self.clone();
        for &factor in factors {
            match factor {
                Factor::Task(task) => rest.tasks.remove(task),
                Factor::Duty(duty) => rest.duties.remove(duty),
            }
        }
        rest
    }

    /// Drops whatever `solve` still fails without: tasks, then constraints, in ever smaller
    /// batches. The result is minimal unless the steps run out, and a true cause in any case.
    pub fn shrink<T>(
        &self,
        budget: &mut Budget,
        solve: impl Fn(&Self, &mut Budget) -> Found<T>,
    ) -> Self {
        let mut core = self.clone();
        let tasks = self.tasks.ones().rev().map(Factor::Task).collect_vec();
        let duties = self.duties.ones().rev().map(Factor::Duty).collect_vec();
        budget.lend(EXPLAINING, |budget| {
            for mut suspects in [tasks, duties] {
                let mut batch = suspects.len();
                while batch > 0 {
                    for dropped in suspects.chunks(batch) {
                        let rest = core.without(dropped);
                        if let Ok(None) = budget.lend(ONE_ATTEMPT, |budget| solve(&rest, budget)) {
                            core = rest;
                        }
                    }
                    suspects.retain(|&factor| core.has(factor));
                    batch /= 2;
                }
            }
        });
        core
    }
}
