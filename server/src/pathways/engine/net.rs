//! A flow compiled to a token game. Each branch under way is a token on a place.

use std::collections::{BTreeSet, HashMap};

use fixedbitset::FixedBitSet;

use crate::pathways::model::{Flow, Pathway, ReleaseId, Step, StepId};

/// An index into [`Net::places`].
pub type PlaceId = usize;

/// The places on which tokens rest: tasks, choices and arrivals at joins.
pub type Marking = BTreeSet<PlaceId>;

const START: PlaceId = 0;

#[derive(Debug, Clone)]
pub struct Place {
    pub step: StepId,
    pub kind: PlaceKind,
    /// Where a token goes next: one list for each answer of a choice, and otherwise just one.
    pub outcomes: Vec<Vec<PlaceId>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum PlaceKind {
    Task,
    Choice,
    /// One branch waiting for the others at the join, which is its only outcome.
    Arrival {
        join: PlaceId,
    },
    Join {
        arrivals: Vec<PlaceId>,
    },
    Release(ReleaseId),
    Junction,
}

impl Place {
    /// Whether it takes a person to move a token on from here.
    pub fn needs_someone(&self) -> bool {
        matches!(self.kind, PlaceKind::Task | PlaceKind::Choice)
    }

    pub fn fires(&self, event: Option<&ReleaseId>) -> bool {
        matches!(&self.kind, PlaceKind::Release(own) if Some(own) == event)
    }

    pub fn targets(&self) -> impl Iterator<Item = PlaceId> {
        self.outcomes.iter().flatten().copied()
    }
}

/// The steps that the start leads to. They are numbered depth first, so that always moving the
/// lowest token takes one parallel branch as far as it goes before touching the next.
#[derive(Debug, Clone, Default)]
pub struct Net {
    pub places: Vec<Place>,
    by_step: HashMap<StepId, PlaceId>,
}

impl Net {
    /// `flow` must have passed [`Pathway::check_flow`].
    pub fn compile(pathway: &Pathway, flow: &Flow) -> Self {
        let mut net = Self::default();
        let mut pending = vec![StepId::start()];
        while let Some(id) = pending.pop() {
            let Some(step) = flow.get(&id).filter(|_| net.place_of(&id).is_none()) else {
                continue;
            };
            let kind = match step {
                Step::Then(_) if pathway.tasks.contains_key(&id) => PlaceKind::Task,
                Step::Then(_) => PlaceKind::Junction,
                Step::Choice { .. } => PlaceKind::Choice,
                Step::Join { .. } => PlaceKind::Join { arrivals: Vec::new() },
                Step::Release { release, .. } => PlaceKind::Release(release.clone()),
            };
            net.by_step.insert(id.clone(), net.places.len());
            net.places.push(Place { step: id, kind, outcomes: Vec::new() });
            pending.extend(step.targets().cloned().collect::<Vec<_>>().into_iter().rev());
        }
        for (id, step) in flow {
            let Some(from) = net.place_of(id) else { continue };
            let mut entrances = HashMap::new();
            for next in step.outcomes() {
                let targets: Vec<PlaceId> = next.iter().filter_map(|to| net.place_of(to)).collect();
                let entered = |to| *entrances.entry(to).or_insert_with(|| net.add_entrance(to));
                let outcome = targets.into_iter().map(entered).collect();
                net.places[from].outcomes.push(outcome);
            }
        }
        net
    }

    /// Where a token bound for `to` lands. A join has an arrival for each step that leads to it.
    fn add_entrance(&mut self, to: PlaceId) -> PlaceId {
        let arrival = self.places.len();
        let Place { step, kind: PlaceKind::Join { arrivals }, .. } = &mut self.places[to] else {
            return to;
        };
        arrivals.push(arrival);
        let (step, kind) = (step.clone(), PlaceKind::Arrival { join: to });
        self.places.push(Place { step, kind, outcomes: vec![vec![to]] });
        arrival
    }

    pub fn place_of(&self, step: &StepId) -> Option<PlaceId> {
        self.by_step.get(step).copied()
    }

    /// The places whose tokens must all be present for the one on `place` to move.
    pub fn moving_with<'a>(&'a self, place: &'a PlaceId) -> &'a [PlaceId] {
        if let PlaceKind::Arrival { join } = self.places[*place].kind
            && let PlaceKind::Join { arrivals } = &self.places[join].kind
        {
            return arrivals;
        }
        std::slice::from_ref(place)
    }

    /// The tasks and choices whose turn it is.
    pub fn active<'a>(&'a self, marking: &'a Marking) -> impl Iterator<Item = PlaceId> + 'a {
        marking.iter().copied().filter(|&place| self.places[place].needs_someone())
    }

    /// The first marking, and the release events on the way to it.
    pub fn begin(&self) -> (Marking, Vec<&ReleaseId>) {
        let mut marking = Marking::new();
        let released = self.advance(&mut marking, START, 0);
        (marking, released)
    }

    /// Moves the token on `from` along one outcome, and on through every step that needs nobody.
    /// Returns the release events passed.
    pub fn advance(&self, marking: &mut Marking, from: PlaceId, outcome: usize) -> Vec<&ReleaseId> {
        marking.remove(&from);
        let mut released = Vec::new();
        let mut moving = self.places[from].outcomes[outcome].clone();
        while let Some(id) = moving.pop() {
            let place = &self.places[id];
            match &place.kind {
                PlaceKind::Task | PlaceKind::Choice => _ = marking.insert(id),
                PlaceKind::Arrival { join } => {
                    marking.insert(id);
                    let arrivals = self.moving_with(&id);
                    if arrivals.iter().all(|arrival| marking.contains(arrival)) {
                        marking.retain(|place| !arrivals.contains(place));
                        moving.push(*join);
                    }
                }
                PlaceKind::Release(event) => {
                    released.push(event);
                    moving.extend(place.targets());
                }
                PlaceKind::Join { .. } | PlaceKind::Junction => moving.extend(place.targets()),
            }
        }
        released
    }

    /// Where tokens on `from` may get to, if none moves on from a place that is `closed`.
    pub fn reach(
        &self,
        from: impl IntoIterator<Item = PlaceId>,
        closed: impl Fn(&Place) -> bool,
    ) -> FixedBitSet {
        let mut reached = FixedBitSet::with_capacity(self.places.len());
        let mut pending = Vec::from_iter(from);
        while let Some(id) = pending.pop() {
            let is_new = !reached.put(id);
            let is_ready = self.moving_with(&id).iter().all(|&other| reached[other]);
            if is_new && is_ready && !closed(&self.places[id]) {
                pending.extend(self.places[id].targets());
            }
        }
        reached
    }
}
