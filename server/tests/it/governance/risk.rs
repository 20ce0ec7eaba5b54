//! Purposes, approvals, the review queue, and how verdicts feed trust.

use carecircle::{
    access::{Caller, Error},
    audit::Action,
    decision::{Outcome, Reason},
    domain::*,
    history::concerns,
    notify::Topic,
    records::{self, NewEntry, Place, Query},
    review::{
        approvals, flags,
        queue::{self, Item, Matter},
        trust,
    },
};

use crate::rules::ward::*;

async fn waiting(ward: &Ward, reviewer: StaffId) -> Vec<Item> {
    let items = queue::list(&ward.hospital, &by(reviewer), None, 1).await.unwrap().items;
    items.into_iter().filter(|item| !item.done).collect()
}

async fn trust_of(ward: &Ward, who: StaffId) -> f64 {
    trust::standing(&ward.hospital, &by(ward.ruth), who).await.unwrap().trust
}

/// Bob treats Alice, has been found to misuse his access, and has just been refused `entry`.
async fn distrusted(ward: &Ward, entry: EntryId) -> ApprovalId {
    ward.enlist(ward.bob, TeamRole::Action).await;
    ward.share(entry).await;
    trust::review(&ward.hospital, &by(ward.ruth), ward.bob, Finding::Misuse, "Snooped")
        .await
        .unwrap();
    ward.forget_news().await;
    assert_refused(ward.read(ward.bob, entry).await, Reason::RiskTooHigh);
    waiting(ward, ward.ruth).await[0].id.parse().unwrap()
}

#[tokio::test]
async fn a_mitigated_read_is_logged_with_its_purpose_reviewed_and_feeds_trust() {
    let ward = Ward::new().await;
    let (h, therapy) =
        (&ward.hospital, ward.entry(ward.alice, Kind::PsychotherapyNote, "Grief").await);
    assert_refused(
        records::read_for(h, &by(ward.dean), therapy, " \t").await,
        Reason::PurposeRequired,
    );
    assert!(waiting(&ward, ward.ruth).await.is_empty());

    records::read_for(h, &by(ward.dean), therapy, "Before surgery").await.unwrap();
    let logged = ward.last_logged(Action::Read).await;
    assert_eq!(
        (logged.outcome, logged.detail_and_purpose().1),
        (Outcome::Mitigated, Some("Before surgery"))
    );

    let item = waiting(&ward, ward.ruth).await.remove(0);
    assert_eq!(item.matter, Matter::Mitigated);
    let id = item.id.parse().unwrap();
    assert_refused(
        flags::conclude(h, &by(ward.dean), id, Finding::Justified, "").await,
        Reason::NoGround,
    );
    flags::conclude(h, &by(ward.ruth), id, Finding::Justified, "").await.unwrap();
    let again = flags::conclude(h, &by(ward.ruth), id, Finding::Justified, "").await;
    assert!(matches!(again, Err(Error::Invalid(_))));
    assert_eq!(trust_of(&ward, ward.dean).await, 0.75);
    assert!(ward.reads(ward.dean, therapy).await);
}

#[tokio::test]
async fn a_review_that_cannot_be_recorded_means_no_access() {
    let ward = Ward::new().await;
    let therapy = ward.entry(ward.alice, Kind::PsychotherapyNote, "Grief").await;
    ward.tamper("DROP TABLE flags").await;
    let read = records::read_for(&ward.hospital, &by(ward.dean), therapy, "Treatment").await;
    assert!(matches!(read, Err(Error::Database(_))), "{read:?}");
}

#[tokio::test]
async fn a_list_shows_that_an_entry_wants_a_purpose_but_not_its_title_or_labels() {
    let ward = Ward::new().await;
    let therapy = ward.labelled_entry(ward.alice, Kind::PsychotherapyNote, "Grief", "PSY").await;
    let list = async |words: &str| {
        let query = Query { words: words.to_owned(), ..Query::default() };
        records::record(&ward.hospital, &by(ward.dean), ward.alice, &query)
            .await
            .unwrap()
            .entries
            .items
    };
    let held = list("").await.into_iter().find(|heading| heading.id == therapy).unwrap();
    assert!(!held.title.contains("Grief") && held.facts.labels.is_empty(), "{held:?}");
    assert!(list("grief").await.is_empty());
}

#[tokio::test]
async fn too_risky_an_access_asks_once_and_an_approval_lasts_its_hours() {
    let ward = Ward::new().await;
    let id = distrusted(&ward, ward.note).await;
    assert!(!ward.reads(ward.bob, ward.note).await);
    assert_eq!(ward.mailed().await, ["alice", "ruth", "tom"]);

    let other = ward.entry(ward.alice, Kind::PatientNote, "Another note").await;
    ward.share(other).await;
    approvals::answer(&ward.hospital, &ward.as_alice(), id, true).await.unwrap();
    assert_eq!(ward.told_staff(ward.bob).await, [Topic::AccessApproved]);
    ward.wait("23h 59m 59s");
    assert!(ward.reads(ward.bob, ward.note).await);
    assert!(!ward.reads(ward.bob, other).await);
    let listed =
        records::record(&ward.hospital, &by(ward.bob), ward.alice, &Default::default()).await;
    let titles: Vec<_> = listed.unwrap().entries.items.into_iter().map(|it| it.title).collect();
    assert!(titles.contains(&"Ward note".into()) && !titles.contains(&"Another note".into()));
    ward.wait("1s");
    assert_refused(ward.read(ward.bob, ward.note).await, Reason::RiskTooHigh);
}

