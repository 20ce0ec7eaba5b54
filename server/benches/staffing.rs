//! Times the solver on seeded pathways of 60 tasks and 500 people, from everyday ones to those
//! built to be hard. Each time is also given as a ratio to the everyday family in the same run,
//! which varies less between machines. See `docs/pathway-files.md`.

use std::{
    error::Error,
    ops::Range,
    time::{Duration, Instant},
};

use carecircle::pathways::{
    engine::{Run, Runnable},
    model::{Binding, Flow, OneOrMany, Pathway, Separation, Step, StepId, Task},
    solver::{self, Staffing, StepLimit, Team},
};
use fastrand::Rng;
use itertools::Itertools;

const TASKS: usize = 60;
const PEOPLE: usize = 500;
const SEEDS: u64 = 20;

/// Tasks outside a family's hard part, which anyone may do, so that all 500 people take part.
const ROUTINE: Range<usize> = TASKS - 1..TASKS;
const SPECIALISED: Range<usize> = 0..ROUTINE.start;

type Family = (&'static str, fn(&mut Instance));

const FAMILIES: [Family; 12] = [
    ("everyday", |it| {
        it.allow(SPECIALISED, PEOPLE, 0.2);
        it.separate(0..TASKS, 0.1);
        (0..10).for_each(|pair| it.bind(2 * pair, 2 * pair + 1));
    }),
    ("all separated, 1% able", |it| {
        it.allow(SPECIALISED, PEOPLE, 0.01);
        it.separate(0..TASKS, 1.0);
    }),
    ("all separated, one short", |it| {
        it.allow(SPECIALISED, SPECIALISED.len() - 1, 0.5);
        it.separate(0..TASKS, 1.0);
    }),
    ("3 alike, at the threshold", |it| it.specialists(3, 1.0, 0.075)),
    ("5 alike, at the threshold", |it| it.specialists(5, 1.0, 0.22)),
    ("10 alike, at the threshold", |it| it.specialists(10, 1.0, 0.5)),
    ("10 nearly alike, at the threshold", |it| it.specialists(10, 0.9, 0.48)),
    ("11 nearly alike", |it| it.specialists(11, 0.9, 0.5)),
    ("13 fairly alike, at the threshold", |it| it.specialists(13, 0.7, 0.62)),
    ("13 unlike", |it| it.specialists(13, 0.5, 0.5)),
    ("22 with few tasks each", |it| it.specialists(22, 0.25, 0.6)),
    ("choices, loops, releases", |it| {
        it.allow(SPECIALISED, 4, 0.8);
        it.separate(0..TASKS, 0.07);
        it.branch();
    }),
];

struct Instance {
    rng: Rng,
    pathway: Pathway,
    team: Team<usize>,
}

fn task(number: usize) -> StepId {
    format!("t{number}").into()
}

impl Instance {
    fn new(seed: u64) -> Self {
        let nursing = Task { role: Some("nurse".to_owned()), ..Task::default() };
        let tasks = (0..TASKS).map(|number| (task(number), nursing.clone())).collect();
        Self {
            rng: Rng::with_seed(seed),
            pathway: Pathway { name: "Benchmark".to_owned(), tasks, ..Pathway::default() },
            team: ROUTINE.map(task).cartesian_product(0..PEOPLE).collect(),
        }
    }

    /// Each task gets someone, so that no instance is impossible at a glance.
    fn allow(&mut self, tasks: Range<usize>, people: usize, chance: f64) {
        for number in tasks {
            let surely = self.rng.usize(..people);
            let able = (0..people).filter(|&person| person == surely || self.rng.f64() < chance);
            self.team.able.insert(task(number), able.collect());
        }
    }

    fn separate(&mut self, tasks: Range<usize>, chance: f64) {
        let pairs = tasks.array_combinations().filter(|_| self.rng.f64() < chance);
        let apart =
            |pair: [usize; 2]| Separation { between: pair.map(|n| vec![task(n)]), release: None };
        self.pathway.separate.extend(pairs.map(apart));
    }

    fn bind(&mut self, a: usize, b: usize) {
        self.pathway.separate.retain(|apart| apart.between != [[task(a)], [task(b)]]);
        self.pathway.bind.push(Binding { tasks: vec![task(a), task(b)], release: None });
    }

    fn specialists(&mut self, people: usize, able: f64, separated: f64) {
        self.allow(SPECIALISED, people, able);
        self.separate(0..TASKS, separated);
    }

    /// Six stages of ten tasks. Each has a choice between two tasks, and can be done again, which
    /// releases a separation within it.
    fn branch(&mut self) {
        let to = OneOrMany::one;
        let choice = |a, b| Step::Choice {
            ask: "Which?".to_owned(),
            answers: [("A".to_owned(), to(a)), ("B".to_owned(), to(b))].into(),
        };
        let mut flow: Flow = self.pathway.steps().into_owned();
        for first in (0..TASKS).step_by(10) {
            let [pick, check, redo] = ["pick", "check", "redo"].map(|s| format!("{s}{first}"));
            let onward = if first + 10 < TASKS { task(first + 10) } else { StepId::end() };
            flow.extend([
                (task(first + 3), Step::Then(to(pick.as_str().into()))),
                (pick.into(), choice(task(first + 4), task(first + 5))),
                (task(first + 4), Step::Then(to(task(first + 6)))),
                (task(first + 9), Step::Then(to(check.as_str().into()))),
                (check.into(), choice(onward, redo.as_str().into())),
                (
                    redo.as_str().into(),
                    Step::Release { release: redo.as_str().into(), then: to(task(first)) },
                ),
            ]);
            let between = [vec![task(first)], vec![task(first + 1)]];
            self.pathway.separate.push(Separation { between, release: Some(redo.into()) });
        }
        self.pathway.flow = Some(flow);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Possible,
    Impossible,
    Unknown,
}

fn timed<T>(solve: impl FnOnce() -> Staffing<T>) -> (Duration, Verdict) {
    let began = Instant::now();
    let verdict = match solve() {
        Staffing::Possible(_) => Verdict::Possible,
        Staffing::Impossible(_) => Verdict::Impossible,
        Staffing::Unknown => Verdict::Unknown,
    };
    (began.elapsed(), verdict)
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("| Family | Solver | Possible | Impossible | Unknown | Median | Slowest | Ratio |");
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    let mut baseline = None;
    for (name, build) in FAMILIES {
        let (mut templates, mut runs) = (Vec::new(), Vec::new());
        for seed in 0..SEEDS {
            let mut instance = Instance::new(seed);
            build(&mut instance);
            let Instance { pathway, team, .. } = instance;
            templates.push(timed(|| solver::staff(&pathway, &team, StepLimit::STANDARD)));
            let runnable = Runnable::new(pathway)?;
            runs.push(timed(|| solver::finish(&Run::start(&runnable), &team, StepLimit::STANDARD)));
        }
        for (solver, mut results) in [("staff", templates), ("finish", runs)] {
            results.sort_by_key(|&(time, _)| time);
            let millis = |rank: usize| results[rank].0.as_secs_f64() * 1e3;
            let (median, slowest) = (millis(results.len() / 2), millis(results.len() - 1));
            let ratio = median / *baseline.get_or_insert(median);
            let counts = [Verdict::Possible, Verdict::Impossible, Verdict::Unknown]
                .map(|wanted| results.iter().filter(|&&(_, verdict)| verdict == wanted).count());
            let counts = counts.iter().join(" | ");
            println!(
                "| {name} | `{solver}` | {counts} | {median:.1} ms | {slowest:.1} ms | {ratio:.1} |"
            );
        }
    }
    Ok(())
}
