//! The administrators' view of the log.

use carecircle::{
    audit::{
        Filter,
        seal::activity::{self, Tally},
    },
    decision::Reason,
    domain::Role,
    history::log::{self, EXPORT_BATCH},
};
use futures_util::TryStreamExt;
use jiff::{civil::date, tz::TimeZone};

use super::*;

#[tokio::test]
async fn an_export_comes_in_batches_honours_its_filter_and_is_logged() {
    let log = Log(World::new().await);
    log.write(EXPORT_BATCH + 6).await;
    let ruth = Caller::staff(log.staff("Ruth Haddad", Role::Administrator).await);
    let imports = Filter { actions: vec![Action::Import], before: Some(3), ..Filter::default() };
    let export = log::export(&log.hospital, &ruth, imports).await.unwrap();
    let batches: Vec<_> = export.try_collect().await.unwrap();

    assert_eq!(batches.iter().map(Vec::len).collect::<Vec<_>>(), [EXPORT_BATCH, 5]);
    let ids = batches.iter().flatten().map(|event| event.id as usize);
    assert!(ids.eq((2..=EXPORT_BATCH + 6).rev()));
    let logged = log.log(Filter::default()).await.remove(0);
    assert_eq!((logged.action, logged.detail.as_str()), (Action::ViewLog, "export by action"));
}

#[tokio::test]
async fn the_review_tells_what_awaits_sealing_and_how_the_last_check_went() {
    let log = Log::of(3).await;
    let ruth = Caller::staff(log.staff("Ruth Haddad", Role::Administrator).await);
    let integrity =
        async || log::review(&log.hospital, &ruth, &Filter::default()).await.unwrap().integrity;
    let before = integrity().await;
    let standing = before.standing.unwrap();
    assert_eq!((standing.latest.unwrap().1.size, standing.unsealed), (3, 2));
    assert!(before.verification.is_none());

    log.sql("DELETE FROM audit_events WHERE id = 2").await;
    log::verify(&log.hospital, &ruth).await.unwrap();
    std::fs::remove_file(log.path("audit.key")).unwrap();
    let after = integrity().await;
    assert_eq!(after.verification.unwrap().fault, Some(Fault::Removed { event: 2 }));
    assert!(after.standing.unwrap_err().contains("key is missing"));
}

#[tokio::test]
async fn activity_is_counted_by_the_hospitals_days() {
    let log = Log(World::new().await);
    // Midnight in Kathmandu is at 18:15 UTC.
    log.clock.set("2026-03-02T18:14:57Z".parse().unwrap());
    for events in [2, 1, 4] {
        log.write(events).await;
        log.seal().await;
    }
    let gate = Gate::open(&log.hospital, &Caller::Operator, Action::Read).await.unwrap();
    gate.refuse(Reason::NoGround).await;
    log.seal().await;

    let zone = TimeZone::get("Asia/Kathmandu").unwrap();
    let conn = &mut log.hospital.db().read().await.unwrap();
    let days = activity::by_day(conn, date(2026, 3, 3), 3, &zone).await.unwrap();
    let expected = [(0, 0), (3, 0), (4, 1)].map(|(allowed, refused)| Tally { allowed, refused });
    assert_eq!(days.into_values().collect::<Vec<_>>(), expected);
}
