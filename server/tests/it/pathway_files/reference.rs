//! The meaning of a pathway by brute force: every order, answer and person is tried. It shares
//! nothing with the engine and the solver but the file's types.

use std::collections::{BTreeMap, BTreeSet};

use carecircle::pathways::{engine::Event, model::*, solver::Team};
use itertools::Itertools;

/// The branches under way, sorted. One that waits at a join remembers where it came from.
pub type Tokens = Vec<(StepId, Option<StepId>)>;

#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct State {
    pub tokens: Tokens,
    /// Who did what, for each constraint by its position.
    memory: BTreeSet<(usize, StepId, u8)>,
    pub fixed: BTreeMap<StepId, u8>,
}

pub struct Reference<'a> {
    pathway: &'a Pathway,
    flow: Flow,
    duties: Vec<Duty>,
}

pub fn clash(duty: &Duty, (a, one): (&StepId, u8), (b, other): (&StepId, u8)) -> bool {
    match duty {
        Duty::Bind(Binding { tasks, .. }) => one != other && tasks.contains(a) && tasks.contains(b),
        Duty::Separate(Separation { between: [x, y], .. }) => {
            one == other && (x.contains(a) && y.contains(b) || x.contains(b) && y.contains(a))
        }
    }
}

impl<'a> Reference<'a> {
    pub fn new(pathway: &'a Pathway) -> Self {
        Self { pathway, flow: pathway.steps().into_owned(), duties: pathway.duties() }
    }

    fn before_start() -> State {
        State { tokens: vec![(StepId::start(), None)], ..State::default() }
    }

    pub fn start(&self) -> State {
        self.settle(Self::before_start())
    }

    /// Moves one token, or one from each branch of a join, a single step.
    fn fire(&self, state: &State, id: &StepId, outcome: usize) -> Option<State> {
        let (mut next, step) = (state.clone(), &self.flow[id]);
        let needed = match step {
            Step::Join { wait_for, .. } => wait_for.iter().cloned().map(Some).collect(),
            _ => vec![None],
        };
        for from in needed {
            let token = (id.clone(), from);
            next.tokens.remove(next.tokens.iter().position(|held| *held == token)?);
        }
        for to in step.outcomes().get(outcome)?.iter().filter(|to| !to.is_end()) {
            let from = matches!(self.flow[to], Step::Join { .. }).then(|| id.clone());
            next.tokens.push((to.clone(), from));
        }
        next.tokens.sort();
        if let Some(event) = step.release() {
            next.memory.retain(|(duty, ..)| self.duties[*duty].release() != Some(event));
        }
        Some(next)
    }

    fn is_automatic(&self, id: &StepId) -> bool {
        !self.pathway.tasks.contains_key(id) && !matches!(self.flow[id], Step::Choice { .. })
    }

    fn settle(&self, state: State) -> State {
        let automatic = state.tokens.iter().filter(|(id, _)| self.is_automatic(id));
        let next = automatic.filter_map(|(id, _)| self.fire(&state, id, 0)).next();
        next.map_or(state, |next| self.settle(next))
    }

    /// Every state one step on, with no regard to people.
    fn onward(&self, state: &State) -> Vec<State> {
        let moves = state.tokens.iter().flat_map(|(id, _)| [(id, 0), (id, 1)]);
        moves.filter_map(|(id, outcome)| self.fire(state, id, outcome)).collect()
    }

    fn has_collision(&self, state: &State) -> bool {
        state.tokens.iter().duplicates().any(|(id, from)| {
            from.is_some()
                || !self.is_automatic(id)
                || self.flow[id].targets().any(|to| !to.is_end())
        })
    }

    pub fn is_sound(&self) -> bool {
        let mut comes_from = BTreeMap::from([(Self::before_start(), Vec::new())]);
        let mut pending = vec![Self::before_start()];
        while let Some(state) = pending.pop() {
            for mut next in self.onward(&state) {
                if self.has_collision(&next) {
                    return false;
                }
                // Harmless tokens on their way to the end would otherwise pile up in a loop.
                next.tokens.dedup();
                if !comes_from.contains_key(&next) {
                    pending.push(next.clone());
                }
                comes_from.entry(next).or_default().push(state.clone());
            }
        }
        let reached =
            comes_from.keys().flat_map(|state| &state.tokens).unique_by(|(id, _)| id).count();
        let mut finishing = vec![State::default()];
        while let Some(state) = finishing.pop() {
            finishing.extend(comes_from.remove(&state).into_iter().flatten());
        }
        reached == self.flow.len() && comes_from.is_empty()
    }

    /// Everything that can happen next without breaking a constraint.
    pub fn events(&self, state: &State, team: &Team<u8>) -> Vec<Event<u8>> {
        let mut events = Vec::new();
        for (id, _) in &state.tokens {
            if let Step::Choice { answers, .. } = &self.flow[id] {
                let chose = |answer| Event::Chose { choice: id.clone(), answer };
                events.extend(answers.keys().cloned().map(chose));
            }
            for &by in team.able.get(id).into_iter().flatten() {
                if state.fixed.get(id).is_none_or(|&fixed| fixed == by)
                    && self.allows(state, id, by)
                {
                    events.push(Event::Finished { task: id.clone(), by });
                }
            }
        }
        events
    }

    pub fn allows(&self, state: &State, task: &StepId, by: u8) -> bool {
        let mut memory = state.memory.iter();
        !memory.any(|(duty, done, who)| clash(&self.duties[*duty], (done, *who), (task, by)))
    }

    pub fn after(&self, state: &State, event: &Event<u8>) -> State {
        let mut state = state.clone();
        let (id, outcome) = match event {
            Event::Finished { task, by } => {
                let concerned = (0..self.duties.len()).filter(|&n| self.duties[n].concerns(task));
                state.memory.extend(concerned.map(|duty| (duty, task.clone(), *by)));
                state.fixed.remove(task);
                (task, 0)
            }
            Event::Chose { choice, answer } => (choice, usize::from(answer == "B")),
        };
        self.settle(self.fire(&state, id, outcome).unwrap())
    }

    pub fn can_finish(&self, from: &State, team: &Team<u8>) -> bool {
        let mut seen = BTreeSet::new();
        let mut pending = vec![from.clone()];
        while let Some(state) = pending.pop() {
            if state.tokens.is_empty() {
                return true;
            }
            if seen.insert(state.clone()) {
                pending.extend(self.events(&state, team).iter().map(|e| self.after(&state, e)));
            }
        }
        false
    }

    /// The steps that can still have their turn, whoever does them.
    pub fn ahead(&self, from: &State) -> BTreeSet<StepId> {
        let mut seen = BTreeSet::new();
        let mut pending = vec![from.clone()];
        while let Some(state) = pending.pop() {
            if seen.insert(state.tokens.clone()) {
                pending.extend(self.onward(&state));
            }
        }
        seen.into_iter().flatten().map(|(id, _)| id).collect()
    }
}
