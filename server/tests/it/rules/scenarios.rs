//! `policy test` and `policy export`, through the real binary.

use std::{fs, path::PathBuf};

use carecircle::{
    audit::Filter,
    db::{Location, Scratch},
    decision::Policy,
};
use serde_json::json;

use super::ward::Ward;
use crate::support::{World, command::Ran, database_url, repository};

/// Its steps start on line 6.
const CAST: &str = "start: 2026-03-02T08:00:00Z
staff: {dean: {roles: [doctor]}, bob: {roles: [nurse]}}
patients: {alice: {born: 1970-05-01, doctor: dean}}
entries: {labs: {patient: alice, kind: lab_report}}
steps:
";
const READ: &str = "{by: dean, do: read, entry: labs}";

fn with_steps(steps: &[&str]) -> String {
    steps.iter().fold(CAST.to_owned(), |file, step| format!("{file}  - {step}\n"))
}

fn path(world: &World) -> PathBuf {
    world.folder.path().join("trial.yaml")
}

fn play(world: &World, file: impl AsRef<[u8]>) -> Ran {
    fs::write(path(world), file).unwrap();
    world.run(["policy", "test", "--json", path(world).to_str().unwrap()])
}

#[track_caller]
fn assert_unusable(ran: &Ran, words: &[&str]) {
    assert_eq!(ran.status, 2, "{words:?}: {ran:?}");
    for word in ["trial.yaml"].iter().chain(words) {
        assert!(ran.stderr.contains(word), "{word} is not in {}", ran.stderr);
    }
}

#[tokio::test]
async fn every_step_of_every_shipped_scenario_passes() {
    let world = World::new().await;
    let files = fs::read_dir(repository().join("scenarios")).unwrap();
    let files: Vec<PathBuf> = files.map(|file| file.unwrap().path()).collect();
    let steps = |file| fs::read_to_string(file).unwrap().matches(" do: ").count();
    let steps: usize = files.iter().map(steps).sum();

    let ran = world.run(["policy", "test", "--json"].map(PathBuf::from).iter().chain(&files));
    assert_eq!(ran.json(), json!({ "passed": steps, "failed": 0, "failures": [] }));
    assert_eq!(ran.status, 0);
}

#[tokio::test]
async fn a_wrong_outcome_or_reason_fails_its_step_and_the_rest_still_run() {
    let world = World::new().await;
    let steps = [
        "{by: bob, do: read, entry: labs}",
        "{by: dean, do: read, entry: labs, because: team_role}",
        READ,
    ];
    let ran = play(&world, with_steps(&steps));
    let file = path(&world);
    let failures = json!([
        { "file": file, "step": 1, "line": 6, "expected": "permit", "because": null,
          "got": "deny", "reasons": ["no_ground", "off_shift", "not_in_acute_team"] },
        { "file": file, "step": 2, "line": 7, "expected": "permit", "because": "team_role",
          "got": "permit", "reasons": ["primary_doctor"] },
    ]);
    assert_eq!(ran.json(), json!({ "passed": 1, "failed": 2, "failures": failures }));
    assert_eq!(ran.status, 1);

    let text = world.run(["policy", "test", file.to_str().unwrap()]).stdout;
    assert!(text.contains("step 1 (line 6): expected permit, got deny (no_ground"), "{text}");
}

#[tokio::test]
async fn a_faulty_step_is_an_error_even_where_it_expects_a_refusal() {
    let world = World::new().await;
    for (step, cause) in [
        ("by: bob, do: peek, entry: labs", "peek"),
        ("by: bbo, do: read, entry: labs", "bbo"),
        ("by: bob, do: read, entry: lasb", "lasb"),
        ("by: bob, do: read", "`entry` is missing"),
        ("by: bob, do: read, entry: labs, role: main", "`role` is not a field of `read`"),
        ("by: bob, do: read, entry: labs, reads: []", "`reads` is not a field of `read`"),
        ("by: bob, do: read, entry: labs, because: no_grounds", "no_grounds"),
        ("by: bob, do: read, entry: labs, as: visitor", "visitor"),
        ("by: bob, do: read, entry: labs, at: 1s", "later than the step before"),
        ("by: bob, do: read, entry: labs, at: 1.5h", "1.5h"),
        ("by: bob, do: read, entry: labs, at: 90", "`90` is not a time"),
        ("by: bob, do: read, entry: labs, at: 4000000000d", "1,000 years"),
        ("by: bob, do: close_case, case: knee", "knee"),
        ("by: bob, do: deny, patient: dean, who: bob", "no patient is named `dean`"),
        ("by: bob, do: deny, patient: alice, who: alice", "no member of staff is named `alice`"),
        ("by: bob, do: withhold, entry: labs, in_emergency: perhaps", "perhaps"),
        ("by: bob, do: restore, entry: labs, in_emergency: true", "in_emergency"),
        ("by: bob, do: grant, patient: alice, who: bob, until: 1d, reads: [xray]", "xray"),
    ] {
        let ran = play(&world, with_steps(&[READ, &format!("{{{step}, expect: deny}}")]));
        assert_unusable(&ran, &["step 2 (line 7)", cause]);
    }
}

