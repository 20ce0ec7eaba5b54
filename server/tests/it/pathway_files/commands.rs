//! `pathway check`, `staff` and `show`, through the binary.

use itertools::Itertools;
use serde_json::json;

use super::{fixture, run_on};
use crate::support::{World, repository};

#[tokio::test]
async fn every_worked_run_has_exactly_its_obstructions() {
    let world = World::new().await;
    let table = std::fs::read_to_string(fixture("runs.tsv")).unwrap();
    let rows = table.lines().skip(1).collect_vec();
    assert_eq!(rows.len(), 10);
    for row in rows {
        let [file, trace, expected] = row.split('\t').collect_array().unwrap();
        let ran = world.run(["pathway", "check", &fixture(file), "--trace", trace, "--json"]);
        let answer = ran.json();
        let found = answer["obstructions"].as_array().unwrap().iter();
        let found =
            found.map(|o| format!("{}:{}", o["event"], o["kind"].as_str().unwrap())).join(" ");
        assert_eq!(found, expected, "{row}");
        assert_eq!(answer["obstruction_free"], expected.is_empty());
        assert_eq!(ran.status, i32::from(!expected.is_empty()));
    }
}

#[tokio::test]
async fn a_stranger_is_an_obstruction_but_an_unknown_event_is_unusable() {
    let world = World::new().await;
    let file = fixture("deductible.yaml");
    let check = |trace| world.run(["pathway", "check", &file, "--trace", trace]);
    let stranger = check("t1.Dr. Who");
    assert_eq!(stranger.status, 1);
    assert!(stranger.stdout.starts_with("Event 1, t1.Dr. Who: static"), "{stranger:?}");
    for trace in ["t1.Mary, t9.Mary", "t1.Mary, o9", "t1.Mary, t2", "t1.Mary, t2."] {
        let ran = check(trace);
        assert_eq!(ran.status, 2);
        assert!(ran.stderr.contains("deductible.yaml: --trace: event 2"), "{ran:?}");
    }
}

#[tokio::test]
async fn a_plan_from_staff_passes_check() {
    let world = World::new().await;
    for file in ["collateral.yaml", "deductible.yaml", "purchase.yaml"].map(fixture) {
        let ran = world.run(["pathway", "staff", &file, "--json"]);
        let answer = ran.json();
        let plan = answer["assignment"].as_object().unwrap();
        assert_eq!((ran.status, &answer["satisfiable"], plan.len()), (0, &json!(true), 5));
        let trace =
            plan.iter().map(|(task, by)| format!("{task}.{}", by.as_str().unwrap())).join(",");
        assert_eq!(world.run(["pathway", "check", &file, "--trace", &trace]).status, 0);
    }
}

#[tokio::test]
async fn staff_names_a_dead_end_and_never_guesses() {
    let world = World::new().await;
    let file = "
tasks: {t1: {}, t2: {}, t3: {}}
people: {Mary: [t1, t2, t3], Tresa: [t3]}
separate: [{between: [[t2], [t3]]}, {between: [[t1], [t2]], release: o1}]";
    let ran = run_on(&world, "staff", file, &["--json"]);
    assert_eq!((ran.status, &ran.json()["satisfiable"]), (1, &json!(false)));
    let separation = json!({"separate": {"between": [["t1"], ["t2"]], "release": "o1"}});
    assert_eq!(ran.json()["dead_end"], json!({"tasks": ["t1", "t2"], "constraints": [separation]}));

    let ran = run_on(&world, "staff", file, &["--json", "--max-steps", "1"]);
    assert_eq!((ran.status, &ran.json()["satisfiable"]), (2, &json!(null)));
}

#[tokio::test]
async fn unusable_files_are_refused_with_the_place_and_the_cause() {
    let world = World::new().await;
    for (file, place, cause) in [
        ("name: A\ntasks: {a: {}}\nseperate: []", "line 3", "seperate"),
        ("tasks:\n  a: {}\n  b: {rol: nurse}", "line 3", "rol"),
        ("tasks:\n  a: {}\n  a: {}", "line 3", "duplicate"),
        ("tasks:\n  a: {reads: [x_ray]}", "line 2", "x_ray"),
        ("tasks:\n  a: {due: soon}", "line 2", "not a due time"),
        ("tasks: {a: {}}\nflow:\n  start: a\n  a: {than: end}", "line 4", "than"),
        ("tasks: {a: {}}\nflow:\n  start: b\n  b: {ask: Why?}", "line 4", "`answers`"),
        ("tasks: {a: {}}\nflow: {start: a, a: b}", "`a` leads to `b`", "no line"),
        ("tasks: {a: {}}\nbind: [{tasks: [a, z]}]", "`bind` item 1", "`z`"),
        ("tasks: {a: {}}\npeople: {Ann: [z]}", "`Ann`", "`z`"),
        ("\n", "given.file: is", "empty"),
        ("tasks: {a: {}}", "add `people`", "who may do"),
    ] {
        let ran = run_on(&world, "staff", file, &[]);
        assert_eq!(ran.status, 2, "{file}");
        assert!(["given.file", place, cause].iter().all(|w| ran.stderr.contains(w)), "{ran:?}");
    }
}

#[tokio::test]
async fn show_lists_tasks_and_says_whether_they_can_be_run() {
    let world = World::new().await;
    let clinic = repository().join("pathways/geriatric-assessment.yaml");
    let shown = world.run(["pathway", "show", clinic.to_str().unwrap(), "--json"]).json();
    assert_eq!(shown["tasks"].as_array().unwrap().len(), 11);
    assert_eq!([&shown["tasks"][9]["id"], &shown["tasks"][9]["role"]], ["diagnose", "doctor"]);
    assert_eq!((&shown["unsupported"], &shown["runnable"]), (&json!([]), &json!(true)));

    let ran = world.run(["pathway", "show", &fixture("collateral.yaml"), "--json"]);
    assert_eq!((ran.status, &ran.json()["runnable"]), (0, &json!(false)));
    assert_eq!(ran.json()["faults"][0], "task `t1` needs a `role`");
}
