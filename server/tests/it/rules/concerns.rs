//! "I don't recognise this."

use carecircle::{
    access::Error,
    audit::{Action, EventId},
    decision::Reason,
    domain::*,
    history::concerns::{self, Finding},
    notify::Topic,
    review::queue,
};

use super::ward::*;

async fn attempt(ward: &Ward, who: StaffId, entry: EntryId) -> EventId {
    ward.reads(who, entry).await;
    ward.last_logged(Action::Read).await.id
}

#[tokio::test]
async fn a_concern_is_raised_once_answered_once_and_kept_from_proxies() {
    let ward = Ward::new().await;
    let (h, ruth) = (&ward.hospital, by(ward.ruth));
    let access = attempt(&ward, ward.dean, ward.labs).await;
    for _ in 0..2 {
        concerns::raise(h, &ward.as_alice(), ward.alice, access, "I was away").await.unwrap();
    }
    assert_eq!(ward.mailed().await, ["ruth"]);
    assert_refused(queue::list(h, &by(ward.dean), None, 1).await, Reason::NoGround);

    let id = queue::list(h, &ruth, None, 1).await.unwrap().items[0].id.parse().unwrap();
    assert_eq!(concerns::open(h, &ruth, id).await.unwrap().1.id, access);
    concerns::answer(h, &ruth, id, Finding::Justified, "Results came in").await.unwrap();
    let again = concerns::answer(h, &ruth, id, Finding::Misuse, "On reflection").await;
    assert!(matches!(again, Err(Error::Invalid(_))));

    assert_eq!(ward.told(ward.alice.person()).await, [Topic::ConcernAnswered]);
    assert_eq!(ward.history(ward.as_alice()).await.concerns[0].finding, Some(Finding::Justified));
    assert!(ward.history(ward.as_tom()).await.concerns.is_empty());
}

#[tokio::test]
async fn an_administrator_has_no_part_in_a_concern_about_their_own_access() {
    let ward = Ward::new().await;
    let (h, ruth) = (&ward.hospital, by(ward.ruth));
    let gil = ward.staff("Gil Moreau", Role::Administrator).await;
    let access = attempt(&ward, ward.ruth, ward.labs).await;
    concerns::raise(h, &ward.as_alice(), ward.alice, access, "").await.unwrap();

    assert_eq!(ward.mailed().await, ["gil"]);
    assert_eq!(queue::list(h, &ruth, None, 1).await.unwrap().total, 0);
    let id = queue::list(h, &by(gil), None, 1).await.unwrap().items[0].id.parse().unwrap();
    let answered = concerns::answer(h, &ruth, id, Finding::Justified, "All fine").await;
    assert_refused(answered, Reason::NoGround);
}

#[tokio::test]
async fn only_an_access_in_ones_own_history_can_be_questioned() {
    let ward = Ward::new().await;
    let omar = ward.patient("Omar Said", "1982-09-14", ward.dean).await;
    let his_labs = ward.entry(omar, Kind::LabReport, "Blood count").await;
    for (caller, entry) in [(ward.as_alice(), his_labs), (ward.as_tom(), ward.hiv_test)] {
        let access = attempt(&ward, ward.dean, entry).await;
        let raised = concerns::raise(&ward.hospital, &caller, ward.alice, access, "").await;
        assert_refused(raised, Reason::NoGround);
    }
}
