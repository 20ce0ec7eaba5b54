//! The engine and the solver against brute force, on seeded random pathways.

use std::collections::{BTreeMap, BTreeSet};

use carecircle::pathways::{
    engine::{Run, Runnable, flow_faults},
    file,
    model::{Duty, Pathway, StepId, Task},
    solver::{self, Staffing, StepLimit, Team},
};
use fastrand::Rng;
use itertools::Itertools;

use super::{
    generated,
    reference::{Reference, State, clash},
};

/// Raise `CARECIRCLE_TEST_SEEDS` for a longer search.
fn seeds() -> impl Iterator<Item = (u64, Rng)> {
    let count = std::env::var("CARECIRCLE_TEST_SEEDS").map_or(400, |count| count.parse().unwrap());
    (0..count).map(|seed| (seed, Rng::with_seed(seed)))
}

/// Guards against a generator that only ever produces one kind of answer.
fn assert_varied(answers: &[bool]) {
    let yes = answers.iter().filter(|&&answer| answer).count();
    let share = yes * 100 / answers.len();
    assert!((10..=90).contains(&share), "{yes} of {}", answers.len());
}

#[test]
fn soundness_agrees_with_trying_every_order() {
    let mut answers = Vec::new();
    for (seed, mut rng) in seeds() {
        let pathway = generated::pathway(&mut rng);
        let (faults, yaml) = (flow_faults(&pathway), file::to_yaml(&pathway).unwrap());
        let is_sound = Reference::new(&pathway).is_sound();
        assert_eq!(faults.is_empty(), is_sound, "seed {seed}: {faults:?}\n{yaml}");
        assert_eq!(file::from_yaml(&yaml).unwrap(), pathway);
        answers.push(is_sound);
    }
    assert_varied(&answers);
}

fn may_do(team: &Team<u8>, task: &StepId) -> Vec<u8> {
    let able = team.able.get(task).into_iter().flatten().copied();
    able.filter(|person| team.fixed.get(task).is_none_or(|fixed| fixed == person)).collect()
}

fn fits(duties: &[Duty], so_far: &[(&StepId, u8)], next: (&StepId, u8)) -> bool {
    !duties.iter().any(|duty| so_far.iter().any(|&earlier| clash(duty, earlier, next)))
}

fn can_staff(tasks: &[StepId], duties: &[Duty], team: &Team<u8>, so_far: &[(&StepId, u8)]) -> bool {
    let Some((task, rest)) = tasks.split_first() else { return true };
    may_do(team, task).into_iter().any(|person| {
        fits(duties, so_far, (task, person))
            && can_staff(rest, duties, team, &[so_far, &[(task, person)]].concat())
    })
}

#[test]
fn staffing_agrees_with_brute_force_and_blames_nothing_needlessly() {
    let mut answers = Vec::new();
    for (seed, mut rng) in seeds() {
        let tasks = (0..rng.u8(2..9)).map(|n| StepId::from(format!("t{n}"))).collect_vec();
        let blank = tasks.iter().map(|task| (task.clone(), Task::default())).collect();
        let mut pathway = Pathway { tasks: blank, ..Pathway::default() };
        (0..rng.u8(..9)).for_each(|_| generated::constrain(&mut rng, &mut pathway, None));
        let people = rng.u8(2..6);
        let (team, duties) = (generated::team(&mut rng, &pathway, people), pathway.duties());

        let answer = solver::staff(&pathway, &team, StepLimit::STANDARD);
        let is_possible = can_staff(&tasks, &duties, &team, &[]);
        answers.push(is_possible);
        match answer {
            Staffing::Possible(assignment) => {
                let plan = tasks.iter().map(|task| (task, assignment[task])).collect_vec();
                assert!(plan.iter().all(|&(t, by)| may_do(&team, t).contains(&by)), "seed {seed}");
                assert!(plan.iter().all(|&one| fits(&duties, &plan, one)), "seed {seed}");
            }
            Staffing::Impossible(core) => {
                assert!(!is_possible, "seed {seed}");
                assert!(!can_staff(&core.tasks, &core.constraints, &team, &[]), "seed {seed}");
                for fewer in core.tasks.iter().cloned().combinations(core.tasks.len() - 1) {
                    assert!(can_staff(&fewer, &core.constraints, &team, &[]), "seed {seed}");
                }
                for dropped in 0..core.constraints.len() {
                    let mut fewer = core.constraints.clone();
                    fewer.remove(dropped);
                    assert!(can_staff(&core.tasks, &fewer, &team, &[]), "seed {seed}");
                }
            }
            Staffing::Unknown => unreachable!("seed {seed} is far too small for that"),
        }
    }
    assert_varied(&answers);
}

fn assert_same_place(run: &Run<'_, u8>, reference: &Reference<'_>, state: &State, seed: u64) {
    let waiting = run.enabled().into_iter().chain(run.questions().into_iter().map(|q| q.choice));
    let expected = state.tokens.iter().filter(|(_, from)| from.is_none()).map(|(id, _)| id);
    assert_eq!(BTreeSet::from_iter(waiting), expected.collect(), "seed {seed}");
    assert_eq!(run.is_complete(), state.tokens.is_empty(), "seed {seed}");
    let ahead = reference.ahead(state);
    for (task, progress) in run.progress() {
        assert_eq!(progress.may_come, ahead.contains(task), "seed {seed}: {task}");
    }
    for (task, person) in run.enabled().into_iter().cartesian_product(0..3) {
        let objections = run.objections(task, &person, &BTreeMap::new());
        assert_eq!(objections.is_empty(), reference.allows(state, task, person), "seed {seed}");
    }
}

#[test]
fn finishing_a_run_agrees_with_trying_every_way_and_person() {
    let (mut answers, mut unknown) = (Vec::new(), Vec::new());
    for (seed, mut rng) in seeds() {
        let Ok(runnable) = Runnable::new(generated::pathway(&mut rng)) else { continue };
        let pathway = runnable.pathway();
        let reference = Reference::new(pathway);
        let (mut run, mut state) = (Run::start(&runnable), reference.start());
        let earlier_team = generated::team(&mut rng, pathway, 3);
        for _ in 0..rng.u8(..6) {
            let Some(event) = rng.choice(reference.events(&state, &earlier_team)) else { break };
            run.apply(&event).unwrap();
            state = reference.after(&state, &event);
            assert_same_place(&run, &reference, &state, seed);
        }

        let people = rng.u8(2..4);
        let team = generated::team(&mut rng, pathway, people);
        state.fixed = team.fixed.clone();
        let is_possible = reference.can_finish(&state, &team);
        answers.push(is_possible);
        match solver::finish(&run, &team, StepLimit::STANDARD) {
            Staffing::Possible(plan) => {
                for event in &plan.events {
                    assert!(reference.events(&state, &team).contains(event), "seed {seed}");
                    state = reference.after(&state, event);
                }
                assert_eq!(state.tokens, [], "seed {seed}");
            }
            Staffing::Impossible(core) => {
                assert!(!is_possible && !core.tasks.is_empty(), "seed {seed}: {core:?}");
            }
            // Where each round of a loop is tied to the last, no number of rounds proves a dead end.
            Staffing::Unknown => {
                assert!(!is_possible, "seed {seed}");
                unknown.push(seed);
            }
        }
    }
    println!("{} runs, unknown for seeds {unknown:?}", answers.len());
    assert!(unknown.len() * 500 <= answers.len());
    assert_varied(&answers);
}
