//! Whether a flow is sound: every step can be reached, none by two branches at once, and
//! whatever has happened so far, the run can still finish.

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use itertools::Itertools;

use super::{
    net::{Marking, Net, PlaceId},
    overlap::Overlap,
};
use crate::pathways::model::{Pathway, StepId};

/// The most states that the search for deadlocks visits.
const MOST_STATES: usize = 50_000;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Unsound {
    #[error("`{0}` cannot be reached from the start")]
    Unreachable(StepId),
    #[error("`{0}` is in a loop with no way out")]
    Endless(StepId),
    #[error("parallel branches can reach `{0}` twice at once: join them first")]
    ReachedTwice(StepId),
    #[error("`{0}` can wait for ever, for a branch that was not taken")]
    Deadlock(StepId),
    #[error("the flow from `{0}` has over {MOST_STATES} states, which is too many to check")]
    TooIntricate(StepId),
}

impl Unsound {
    pub fn step(&self) -> &StepId {
        let (Self::Unreachable(step)
        | Self::Endless(step)
        | Self::ReachedTwice(step)
        | Self::Deadlock(step)
        | Self::TooIntricate(step)) = self;
        step
    }
}

/// What is unsound in the flow of a pathway whose references are in order.
pub fn flow_faults(pathway: &Pathway) -> Vec<Unsound> {
    analyse(pathway).err().unwrap_or_default()
}

/// Each check relies on those before it, so the first to fail is the last to run.
pub(super) fn analyse(pathway: &Pathway) -> Result<(Net, Overlap), Vec<Unsound>> {
    let flow = pathway.steps();
    let net = Net::compile(pathway, &flow);
    let steps = pathway.tasks.keys().chain(flow.keys()).unique();
    let unreachable = steps.filter(|step| net.place_of(step).is_none());
    let unreachable: Vec<_> = unreachable.cloned().map(Unsound::Unreachable).collect();
    if !unreachable.is_empty() {
        return Err(unreachable);
    }
    let step = |place: PlaceId| net.places[place].step.clone();
    if let Some(place) = endless(&net) {
        return Err(vec![Unsound::Endless(step(place))]);
    }
    let overlap = Overlap::of(&net);
    let doubled = net.places.iter().enumerate().position(|(id, place)| {
        // Two tokens may as well pass a place that leads straight to the end.
        overlap.beside(id)[id] && (place.needs_someone() || place.targets().next().is_some())
    });
    if let Some(place) = doubled {
        return Err(vec![Unsound::ReachedTwice(step(place))]);
    }
    always_finishes(&net).map_err(|fault| vec![fault])?;
    Ok((net, overlap))
}

/// A place on a cycle that no answers can empty of tokens.
fn endless(net: &Net) -> Option<PlaceId> {
    let mut ends = FixedBitSet::with_capacity(net.places.len());
    while let Some(place) = (0..ends.len()).rev().filter(|&place| !ends[place]).find(|&place| {
        net.places[place].outcomes.iter().any(|next| next.iter().all(|&place| ends[place]))
    }) {
        ends.insert(place);
    }
    // Every place that is left leads to another, so a long enough walk is on a cycle.
    let onward = |&place: &PlaceId| net.places[place].targets().find(|&next| !ends[next]);
    std::iter::successors(ends.zeroes().next(), onward).nth(net.places.len())
}

/// Tries every answer, but only one order of parallel steps: no step takes another's turn away,
/// so a run that sticks in one order sticks in all.
fn always_finishes(net: &Net) -> Result<(), Unsound> {
    let mut states = IndexSet::from([net.begin().0]);
    let mut comes_from = vec![Vec::new()];
    let mut current = 0;
    while let Some(marking) = states.get_index(current).cloned() {
        if states.len() > MOST_STATES {
            return Err(Unsound::TooIntricate(StepId::start()));
        }
        for place in net.active(&marking).take(1) {
            for outcome in 0..net.places[place].outcomes.len() {
                let mut next = marking.clone();
                net.advance(&mut next, place, outcome);
                let (next, _) = states.insert_full(next);
                comes_from.resize(states.len(), Vec::new());
                comes_from[next].push(current);
            }
        }
        current += 1;
    }

    let mut finishes = FixedBitSet::with_capacity(states.len());
    let mut pending = Vec::from_iter(states.get_index_of(&Marking::new()));
    while let Some(state) = pending.pop() {
        if !finishes.put(state) {
            pending.extend(&comes_from[state]);
        }
    }
    // Arrivals are numbered last, so this is a waiting join if there is one.
    let stuck = finishes.zeroes().filter_map(|state| states[state].last()).max();
    stuck.map_or(Ok(()), |&place| Err(Unsound::Deadlock(net.places[place].step.clone())))
}
