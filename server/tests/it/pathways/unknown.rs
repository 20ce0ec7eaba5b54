//! What is said where the search reaches its limit.

use carecircle::tasks::planning;
use itertools::Itertools;

use super::*;
use crate::{
    support::World,
    web::browser::{Browser, config},
};

const NURSES: [&str; 6] = ["Bob", "Nina", "Olga", "Pia", "Quin", "Rosa"];

/// Mycielski's graph of 95 vertices needs seven colours, though no three vertices all touch. So
/// six nurses are too few, and no short argument shows it.
fn one_nurse_short() -> String {
    let (mut size, mut edges) = (2, vec![(0, 1)]);
    for _ in 0..5 {
        let shadows = edges.iter().flat_map(|&(a, b)| [(a, b + size), (b, a + size)]).collect_vec();
        edges.extend(shadows.into_iter().chain((size..2 * size).map(|shadow| (shadow, 2 * size))));
        size = 2 * size + 1;
    }
    let tasks = (0..size).map(|task| format!("t{task}: {{role: nurse}}")).join(", ");
    let apart = edges.iter().map(|(a, b)| format!("{{between: [[t{a}], [t{b}]]}}")).join(", ");
    format!("name: Knot\ntasks: {{{tasks}}}\nseparate: [{apart}]\n")
}

#[tokio::test]
async fn the_pages_say_unknown_and_never_guess() {
    let case = Following::with_both_nurses(&one_nurse_short()).await;
    let mut nurses = vec![case.bob, case.nina];
    for name in &NURSES[2..] {
        nurses.push(case.staff(name, Role::Nurse).await);
        case.enlist(nurses[nurses.len() - 1], TeamRole::TaskOnly).await;
    }
    case.give_password(case.dean.person()).await;
    let mut dean = Browser::new(&case, config());
    dean.sign_in(&case, "dean@example.org", PASSWORD).await;
    let page = dean.get(&format!("/runs/{}", case.run)).await.text("main");
    assert!(page.contains("It is unknown whether the team can finish."), "{page}");
    assert!(!page.contains("Dead end") && !page.contains("can finish this"), "{page}");

    // The last task is separated from all of these, so a sixth nurse among them leaves it nobody.
    let planning = planning::open(&case.hospital, &by(case.dean), case.run).await.unwrap();
    let task = |number: usize| planning.course().task_for(&format!("t{number}").into()).unwrap();
    for (number, &nurse) in (47..).zip(&nurses[..5]) {
        work::assign(&case.hospital, &by(case.dean), task(number), nurse).await.unwrap();
    }
    let page = dean.get(&format!("/tasks/{}/assign", task(52))).await.text("main");
    let count = |words: &str| page.matches(words).count();
    assert_eq!(count("It is unknown whether the team could then finish."), 5, "{page}");
    assert_eq!((count("Leads to a dead end."), count("cannot finish")), (1, 0), "{page}");
}

#[tokio::test]
async fn the_command_says_unknown_and_how_to_search_for_longer() {
    let world = World::new().await;
    let all = (0..95).map(|task| format!("t{task}")).join(", ");
    let people = NURSES.iter().map(|name| format!("{name}: [{all}]")).join(", ");
    let file = world.folder.path().join("knot.yaml");
    std::fs::write(&file, format!("{}people: {{{people}}}", one_nurse_short())).unwrap();
    let ran = world.run(["pathway", "staff", file.to_str().unwrap(), "--max-steps", "20000"]);
    let said = "Unknown: no answer within 20000 steps. Raise --max-steps.";
    assert_eq!((ran.status, ran.stdout.trim()), (2, said));
}
