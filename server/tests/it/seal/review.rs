//! The administrators' view of the log.

use carecircle::{
    audit::{
        Filter, Logged,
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

#[tokio::test]
async fn a_name_finds_the_same_events_whether_few_or_many_people_have_it() {
    let log = Log(World::new().await);
    let ruth = log.staff("Ruth Lee", Role::Administrator).await;
    let dean = log.staff("Dean Lee", Role::Doctor).await;
    let alice = log.patient("Alice Lee", "1970-05-01", dean).await;
    log.patient("Omar Reyes", "1980-01-01", dean).await;
    carecircle::review::trust::standing(&log.hospital, &Caller::staff(ruth), dean).await.unwrap();
    carecircle::cases::lifecycle::open(&log.hospital, &Caller::staff(dean), alice, "Knee")
        .await
        .unwrap();
    let all = log.log(Filter::default()).await;
    let is_lee = |name: &Option<String>| name.as_ref().is_some_and(|name| name.ends_with("Lee"));
    let ids = |events: Vec<_>| Vec::from_iter(events.iter().map(|it: &Logged| it.id));
    let (mut of_patient, mut of_person) = (all.clone(), all.clone());
    of_patient.retain(|event| is_lee(&event.patient_name));
    of_person.retain(|event| is_lee(&event.actor_name) || is_lee(&event.subject_name));
    assert!(of_patient.len() == 2 && (4..all.len()).contains(&of_person.len()));

    for _ in ["few", "many"] {
        let found = log.log(Filter { patient_name: "lee".to_owned(), ..Filter::default() }).await;
        assert_eq!(ids(found), ids(of_patient.clone()));
        let found = log.log(Filter { person_name: "LEE".to_owned(), ..Filter::default() }).await;
        assert_eq!(ids(found), ids(of_person.clone()));
        let nobody = Filter { person_name: "quayle".to_owned(), ..Filter::default() };
        assert!(log.log(nobody).await.is_empty());
        log.sql(
            "WITH RECURSIVE n (i) AS (SELECT 1000 UNION ALL SELECT i + 1 FROM n WHERE i < 1300)
             INSERT INTO people (id, name, search, created_at)
             SELECT '00000000-0000-4000-8000-00000000' || i, 'Lee', 'lee', 0 FROM n
             WHERE TRUE ON CONFLICT DO NOTHING",
        )
        .await;
    }
}
