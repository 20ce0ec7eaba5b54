//! Small random pathways and teams, the same for the same seed.

use carecircle::pathways::{model::*, solver::Team};
use fastrand::Rng;
use itertools::Itertools;

/// Brute force is slow beyond this.
const MOST_STEPS: usize = 20;

struct Builder<'a> {
    rng: &'a mut Rng,
    pathway: Pathway,
    flow: Flow,
}

/// Nested sequences, branches and loops. Some get one edge moved, which leaves the flow
/// unstructured and often unsound.
pub fn pathway(rng: &mut Rng) -> Pathway {
    std::iter::repeat_with(|| of_any_size(rng)).find(|it| it.steps().len() <= MOST_STEPS).unwrap()
}

fn of_any_size(rng: &mut Rng) -> Pathway {
    let named = Pathway { name: "Generated".to_owned(), ..Pathway::default() };
    let mut builder = Builder { rng, pathway: named, flow: Flow::new() };
    let size = builder.rng.usize(2..7);
    let first = builder.block(size, StepId::end());
    let Builder { rng, mut pathway, mut flow } = builder;

    let steps = flow.keys().cloned().chain([StepId::end()]).collect_vec();
    flow.insert(StepId::start(), Step::Then(OneOrMany::one(first)));
    if rng.u8(..3) == 0 {
        let edges = flow.values_mut().flat_map(Step::outcomes_mut).flat_map(|next| &mut next.0);
        *rng.choice(edges.collect_vec()).unwrap() = rng.choice(steps).unwrap();
    }
    for id in flow.keys().cloned().collect_vec() {
        let arrivals = Step::leading_to(&flow, &id);
        if let Step::Join { wait_for, .. } = &mut flow[&id] {
            *wait_for = arrivals;
        }
    }
    for release in flow.values().filter_map(Step::release).unique() {
        constrain(rng, &mut pathway, Some(release.clone()));
    }
    (0..rng.u8(..3)).for_each(|_| constrain(rng, &mut pathway, None));
    Pathway { flow: Some(flow), ..pathway }
}

impl Builder<'_> {
    /// Adds `size` tasks that go on to `next`, and returns the first step.
    fn block(&mut self, size: usize, next: StepId) -> StepId {
        let id = StepId::from(format!("s{}", self.flow.len()));
        self.flow.insert(id.clone(), Step::Then(OneOrMany::default()));
        let part = self.rng.usize(1..size.max(2));
        let choice = |a, b| Step::Choice {
            ask: "Which way?".to_owned(),
            answers: [("A".to_owned(), OneOrMany::one(a)), ("B".to_owned(), OneOrMany::one(b))]
                .into(),
        };
        let mut first = id.clone();
        self.flow[&id] = match (size, self.rng.u8(..12)) {
            (_, 0..2) => {
                let next = self.maybe_release(next);
                Step::Then(OneOrMany::one(self.block(size, next)))
            }
            (_, 2..4) => {
                first = self.block(size, id.clone());
                choice(self.maybe_release(first.clone()), next)
            }
            (1, _) => {
                let task = Task { role: Some("nurse".to_owned()), ..Task::default() };
                self.pathway.tasks.insert(id.clone(), task);
                Step::Then(OneOrMany::one(next))
            }
            (_, 4..6) => choice(self.block(part, next.clone()), self.block(size - part, next)),
            (_, 6..9) => {
                let join = StepId::from(format!("{id}_join"));
                let step = Step::Join { wait_for: Vec::new(), then: OneOrMany::one(next) };
                self.flow.insert(join.clone(), step);
                let branches = [part, size - part].map(|size| {
                    let merge = StepId::from(format!("m{}", self.flow.len()));
                    self.flow.insert(merge.clone(), Step::Then(OneOrMany::one(join.clone())));
                    self.block(size, merge)
                });
                Step::Then(OneOrMany(branches.into()))
            }
            _ => {
                let second = self.block(part, next);
                Step::Then(OneOrMany::one(self.block(size - part, second)))
            }
        };
        first
    }

    fn maybe_release(&mut self, then: StepId) -> StepId {
        if self.rng.u8(..4) == 0 {
            return then;
        }
        let id = StepId::from(format!("r{}", self.flow.len()));
        let release = format!("o{}", self.rng.u8(..3)).into();
        self.flow.insert(id.clone(), Step::Release { release, then: OneOrMany::one(then) });
        id
    }
}

pub fn constrain(rng: &mut Rng, pathway: &mut Pathway, release: Option<ReleaseId>) {
    let mut tasks = pathway.tasks.keys().cloned().collect_vec();
    rng.shuffle(&mut tasks);
    tasks.truncate(rng.usize(2..4));
    if rng.u8(..3) == 0 {
        pathway.bind.push(Binding { tasks, release });
    } else {
        let right = tasks.split_off(1);
        pathway.separate.push(Separation { between: [tasks, right], release });
    }
}

pub fn team(rng: &mut Rng, pathway: &Pathway, people: u8) -> Team<u8> {
    let pairs = pathway.tasks.keys().cloned().cartesian_product(0..people);
    let mut team: Team<u8> = pairs.filter(|_| rng.u8(..10) < 7).collect();
    for task in pathway.tasks.keys() {
        if rng.u8(..8) == 0 {
            team.fixed.insert(task.clone(), rng.u8(..people));
        }
    }
    team
}
