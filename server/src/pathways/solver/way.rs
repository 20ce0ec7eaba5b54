//! One way on from where a run stands, with the people not yet chosen.

use std::collections::{BTreeSet, HashMap, HashSet};

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use itertools::Itertools;

use super::{
    People,
    budget::{Budget, Exhausted},
    roster::{Factor, Roster, Scope, Slot, Tie},
};
use crate::pathways::{
    engine::{
        Run, Runnable,
        net::{Marking, PlaceId},
    },
    model::{DutyKind, Ledger},
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Move {
    pub place: PlaceId,
    pub outcome: usize,
    /// Present for a task, and absent for a choice.
    pub slot: Option<usize>,
}

#[derive(Debug, Clone)]
pub struct Way<'a> {
    pub runnable: &'a Runnable,
    first_time: &'a [FixedBitSet],
    later: &'a [FixedBitSet],
    pub marking: Marking,
    pub moves: Vec<Move>,
    pub roster: Roster,
    /// Holds slots in place of people.
    ledger: Ledger<'a, usize>,
    /// The tasks whose next occurrence is fixed and has yet to come.
    still_fixed: BTreeSet<usize>,
}

impl<'a> Way<'a> {
    pub(super) fn from_run<P: Ord + Clone>(run: &Run<'a, P>, people: &'a People<'_, P>) -> Self {
        let People { first_time, later, .. } = people;
        let tasks = &run.runnable().pathway().tasks;
        let mut roster = Roster::default();
        let ledger = run.ledger().map(|task, person| {
            let task = tasks.get_index_of(task).unwrap_or_default();
            roster.add(Slot { task, is_past: true, people: people.set([person]) })
        });
        Self {
            runnable: run.runnable(),
            first_time,
            later,
            marking: run.marking().clone(),
            moves: Vec::new(),
            roster,
            ledger,
            still_fixed: (0..tasks.len()).filter(|&task| first_time[task] != later[task]).collect(),
        }
    }

    pub fn take(&mut self, place: PlaceId, outcome: usize) {
        let net = self.runnable.net();
        let step = &net.places[place].step;
        let slot = self.runnable.pathway().tasks.get_index_of(step).map(|task| {
            let people = if self.still_fixed.remove(&task) { self.first_time } else { self.later };
            let slot = self.roster.add(Slot { task, is_past: false, people: people[task].clone() });
            for (number, (duty, page)) in self.ledger.pages().enumerate() {
                for &(_, earlier) in page.iter().filter(|(done, _)| duty.ties(done, step)) {
                    self.roster.tie(number, duty.kind(), [earlier, slot]);
                }
            }
            self.ledger.record(step, &slot);
            slot
        });
        for event in net.advance(&mut self.marking, place, outcome) {
            self.ledger.release(event);
        }
        self.moves.push(Move { place, outcome, slot });
    }

    /// How many of its moves go round a loop again.
    pub fn repeats(&self) -> usize {
        self.moves.len() - self.moves.iter().unique_by(|made| made.place).count()
    }

    /// What of this way can still matter to the tasks to come.
    pub fn legacy(&self, scope: &Scope) -> Legacy {
        let net = self.runnable.net();
        let mut remembered = HashMap::<usize, BTreeSet<usize>>::new();
        for (number, (duty, page)) in self.ledger.pages().enumerate() {
            if !scope.has(Factor::Duty(number)) || page.is_empty() {
                continue;
            }
            let ahead = net.reach(self.marking.clone(), |place| place.fires(duty.release()));
            let ahead = ahead.ones().map(|place| &net.places[place].step).collect_vec();
            for &(done, slot) in page {
                if self.roster.counts(slot, scope) && ahead.iter().any(|to| duty.ties(done, to)) {
                    remembered.entry(slot).or_default().insert(number);
                }
            }
        }

        // Slots that are forgotten still limit, through their ties, those that are remembered.
        let ties = self.roster.ties_in(scope).collect_vec();
        let mut slots: IndexSet<usize> = remembered.keys().copied().sorted().collect();
        let mut next = 0;
        while let Some(&slot) = slots.get_index(next) {
            let touching = ties.iter().filter(|tie| tie.slots.contains(&slot));
            slots.extend(touching.flat_map(|tie| tie.slots));
            next += 1;
        }
        let renumber = |&&Tie { kind, slots: [a, b], .. }: &&Tie| {
            let (a, b) = slots.get_index_of(&a).zip(slots.get_index_of(&b))?;
            Some([(kind, a, b), (kind, b, a)])
        };
        let mut describe = |slot: usize| {
            (self.roster.slots[slot].clone(), remembered.remove(&slot).unwrap_or_default())
        };
        let still_fixed = self.still_fixed.iter().filter(|&&task| scope.has(Factor::Task(task)));
        Legacy {
            ties: ties.iter().filter_map(renumber).flatten().collect(),
            slots: slots.iter().map(|&slot| describe(slot)).collect(),
            still_fixed: still_fixed.copied().collect(),
        }
    }
}

/// The demands that a way so far makes on any way on from it.
#[derive(Debug)]
pub struct Legacy {
    /// Each with the constraints that remember it.
    slots: Vec<(Slot, BTreeSet<usize>)>,
    ties: HashSet<(DutyKind, usize, usize)>,
    still_fixed: BTreeSet<usize>,
}

impl Legacy {
    /// Whether all these demands are found within `other`. If so, whoever can go on from `other`
    /// can go on from here, so `other` need not be explored. This is what ends loops.
    pub fn is_within(&self, other: &Self, budget: &mut Budget) -> Result<bool, Exhausted> {
        budget.spend(1)?;
        Ok(self.still_fixed.is_subset(&other.still_fixed)
            && self.embed(other, &mut Vec::new(), budget)?)
    }

    /// Extends `images`, which holds the counterpart in `other` of each slot so far.
    fn embed(
        &self,
        other: &Self,
        images: &mut Vec<usize>,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let next = images.len();
        let Some((slot, duties)) = self.slots.get(next) else { return Ok(true) };
        for (image, (counterpart, its_duties)) in other.slots.iter().enumerate() {
            let is_as_demanding = counterpart.task == slot.task
                && counterpart.people.is_subset(&slot.people)
                && duties.is_subset(its_duties);
            if !is_as_demanding {
                continue;
            }
            budget.spend(1 + next)?;
            let mut earlier = images.iter().enumerate().cartesian_product(DutyKind::ALL);
            if earlier.all(|((earlier, &its_image), &kind)| {
                !self.ties.contains(&(kind, earlier, next))
                    || other.ties.contains(&(kind, its_image, image))
                    || kind == DutyKind::BindingOfDuty && its_image == image
            }) {
                images.push(image);
                if self.embed(other, images, budget)? {
                    return Ok(true);
                }
                images.pop();
            }
        }
        Ok(false)
    }
}
