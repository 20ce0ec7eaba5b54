//! What a visitor is shown when the database fails.

use carecircle::{db::Dialect, history::log};

use super::{
    browser::Answer,
    clinic::{Cast, PASSWORD},
    who::{SURNAME, Who::*},
};

#[track_caller]
fn assert_apologises(answer: &Answer) {
    assert_eq!(answer.summary(), "503 Service Unavailable Sorry, something has gone wrong");
    assert_eq!(answer.header("cache-control"), "no-store");
    for detail in [SURNAME, "database", "broken"] {
        assert!(!answer.main().contains(detail), "{detail}");
    }
}

#[tokio::test]
async fn without_the_log_no_record_is_shown() {
    let cast = Cast::new().await;
    let mut doctor = cast.browser(Doctor).await;
    cast.tamper("ALTER TABLE audit_events RENAME TO broken").await;
    assert_apologises(&doctor.get(&format!("/patients/{}", cast.alice())).await);
}

#[tokio::test]
async fn a_session_that_cannot_be_saved_gets_a_page() {
    let cast = Cast::new().await;
    cast.tamper("ALTER TABLE sessions RENAME COLUMN json TO broken").await;
    let credentials = [("login", &*Doctor.login()), ("password", PASSWORD)];
    assert_apologises(&cast.browser(Nobody).await.post("/sign-in", credentials).await);
}

#[tokio::test]
async fn without_the_database_there_is_still_a_page_and_only_readiness_fails() {
    let cast = Cast::new().await;
    let mut doctor = cast.browser(Doctor).await;
    cast.hospital.db().close().await;
    assert_apologises(&doctor.get("/today").await);
    assert_eq!(doctor.get("/readyz").await.status, 503);
    assert_eq!(doctor.get("/healthz").await.status, 200);
}

#[tokio::test]
async fn a_form_that_failed_with_the_database_can_be_sent_again() {
    let cast = Cast::new().await;
    let (mut doctor, path) =
        (cast.browser(Doctor).await, format!("/patients/{}/write", cast.alice()));
    let typed = [("kind", "lab_report"), ("title", "Iron"), ("body", "Low")];
    let form = doctor.get(&path).await.filled_in(&typed);
    // The form is claimed, and then neither saved nor given back.
    let (hold, free) = match cast.hospital.db().dialect() {
        Dialect::Sqlite => (
            "CREATE TRIGGER hold BEFORE DELETE ON submissions BEGIN SELECT RAISE(FAIL, 'no'); END",
            "DROP TRIGGER hold",
        ),
        Dialect::Postgres => (
            "CREATE RULE hold AS ON DELETE TO submissions DO INSTEAD INSERT INTO settings VALUES (2, '')",
            "DROP RULE hold ON submissions",
        ),
    };
    cast.tamper(hold).await;
    cast.tamper("ALTER TABLE entry_texts RENAME TO broken").await;
    assert_apologises(&doctor.post(&path, &form).await);

    cast.tamper("ALTER TABLE broken RENAME TO entry_texts").await;
    cast.tamper(free).await;
    assert_eq!(doctor.post(&path, &form).await.status, 303);
}

#[tokio::test]
async fn a_damaged_log_raises_its_alarms_above_a_search_too() {
    let cast = Cast::new().await;
    cast.hospital.keep_key_in(cast.folder.path()).seal().await.unwrap();
    let mut administrator = cast.browser(Administrator).await;
    let mut assert_alarmed = async |expected: bool| {
        for path in ["/admin/audit", "/admin/audit?outcome=deny"] {
            let page = administrator.get(path).await;
            assert_eq!(page.status, 200);
            for alarm in ["New events are not being sealed", "The log failed its last check"] {
                assert_eq!(page.main().contains(alarm), expected, "{path}: {alarm}");
            }
        }
    };
    assert_alarmed(false).await;
    cast.tamper("DELETE FROM audit_leaves").await;
    log::verify(&cast.hospital, &cast.by(Administrator)).await.unwrap();
    assert_alarmed(true).await;
}
