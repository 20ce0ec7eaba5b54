//! What stops a pathway from being activated, and the pathways that are shipped.

use carecircle::pathways::{engine::Runnable, file, model::Pathway, shipped};
use itertools::Itertools;

use super::nursing;

fn refusal(pathway: Pathway) -> String {
    Runnable::new(pathway).unwrap_err().to_string()
}

#[test]
fn shipped_pathways_can_be_run_stored_and_edited() {
    for shipped in shipped::all() {
        let pathway = shipped.pathway().unwrap();
        let stored = serde_json::to_string(&pathway).unwrap();
        let loaded: Pathway = serde_json::from_str(&stored).unwrap();
        assert!(loaded == pathway && loaded.tasks.keys().eq(pathway.tasks.keys()));
        assert_eq!(file::from_yaml(&file::to_yaml(&pathway).unwrap()).unwrap(), pathway);
        assert_eq!(Runnable::new(pathway).err(), None);
    }
}

#[test]
fn the_clinic_gives_each_role_the_access_of_the_case_study() {
    let clinic = super::shipped("geriatric-assessment");
    let access = clinic.pathway().tasks.values().map(|task| {
        let mark = |kinds: usize, letter| if kinds > 0 { letter } else { "" };
        let (reads, writes) = (mark(task.reads.len(), "r"), mark(task.writes.len(), "w"));
        format!("{}:{reads}{writes}", task.staff_role().unwrap())
    });
    let expected = "secretary: secretary: nurse:r nurse:r secretary:r secretary:r \
                    nurse:rw nurse:rw nurse:rw doctor:rw secretary:";
    assert_eq!(access.collect_vec().join(" "), expected);
}

#[test]
fn an_unsound_flow_is_refused_at_the_step_at_fault() {
    for (flow, expected) in [
        ("start: a, a: b, b: end", "`c` cannot be reached from the start"),
        ("start: a, a: b, b: c, c: c", "`c` is in a loop with no way out"),
        ("start: [a, b], a: c, b: c, c: end", "parallel branches can reach `c` twice at once"),
        (
            "start: q, q: {ask: Which?, answers: {yes: a, no: b}}, a: j, b: j, \
             j: {wait_for: [a, b], then: c}, c: end",
            "`j` can wait for ever",
        ),
    ] {
        let refusal = refusal(nursing("a b c", &format!("flow: {{{flow}}}")));
        assert!(refusal.starts_with(expected), "{refusal}");
    }
}

#[test]
fn sixty_parallel_branches_with_choices_are_checked_without_listing_their_orders() {
    let tasks = (0..60).map(|n| format!("t{n}")).collect_vec();
    let branch = |t| format!("{t}: q{t}, q{t}: {{ask: Again?, answers: {{yes: {t}, no: j}}}}");
    let flow = format!(
        "flow: {{start: [{}], {}, j: {{wait_for: [q{}], then: end}}}}",
        tasks.join(", "),
        tasks.iter().map(branch).join(", "),
        tasks.join(", q"),
    );
    assert_eq!(Runnable::new(nursing(&tasks.join(" "), &flow)).err(), None);
}

#[test]
fn roles_and_release_events_must_be_real() {
    let file = "
name: Test
tasks: {a: {role: Front Desk}, b: {role: wizard}}
flow: {start: a, a: r, r: {release: o2, then: b}, b: end}
bind: [{tasks: [a, b], release: o1}]";
    let refusal = refusal(file::from_yaml(file).unwrap());
    let [role, never, idle] = refusal.lines().collect_array().unwrap();
    assert!(role.starts_with("task `b` has the role `wizard`, which is not one of doctor"));
    assert!(never.contains("released by `o1`") && idle.contains("releases `o2`"), "{refusal}");
}

#[test]
fn constraints_contradict_unless_a_release_or_a_choice_keeps_them_apart() {
    let bound = "bind: [{tasks: [a, b]}, {tasks: [b, c]}]\n";
    let apart = "separate: [{between: [[a], [c]]}]\n";
    assert_eq!(
        refusal(nursing("a b c", &format!("{bound}{apart}"))),
        "`a` and `c` need both the same person and different people: whoever does `a` must not \
         do `c`; the same person must do `a` and `b`; the same person must do `b` and `c`"
    );
    let released = "separate: [{between: [[a], [c]], release: o}]
flow: {start: a, a: b, b: r, r: {release: o, then: c}, c: end}";
    let exclusive =
        "flow: {start: b, b: q, q: {ask: Which?, answers: {x: a, y: c}}, a: end, c: end}";
    for rest in [format!("{bound}{released}"), format!("{bound}{apart}{exclusive}")] {
        assert_eq!(Runnable::new(nursing("a b c", &rest)).err(), None);
    }
}
