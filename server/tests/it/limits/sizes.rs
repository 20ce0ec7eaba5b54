//! Fields, uploads and files that are too large.

use axum::extract::Request;
use carecircle::{
    cases::{
        lifecycle,
        team::{self, Member},
    },
    decision::Policy,
    domain::*,
    lists::{self, File, Mode},
    pathways::{engine::Runnable, file, model::Trace},
    registry::{
        people::{Identity, Person},
        staff::{self, StaffDetails},
    },
};
use itertools::Itertools;
use serde_json::json;

use super::*;
use crate::{
    api::caller::*,
    lists::{sheet_row, xlsx},
    rules::ward::*,
    support::World,
    web::{clinic::Cast, who::Who},
};

#[tokio::test]
async fn a_field_takes_its_limit_and_not_a_character_more() {
    let ward = Ward::new().await;
    let (hospital, dean, ruth) = (&ward.hospital, &by(ward.dean), &by(ward.ruth));
    let text = |length| "é".repeat(length);
    let name = async |name: String| {
        let (person, roles) = (Person::new(&name, None), [Role::Nurse].into());
        let details =
            StaffDetails { person, roles, job_title: "Nurse".into(), ..StaffDetails::default() };
        staff::register(hospital, ruth, Identity::New, &details).await
    };
    let title = async |title: String| lifecycle::open(hospital, dean, ward.alice, &title).await;
    let reason = async |why: String| {
        team::add(hospital, dean, Member { why: &why, ..ward.member(ward.bob) }, TeamRole::Action)
            .await
    };
    assert_says(name(text(201)).await, "to 200 characters");
    assert_says(title(text(301)).await, "to 300 characters");
    assert_says(reason(text(1_001)).await, "to 1000 characters");
    name(text(200)).await.unwrap();
    title(text(300)).await.unwrap();
    reason(text(1_000)).await.unwrap();
}

#[tokio::test]
async fn so_does_each_part_of_a_question() {
    let ward = Ward::new().await;
    let radiology = Radiology::new(&ward).await;
    let error = async |purpose: usize, labels: usize| {
        let labels = json!({"kind": "lab_report", "labels": vec!["HIV"; labels]});
        let asked = question(ward.dean, "read", record(ward.alice, labels));
        let asked = with(asked, "context", json!({"purpose": "é".repeat(purpose)}));
        radiology.post(EVALUATION, &asked).await["context"]["error"].to_string()
    };
    assert_eq!(error(300, 32).await, "null");
    assert!(error(301, 32).await.contains("to 300 characters"));
    assert!(error(300, 33).await.contains("up to 32 labels"));
}

#[tokio::test]
async fn an_upload_past_ten_megabytes_is_refused_whole() {
    let cast = Cast::new().await;
    let mut ada = cast.browser(Who::Administrator).await;
    for (size, status, words) in [
        (9_999_000, 422, "larger than the limit of 5 MB"),
        (10_000_000, 413, "That is too much to send"),
    ] {
        let head = "Content-Disposition: form-data; name=\"file\"; filename=\"long.yaml\"";
        let body = format!("--edge\r\n{head}\r\n\r\n{}\r\n--edge--\r\n", "#".repeat(size));
        let request = Request::post("/admin/pathways")
            .header("content-type", "multipart/form-data; boundary=edge")
            .header("sec-fetch-site", "same-origin");
        let answer = ada.send(request.body(body.into()).unwrap()).await;
        assert!(
            answer.status == status && answer.summary().contains(words),
            "{}",
            answer.summary()
        );
    }
}

#[tokio::test]
async fn a_command_refuses_a_file_past_its_limit() {
    let world = World::new().await;
    let path = world.folder.path().join("large");
    for (command, megabytes) in [
        ("import fhir", 200),
        ("policy test", 5),
        ("audit verify --checkpoint", 1),
        ("report verify", 2),
    ] {
        std::fs::File::create(&path).unwrap().set_len(megabytes * 1_000_000 + 1).unwrap();
        let ran = world.run(command.split(' ').chain(path.to_str()));
        let says = ran.stderr.contains(&format!("larger than the limit of {megabytes} MB"));
        assert!(ran.status == 2 && says, "{command}: {ran:?}");
    }
    std::fs::write(&path, "[".repeat(100_000)).unwrap();
    let ran = world.run(["import", "fhir"].into_iter().chain(path.to_str()));
    assert!(ran.status == 2 && ran.stderr.contains("recursion limit"), "{ran:?}");
}

#[test]
fn a_policy_and_each_of_its_rules_have_a_limit() {
    let rule =
        |condition: String| format!("permit (principal, action, resource) when {{ {condition} }};");
    for (text, words) in [
        (" ".repeat(200_001), "up to 200000 bytes"),
        (rule(vec!["true"; 1_000].join("&&")), "a rule can have"),
    ] {
        let fault = Policy::parse(&text).unwrap_err().to_string();
        assert!(fault.contains(words), "{fault}");
    }
}

#[test]
fn so_have_a_pathway_and_a_trace() {
    let tasks = |count| (0..count).map(|task| format!("t{task}: {{role: nurse}}")).join(", ");
    let read = |count| file::from_yaml(&format!("name: Long\ntasks: {{{}}}", tasks(count)));
    assert!(read(1_001).unwrap_err().to_string().contains("the limit is 1000"));
    let pathway = read(1_000).unwrap();
    let fault = |trace: String| Trace::parse(&pathway, &trace).err().map(|fault| fault.to_string());
    assert_eq!(fault("t1.Ann,".repeat(5_000)), None);
    assert!(fault("t1.Ann,".repeat(5_001)).unwrap().contains("limit of 5000 events"));
    assert!(fault("t1.".repeat(200_000)).unwrap().contains("limit of 2000 bytes"));
}

#[tokio::test]
async fn so_have_the_sheets_and_the_cells_of_a_list() {
    let ward = Ward::new().await;
    let sheet = sheet_row(1, &["name", "email", "role"]);
    for (bytes, words) in [
        (xlsx(&[&*sheet; 13]), "more than 12 sheets"),
        (
            format!("sep=,\n{}", format!("{}\n", "a,".repeat(500)).repeat(1_001)).into(),
            "500000 cells",
        ),
    ] {
        let list = File { bytes, encoding: None };
        let read = lists::staff::import(&ward.hospital, &by(ward.ruth), list, Mode::Preview).await;
        assert!(format!("{read:?}").contains(words), "{read:?}");
    }
}

#[test]
fn a_flow_with_too_many_states_is_refused_and_not_checked_in_part() {
    let choices = (0..17).map(|number| format!("q{number}")).collect_vec();
    let steps = choices.iter().map(|id| format!("{id}: {{ask: Which, answers: {{A: j, B: end}}}}"));
    let (steps, all) = (steps.format(", "), choices.join(", "));
    let flow = format!("start: [{all}], {steps}, j: {{wait_for: [{all}], then: a}}, a: end");
    let pathway = file::from_yaml(&format!(
        "{{name: Wide, tasks: {{a: {{role: nurse}}}}, flow: {{{flow}}}}}"
    ));
    let faults = Runnable::new(pathway.unwrap()).unwrap_err().to_string();
    assert!(faults.contains("over 50000 states"), "{faults}");
}
