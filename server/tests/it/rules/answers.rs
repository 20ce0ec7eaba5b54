//! Answering requests: from a page that may be stale, after a reminder, or through a secretary.

use carecircle::{
    access::{Error, Result},
    consent::{
        answers::{self, Spoken},
        receipts::Channel,
        reminders, rules,
    },
    decision::Reason,
    domain::{TeamRole::*, *},
    notify::Topic,
};

use super::ward::*;

#[tokio::test]
async fn a_page_that_showed_another_role_approves_nothing() {
    let ward = Ward::new().await;
    ward.add(ward.bob, Thought).await;
    let shown = ward.request(ward.bob).await;
    ward.set_role(ward.bob, Action).await.unwrap();
    assert_refused(ward.approve(ward.as_alice(), shown).await, Reason::NoRequest);
    assert!(!ward.reads(ward.bob, ward.labs).await);
}

#[tokio::test]
async fn a_page_from_before_a_proxy_answered_approves_nothing_new() {
    let ward = Ward::new().await;
    ward.add(ward.bob, Thought).await;
    ward.add(ward.cara, Action).await;
    let shown = [ward.request(ward.bob).await, ward.request(ward.cara).await];

    ward.approve(ward.as_tom(), shown[0]).await.unwrap();
    ward.set_role(ward.bob, Main).await.unwrap();
    rules::make(&ward.hospital, &ward.as_tom(), ward.alice, &denial(ward.cara)).await.unwrap();
    for request in shown {
        assert_refused(ward.approve(ward.as_alice(), request).await, Reason::NoRequest);
    }
    assert_eq!(ward.membership(ward.bob).await.unwrap().role, Some(Thought));
    assert_eq!(ward.membership(ward.cara).await, None);
}

#[tokio::test]
async fn a_request_shows_exactly_what_approving_it_opens() {
    let ward = Ward::new().await;
    ward.share(ward.note).await;
    ward.add(ward.bob, Thought).await;
    let overview = ward.overview(ward.as_alice()).await;
    let sight = overview.sight_once_approved(ward.request(ward.bob).await).unwrap();
    assert_eq!(sight.readable().map(|entry| entry.id).collect::<Vec<_>>(), [ward.labs]);
    assert!(!sight.knows_name);
}

#[tokio::test]
async fn only_an_unanswered_request_is_reminded_of_and_only_once() {
    let ward = Ward::new().await;
    ward.add(ward.bob, Action).await;
    ward.enlist(ward.cara, Action).await;
    ward.delegate(ward.cara, ward.fay, "1h").await.unwrap();
    ward.add(ward.sue, TaskOnly).await;
    ward.remove(ward.sue).await.unwrap();
    ward.forget_news().await;

    for (wait, mailed) in [("71h 59m", &[][..]), ("1m", &["alice", "tom"]), ("720h", &[])] {
        ward.wait(wait);
        let node = || reminders::send_due(&ward.hospital);
        tokio::try_join!(node(), node()).unwrap();
        assert_eq!(ward.mailed().await, mailed, "{wait}");
    }
    assert_eq!(ward.told(ward.alice.person()).await, [Topic::Reminder]);
}

async fn take_down(ward: &Ward, taker: StaffId, who: StaffId, approves: bool) -> Result<ChoiceId> {
    let answer = Spoken { request: ward.request(who).await, approves, channel: Channel::Phone };
    answers::record(&ward.hospital, &by(taker), ward.alice, answer).await
}

#[tokio::test]
async fn a_secretary_takes_down_an_approval_and_the_patient_hears_of_it() {
    let ward = Ward::new().await;
    ward.add(ward.bob, Action).await;
    ward.forget_news().await;
    let (_, questions) =
        answers::questions(&ward.hospital, &by(ward.sue), ward.alice).await.unwrap();
    assert_eq!((questions[0].who.id, questions[0].role), (ward.bob, Action));

    let id = take_down(&ward, ward.sue, ward.bob, true).await.unwrap();
    assert!(ward.reads(ward.bob, ward.labs).await);
    assert_eq!(ward.told(ward.alice.person()).await, [Topic::AnswerRecorded]);
    let receipts = ward.overview(ward.as_alice()).await.receipts(&ward.hospital).await.unwrap();
    assert_eq!((receipts[0].made_by, receipts[0].channel), (ward.sue.person(), Channel::Phone));

    let slip = async |who| answers::confirmation(&ward.hospital, &by(who), ward.alice, id).await;
    assert_eq!(slip(ward.sue).await.unwrap().approved_as, Some(Action));
    assert_refused(slip(ward.fay).await, Reason::NoGround);
}

#[tokio::test]
async fn a_denial_that_is_taken_down_is_the_patients_own() {
    let ward = Ward::new().await;
    ward.add(ward.bob, Action).await;
    take_down(&ward, ward.sue, ward.bob, false).await.unwrap();
    assert_refused(ward.read(ward.bob, ward.labs).await, Reason::PatientDenied);
    let lifted = rules::remove(&ward.hospital, &ward.as_tom(), ward.alice, &denial(ward.bob)).await;
    assert_refused(lifted, Reason::ProxyLimit);
}

#[tokio::test]
async fn only_a_secretary_takes_answers_and_only_for_someone_outside_the_portal() {
    let ward = Ward::new().await;
    ward.add(ward.bob, Action).await;
    for taker in [ward.dean, ward.fay, ward.ruth] {
        assert_refused(take_down(&ward, taker, ward.bob, true).await, Reason::NoGround);
    }
    let request = ward.request(ward.bob).await;
    let as_if_hers = Spoken { request, approves: true, channel: Channel::Portal };
    let recorded = answers::record(&ward.hospital, &by(ward.sue), ward.alice, as_if_hers).await;
    assert!(matches!(recorded, Err(Error::Invalid(_))));

    ward.give_password(ward.alice.person()).await;
    assert_refused(take_down(&ward, ward.sue, ward.bob, true).await, Reason::UsesPortal);
}

#[tokio::test]
async fn a_secretary_never_approves_themself_or_their_stand_in() {
    let ward = Ward::new().await;
    ward.add(ward.sue, Action).await;
    assert_refused(take_down(&ward, ward.sue, ward.sue, true).await, Reason::Oneself);
    ward.approve(ward.as_tom(), ward.request(ward.sue).await).await.unwrap();
    ward.delegate(ward.sue, ward.bob, "8h").await.unwrap();
    assert_refused(take_down(&ward, ward.sue, ward.bob, true).await, Reason::Oneself);
}
