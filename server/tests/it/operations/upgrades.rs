//! What an earlier release stored opens whole, whatever migrations have come since.

use std::{collections::BTreeSet, fs};

use carecircle::{
    accounts::secrets,
    audit::Filter,
    db::{Dialect, schema},
};
use itertools::Itertools;
use serde_json::Value;
use sqlx::{AssertSqlSafe, Row};

use super::rig::*;
use crate::{
    api::caller,
    support::{World, repository},
};

/// The demo with an import and a token, as the release with 13 migrations stored it.
const RELEASED: &str = "server/tests/it/operations/migrations-1-to-13.backup";
const TOKEN: &str = "cct_var2OHGP9PQ_NDlWeMQpN9ASFwU8oDrl";
/// These are swept away within a day, or move on as the log grows.
const PASSING: [&str; 5] = ["sessions", "attempts", "submissions", "audit_head", "audit_activity"];

async fn upgraded() -> World {
    let (vacancy, file) = (Vacancy::new().await, repository().join(RELEASED));
    let restored = done(vacancy.run(&["restore", file.to_str().unwrap(), "--json"]));
    assert_eq!(restored["events"], 253);
    vacancy.open().await
}

/// A database that has run one of them would refuse to open.
#[test]
fn released_migrations_are_never_edited() {
    let released = [Dialect::Sqlite, Dialect::Postgres].map(|dialect| {
        let migrator = schema::migrator(dialect);
        let released = migrator.iter().filter(|migration| migration.version <= 20);
        secrets::hash(released.map(|migration| migration.sql.as_str()).join(""))[..16].to_owned()
    });
    assert_eq!(released, ["533c68786736cb72", "ebb8c8786699217e"]);
}

#[tokio::test]
async fn every_stored_value_is_still_there() {
    let world = upgraded().await;
    let text = fs::read_to_string(repository().join(RELEASED)).unwrap();
    let lines: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let mut compared = 0;
    for table in lines.chunk_by(|_, next| next.is_array()) {
        let Some(name) = table[0]["table"]["name"].as_str() else { continue };
        if PASSING.contains(&name) {
            continue;
        }
        let columns = caller::texts(&table[0]["table"]["columns"]);
        let list = columns.iter().map(|name| format!("CAST(\"{name}\" AS TEXT)")).join(", ");
        let query = sqlx::query(AssertSqlSafe(format!("SELECT {list} FROM {name}")));
        let now = query.fetch_all(world.hospital.db().writer()).await.unwrap();
        let now: BTreeSet<Vec<Option<String>>> =
            now.iter().map(|row| (0..columns.len()).map(|at| row.get(at)).collect()).collect();
        for row in &table[1..] {
            let then = row.as_array().unwrap().iter().map(|cell| {
                cell.as_str().map(str::to_owned).or(cell.as_i64().map(|number| number.to_string()))
            });
            assert!(now.contains(&then.collect_vec()), "{name} has lost {row}");
            compared += 1;
        }
    }
    assert!(compared > 900, "{compared}");
}

#[tokio::test]
async fn its_people_are_found_by_part_of_a_name() {
    let world = upgraded().await;
    let events = world.log(Filter { patient_name: "lice".to_owned(), ..Filter::default() }).await;
    let names: BTreeSet<_> = events.into_iter().filter_map(|event| event.patient_name).collect();
    assert!(names.len() == 1 && names.iter().all(|name| name.starts_with("Alice")), "{names:?}");
}

#[tokio::test]
async fn its_people_sign_in_and_its_pages_and_token_work() {
    let world = upgraded().await;
    let (db, node) = (world.hospital.db(), Node::serve(&world, &[]));
    node.logs("a demo's database").await;
    let credentials =
        [("login", "alice@riverside.example"), ("password", "lantern orchard violin")];
    assert_eq!(node.client.post("", "/sign-in", credentials).await.status, 303);

    let pages = "SELECT patient_id || ' /record/' || id FROM entries
        UNION SELECT patient_id || ' /cases/' || id FROM cases
        UNION SELECT patient_id || ' /cases/' || id || '/report' FROM cases JOIN reports ON case_id = id
        UNION SELECT patient_id || ' /receipts/' || id FROM choices
        UNION SELECT id || ' /history' FROM patients
        UNION SELECT id || ' /grid' FROM patients";
    let pages = texts(db, pages).await;
    let adults = texts(db, "SELECT id FROM patients WHERE born < '2000' AND deceased = 0").await;
    let mut opened = 0;
    for patient in adults {
        let cookie = sign_in(&world, patient.parse().unwrap()).await;
        for page in pages.iter().filter_map(|page| page.strip_prefix(&patient)) {
            let answer = node.client.get(&cookie, &format!("/my/{patient}{}", page.trim())).await;
            assert_eq!(answer.status, 200, "{page}: {}", answer.summary());
            opened += 1;
        }
    }
    assert!(opened > 40, "{opened}");

    let question =
        caller::question("dean@riverside.example", "read", caller::entry("Condition/c1"));
    let answer = node.client.evaluate(TOKEN, &question).await.unwrap();
    assert_eq!(caller::gist(&serde_json::from_str(&answer.body).unwrap()), "deny no_ground");
    node.stop().await;
    assert_all_sealed(&world);
}

#[tokio::test]
async fn a_database_from_a_newer_version_is_refused_plainly() {
    let world = World::new().await;
    world.tamper("UPDATE _sqlx_migrations SET version = 9999 WHERE version = 13").await;
    assert_unusable(&world.run(["token", "list"]), "a newer version of CareCircle");
}