#[tokio::test]
async fn the_patients_no_stands_and_ends_an_administrators_yes() {
    let ward = Ward::new().await;
    let (h, id) = (&ward.hospital, distrusted(&ward, ward.note).await);
    assert_refused(approvals::answer(h, &by(ward.dean), id, true).await, Reason::NoGround);
    approvals::answer(h, &by(ward.ruth), id, true).await.unwrap();
    assert!(ward.reads(ward.bob, ward.note).await);

    approvals::answer(h, &ward.as_alice(), id, false).await.unwrap();
    assert!(!ward.reads(ward.bob, ward.note).await);
    assert_refused(approvals::answer(h, &by(ward.ruth), id, true).await, Reason::NoRequest);
    assert!(waiting(&ward, ward.ruth).await.is_empty(), "Bob's next try asked again at once");
}

#[tokio::test]
async fn an_approval_never_beats_the_patients_rules() {
    let ward = Ward::new().await;
    let id = distrusted(&ward, ward.note).await;
    approvals::answer(&ward.hospital, &by(ward.ruth), id, true).await.unwrap();
    ward.rule(withholding(Part::Entry(ward.note), Audience::AllStaff)).await;
    assert_refused(ward.read(ward.bob, ward.note).await, Reason::PatientWithheld);
}

#[tokio::test]
async fn a_proxy_learns_nothing_of_an_approval_for_a_labelled_entry() {
    let ward = Ward::new().await;
    let (h, id) = (&ward.hospital, distrusted(&ward, ward.hiv_test).await);
    assert_eq!(ward.mailed().await, ["alice", "ruth"]);
    assert!(approvals::current(h, &ward.overview(ward.as_tom()).await).await.unwrap().is_empty());
    assert_refused(approvals::answer(h, &ward.as_tom(), id, true).await, Reason::NoGround);
    approvals::answer(h, &ward.as_alice(), id, true).await.unwrap();
    let receipts = ward.overview(ward.as_tom()).await.receipts(h).await.unwrap();
    assert_eq!(receipts.len(), 1, "only the approval of Bob's membership: {receipts:?}");
}

#[tokio::test]
async fn an_administrator_neither_sees_nor_approves_their_own_access() {
    let ward = Ward::new().await;
    let (h, gil) = (&ward.hospital, ward.staff("Gil Moreno", Role::Administrator).await);
    ward.enlist(ward.ruth, TeamRole::Action).await;
    ward.share(ward.note).await;
    trust::review(h, &by(gil), ward.ruth, Finding::Misuse, "Snooped").await.unwrap();
    assert!(!ward.reads(ward.ruth, ward.note).await);

    assert!(waiting(&ward, ward.ruth).await.is_empty());
    let id = waiting(&ward, gil).await[0].id.parse().unwrap();
    assert_refused(approvals::answer(h, &by(ward.ruth), id, true).await, Reason::Oneself);
}

#[tokio::test]
async fn approval_to_write_covers_a_new_entry_of_that_kind_only() {
    let ward = Ward::new().await;
    let h = &ward.hospital;
    trust::review(h, &by(ward.ruth), ward.dean, Finding::Misuse, "Snooped").await.unwrap();
    let write = async |kind| {
        records::add(
            h,
            &by(ward.dean),
            Place::Record(ward.alice),
            &NewEntry::new(kind, "Title", "Text"),
        )
        .await
    };
    assert_refused(write(Kind::PatientNote).await, Reason::RiskTooHigh);
    assert_refused(write(Kind::PatientNote).await, Reason::RiskTooHigh);
    let asked = waiting(&ward, ward.ruth).await;
    assert_eq!(asked.len(), 1);

    approvals::answer(h, &ward.as_tom(), asked[0].id.parse().unwrap(), true).await.unwrap();
    write(Kind::PatientNote).await.unwrap();
    assert_refused(write(Kind::PersonalInformation).await, Reason::RiskTooHigh);
    assert!(!ward.reads(ward.dean, ward.note).await);
}

#[tokio::test]
async fn five_refusals_within_an_hour_go_to_review_once() {
    let ward = Ward::new().await;
    let try_times = async |times| {
        for _ in 0..times {
            assert!(!ward.reads(ward.cara, ward.labs).await);
        }
        waiting(&ward, ward.ruth).await
    };
    assert!(try_times(4).await.is_empty());
    ward.wait("1h");
    assert!(try_times(4).await.is_empty());
    let items = try_times(3).await;
    assert_eq!(items.iter().map(|item| item.matter).collect::<Vec<_>>(), [Matter::Refusals]);
    let (_, events) =
        flags::open(&ward.hospital, &by(ward.ruth), items[0].id.parse().unwrap()).await.unwrap();
    assert!(
        events.len() >= 7 && events.iter().all(|event| event.actor_id == Some(ward.cara.person()))
    );
}

#[tokio::test]
async fn the_finding_on_a_patients_report_feeds_trust_and_the_curve_shows_it_fade() {
    let ward = Ward::new().await;
    let h = &ward.hospital;
    ward.read(ward.dean, ward.labs).await.unwrap();
    let access = ward.last_logged(Action::Read).await.id;
    concerns::raise(h, &ward.as_alice(), ward.alice, access, "").await.unwrap();
    let id = waiting(&ward, ward.ruth).await[0].id.parse().unwrap();
    concerns::answer(h, &by(ward.ruth), id, Finding::Misuse, "We are sorry").await.unwrap();

    ward.wait("1440h");
    let curve = trust::standing(h, &by(ward.ruth), ward.dean).await.unwrap().curve;
    let rounded: Vec<i32> =
        curve.iter().map(|(_, trust)| (trust * 1000.0).round() as i32).collect();
    assert_eq!((rounded[0], rounded.iter().min(), rounded.last()), (500, Some(&0), Some(&226)));
    assert_refused(
        trust::standing(h, &Caller::staff(ward.dean), ward.dean).await,
        Reason::NoGround,
    );
}
