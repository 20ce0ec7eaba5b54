//! Having too many of something.

use carecircle::{
    consent::rules,
    domain::*,
    emergency::shifts::{self, Hours, NewShift},
    policy::{drafts, scenarios},
    tasks::{
        runs, templates,
        work::{self, NewTask},
    },
};
use jiff::{
    civil::{date, time},
    tz::TimeZone,
};

use super::*;
use crate::{rules::ward::*, support::repository};

/// Makes `table`, which has one row, hold `rows` like it. Through the features that would take minutes.
async fn multiply(ward: &Ward, table: &str, columns: &str, rows: usize) {
    let copy = format!(
        "WITH RECURSIVE n (i) AS (SELECT 2 UNION ALL SELECT i + 1 FROM n WHERE i < {rows})
         INSERT INTO {table} (id, {columns})
         SELECT '00000000-0000-4000-8000-0000000' || (10000 + i), {columns} FROM {table}, n"
    );
    sqlx::query(sqlx::AssertSqlSafe(copy)).execute(ward.hospital.db().writer()).await.unwrap();
}

#[tokio::test]
async fn a_patient_with_a_thousand_rules_can_still_deny_someone() {
    let ward = Ward::new().await;
    ward.rule(withholding(Part::Entry(ward.note), Audience::AllStaff)).await;
    multiply(&ward, "rules", "patient_id, made_by, patients_own, made_at, terms", 1_000).await;
    let more = withholding(Part::Entry(ward.labs), Audience::AllStaff);
    let made = rules::make(&ward.hospital, &ward.as_alice(), ward.alice, &more).await;
    assert_says(made, "up to 1000 rules");
    ward.rule(denial(ward.bob)).await;
}

#[tokio::test]
async fn a_case_has_so_many_tasks() {
    let ward = Ward::new().await;
    let new = NewTask { title: "Look".to_owned(), ..NewTask::default() };
    let add = async || work::add(&ward.hospital, &by(ward.dean), ward.case, &new).await;
    add().await.unwrap();
    multiply(&ward, "tasks", "case_id, title, reads, writes, awaits_turn, created_at", 1_000).await;
    assert_says(add().await, "up to 1000 unfinished tasks");
}

#[tokio::test]
async fn and_so_many_pathways() {
    let ward = Ward::new().await;
    let (hospital, ruth) = (&ward.hospital, &by(ward.ruth));
    let yaml = "{name: Short, tasks: {a: {role: nurse}}}";
    let address = templates::write(hospital, ruth, None, yaml).await.unwrap();
    templates::activate(hospital, ruth, address).await.unwrap();
    let start = async || runs::start(hospital, &by(ward.dean), ward.case, address.0).await;
    for _ in 0..50 {
        start().await.unwrap();
    }
    assert_says(start().await, "up to 50 pathways");
}

#[tokio::test]
async fn a_hospital_has_so_many_drafts() {
    let ward = Ward::new().await;
    let start = async || drafts::start(&ward.hospital, &by(ward.ruth), "Trial", None).await;
    for _ in 0..50 {
        start().await.unwrap();
    }
    assert_says(start().await, "up to 50 drafts");
}

#[tokio::test]
async fn and_so_many_saved_scenarios() {
    let ward = Ward::new().await;
    let save = async |name: &str| {
        let yaml = std::fs::read_to_string(repository().join("scenarios/risk.yaml")).unwrap();
        scenarios::save(&ward.hospital, &by(ward.ruth), &yaml.replacen("name: ", name, 1)).await
    };
    save("name: One ").await.unwrap();
    multiply(&ward, "policy_scenarios", "name, yaml", 50).await;
    assert_says(save("name: Another ").await, "Up to 50 scenarios");
}

#[tokio::test]
async fn so_many_shifts_are_added_at_once() {
    let ward = Ward::new().await;
    let shift = NewShift { who: ward.bob, starts: ward.after("1h"), ends: ward.after("9h") };
    let added = shifts::add(&ward.hospital, &by(ward.ruth), &vec![shift; 20_001]).await;
    assert_says(added, "up to 20000 shifts");
    let hours = Hours { from: time(8, 0, 0, 0), to: time(16, 0, 0, 0) };
    let until = |last| hours.daily(ward.bob, [date(2026, 3, 1), last], &TimeZone::UTC);
    assert_eq!(until(date(2026, 5, 31)).unwrap().len(), 92);
    assert_says(until(date(2026, 6, 1)).map_err(Error::from), "up to 92 days");
}
