//! What a visitor is shown when the database fails.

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
