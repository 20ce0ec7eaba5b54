//! Searching the ways through a flow for one that the team can staff.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, HashMap, HashSet},
};

use fixedbitset::FixedBitSet;
use itertools::Itertools;

use super::{
    budget::{Budget, Exhausted, Found},
    roster::{Chosen, Factor, Scope},
    way::{Legacy, Move, Way},
};
use crate::pathways::engine::{
    Runnable,
    net::{Marking, PlaceId},
};

pub enum Ending<'a> {
    Staffed(Box<Way<'a>>, Chosen),
    /// No way can be staffed even within this scope.
    Dead(Scope),
}

/// Begins by ignoring every task and constraint, and heeds only those that have spoiled a way
/// already. The rest cannot multiply the ways that have to be told apart.
pub fn search<'a>(here: &Way<'a>, budget: &mut Budget) -> Result<Ending<'a>, Exhausted> {
    let runnable = here.runnable;
    let everything = Scope::everything(runnable.pathway().tasks.len(), runnable.duties().len());
    let mut heeded = Scope::default();
    let mut spoiled = HashSet::new();
    while let Some(way) = way_to_the_end(here, &heeded, &spoiled, budget)? {
        match way.roster.fill(&everything, budget)? {
            Some(chosen) => return Ok(Ending::Staffed(Box::new(way), chosen)),
            None => heeded.widen(&way.roster.core(&everything, budget)),
        }
        spoiled.insert(way.moves);
    }
    let afresh =
        |scope: &Scope, budget: &mut _| way_to_the_end(here, scope, &HashSet::new(), budget);
    Ok(Ending::Dead(heeded.shrink(budget, afresh)))
}

/// A way that can be staffed within `scope`. Those that repeat least are tried first, so that a
/// loop cannot keep the search from a way out. Those `spoiled` are known to fail within `scope`,
/// and proving that again could take as long as it did the first time.
fn way_to_the_end<'a>(
    here: &Way<'a>,
    scope: &Scope,
    spoiled: &HashSet<Vec<Move>>,
    budget: &mut Budget,
) -> Found<Way<'a>> {
    budget.spend(here.runnable.net().places.len())?;
    let racing = racing_places(here.runnable, scope);
    let mut explored = HashMap::<Marking, Vec<Legacy>>::new();
    let mut queue = BTreeMap::from([((0, Reverse(0)), here.clone())]);
    let mut queued = 0;
    'ways: while let Some((_, mut way)) = queue.pop_first() {
        let moves = loop {
            budget.spend(1)?;
            match moves_worth_trying(&way, &racing)[..] {
                [(place, outcome)] => way.take(place, outcome),
                ref moves => break moves.to_vec(),
            }
        };

        budget.spend(way.roster.weight())?;
        let legacy = way.legacy(scope);
        let rivals = explored.entry(way.marking.clone()).or_default();
        for rival in rivals.iter() {
            if rival.is_within(&legacy, budget)? {
                continue 'ways;
            }
        }
        if spoiled.contains(&way.moves) || way.roster.fill(scope, budget)?.is_none() {
            continue;
        }
        if way.marking.is_empty() {
            return Ok(Some(way));
        }
        rivals.push(legacy);

        for &(place, outcome) in moves.iter().rev() {
            budget.spend(way.roster.weight() + way.runnable.duties().len())?;
            let mut onward = way.clone();
            onward.take(place, outcome);
            queued += 1;
            queue.insert((onward.repeats(), Reverse(queued)), onward);
        }
    }
    Ok(None)
}

/// Every active step has to be taken some time. One that races with nothing may as well be now.
fn moves_worth_trying(way: &Way<'_>, racing: &FixedBitSet) -> Vec<(PlaceId, usize)> {
    let net = way.runnable.net();
    let places = match net.active(&way.marking).find(|&place| !racing[place]) {
        Some(calm) => vec![calm],
        None => net.active(&way.marking).collect(),
    };
    let outcomes = |place: PlaceId| (0..net.places[place].outcomes.len()).map(move |n| (place, n));
    places.into_iter().flat_map(outcomes).collect()
}

/// The places whose timing matters: the tasks of a constraint that is released in parallel with
/// them, and the steps that can set off such a release.
fn racing_places(runnable: &Runnable, scope: &Scope) -> FixedBitSet {
    let net = runnable.net();
    let mut racing = FixedBitSet::with_capacity(net.places.len());
    let mut tasks = Vec::new();
    let mut pending = Vec::new();
    for (number, duty) in runnable.duties().iter().enumerate() {
        if scope.has(Factor::Duty(number)) && duty.release().is_some() {
            let releases = runnable.racing_releases(duty);
            if !releases.is_empty() {
                tasks.extend(duty.tasks().filter_map(|task| net.place_of(task)));
                pending.extend(releases);
            }
        }
    }
    while let Some(place) = pending.pop() {
        if !racing.put(place) && !net.places[place].needs_someone() {
            pending.extend(net.places.iter().positions(|before| before.targets().contains(&place)));
        }
    }
    racing.extend(tasks);
    racing
}