#[tokio::test]
async fn a_faulty_file_is_an_error_that_says_where() {
    let world = World::new().await;
    for (right, wrong, words) in [
        ("staff:", "stuff:", ["stuff", "line 2"]),
        ("[nurse]", "[wizard]", ["wizard", "staff `bob`"]),
        ("bob:", "dean:", ["dean", "line 2"]),
        ("[nurse]", "[]", ["staff `bob`", "role"]),
        ("doctor: dean", "doctor: dan", ["patient `alice`", "dan"]),
        ("05-01", "02-30", ["patient `alice`", "1970-02-30"]),
        ("patient: alice", "patient: alcie", ["entry `labs`", "alcie"]),
        ("steps:", "settings: {max_member: 3}\nsteps:", ["max_member", "line 5"]),
        ("steps:", "settings: {max_members: 0}\nsteps:", ["settings", "from 1 to 200"]),
        ("by: dean", "by: dean, by: bob", ["by", "line 6"]),
    ] {
        assert_unusable(&play(&world, with_steps(&[READ]).replace(right, wrong)), &words);
    }
    assert_unusable(&play(&world, format!("{CAST}  []")), &["no steps"]);
    let open = "{by: dean, do: open_case, case: knee, patient: alice}";
    assert_unusable(&play(&world, with_steps(&[open, open])), &["step 2", "already"]);
}

#[tokio::test]
async fn names_that_yaml_could_take_for_something_else_stay_names() {
    let world = World::new().await;
    let file = with_steps(&[READ]).replace("dean", "no").replace("alice", "y");
    assert_eq!(play(&world, file.replace("labs", "007")).json()["passed"], 1);
}

#[tokio::test]
async fn json_saved_as_utf16_is_read_and_may_begin_at_the_very_start() {
    let world = World::new().await;
    let file = json!({
        "start": "2026-03-02T08:00:00Z",
        "staff": { "zoë": { "roles": ["doctor"] } },
        "patients": { "al": { "born": "1970-05-01", "doctor": "zoë" } },
        "entries": { "labs": { "patient": "al", "kind": "lab_report", "private": true } },
        "steps": [
            { "at": "0s", "by": "al", "do": "read", "entry": "labs", "because": "own_record" },
            { "by": "al", "do": "withhold", "entry": "labs", "in_emergency": true },
        ],
    });
    let bytes: Vec<u8> =
        format!("\u{feff}{file:#}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(play(&world, bytes).json()["passed"], 2);
}

#[tokio::test]
async fn a_scenario_leaves_the_hospitals_own_data_alone() {
    let ward = Ward::new().await;
    let before = ward.log(Filter::default()).await.len();
    assert_eq!(play(&ward, with_steps(&[READ])).status, 0);
    assert_eq!(ward.log(Filter::default()).await.len(), before);
}

#[tokio::test]
async fn on_postgresql_a_url_that_would_lose_the_scratch_schema_is_refused() {
    let world = World::new().await;
    let Location::Postgres(url) = &world.location else { return };
    // Whatever is added after a `#` never reaches the server.
    assert!(Scratch::create(Some(&format!("{url}#"))).await.is_err());
}

#[tokio::test]
async fn on_postgresql_a_scenario_takes_no_lock_that_the_hospital_needs() {
    if database_url().is_none() {
        return;
    }
    let (one, other) = (World::new().await, World::new().await);
    let alone = carecircle::db::Reach::Hospital;
    let _held = one.hospital.db().begin(alone).await.unwrap();
    let patience = std::time::Duration::from_secs(20);
    let begun = tokio::time::timeout(patience, other.hospital.db().begin(alone)).await;
    assert!(matches!(begun, Ok(Ok(_))));
}

#[tokio::test]
async fn the_exported_policy_is_the_active_one() {
    let world = World::new().await;
    let ran = world.run(["policy", "export", "--format", "cedar"]);
    assert_eq!(ran.status, 0);
    assert!(
        Policy::parse(&ran.stdout).unwrap().rules().eq(world
            .hospital
            .policy()
            .await
            .unwrap()
            .rules())
    );
}
