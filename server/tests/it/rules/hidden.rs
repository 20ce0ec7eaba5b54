//! Counts, searches, later pages and histories reveal nothing of what someone may not see.

use carecircle::{
    audit::Action,
    cases::view,
    consent::change::Change,
    decision::Reason,
    domain::*,
    notify::Topic,
    records::{self, NewEntry, Place, Query},
    reports::{
        opinions::{self, Draft},
        signing,
    },
};

use super::ward::*;

#[tokio::test]
async fn staff_lists_count_search_and_page_only_what_can_be_read() {
    let ward = Ward::new().await;
    ward.enlist(ward.bob, TeamRole::Action).await;
    for n in 0..=PAGE_SIZE {
        let title = format!("Detox {n}");
        ward.share(ward.labelled_entry(ward.alice, Kind::LabReport, &title, "ETH").await).await;
    }
    let lists = async |words: &str| {
        let (h, bob) = (&ward.hospital, by(ward.bob));
        let query = Query { words: words.to_owned(), kind: None, page: 2 };
        let in_case = view::page(h, &bob, ward.case, &query).await.unwrap().entries;
        let in_record = records::record(h, &bob, ward.alice, &query).await.unwrap().entries;
        [in_case, in_record].map(|list| (list.total, list.page, list.items.len()))
    };
    assert_eq!(lists("detox").await, [(PAGE_SIZE + 1, 2, 1); 2]);

    ward.rule(withholding(Part::Label("ETH".parse().unwrap()), Audience::Person(ward.bob))).await;
    assert_eq!(lists("").await, [(1, 1, 1); 2]);
    assert_eq!(lists("detox").await, [(0, 1, 0); 2]);
}

#[tokio::test]
async fn the_primary_doctor_is_not_offered_a_withheld_entry_to_share() {
    let ward = Ward::new().await;
    ward.rule(withholding(Part::Entry(ward.hiv_test), Audience::AllStaff)).await;
    let offered =
        view::shareable(&ward.hospital, &by(ward.dean), ward.case, &Query::default()).await;
    assert_eq!(offered.unwrap().1.map(|heading| heading.id).items, [ward.note]);
}

#[tokio::test]
async fn an_entry_that_does_not_exist_is_refused_like_one_that_is_not_yours() {
    let ward = Ward::new().await;
    let refusal = async |entry| format!("{:?}", ward.read(ward.bob, entry).await.unwrap_err());
    assert_eq!(refusal(EntryId::random()).await, refusal(ward.note).await);
}

#[tokio::test]
async fn a_proxys_overview_receipts_previews_and_notices_hold_no_trace_of_a_labelled_entry() {
    let ward = Ward::new().await;
    ward.enlist(ward.bob, TeamRole::Action).await;
    ward.forget_news().await;
    ward.share(ward.hiv_test).await;
    ward.rule(withholding(Part::Entry(ward.hiv_test), Audience::Person(ward.cara))).await;
    ward.rule(withholding(Part::Label("HIV".parse().unwrap()), Audience::Person(ward.sue))).await;
    ward.rule(withholding(Part::Kind(Kind::PsychotherapyNote), Audience::Person(ward.sue))).await;

    let everything_shown = async |caller| {
        let mut overview = ward.overview(caller).await;
        let receipts = overview.receipts(&ward.hospital).await.unwrap();
        let (rules, viewers) = (overview.rules().collect::<Vec<_>>(), overview.viewers());
        let preview = overview.preview(&Change::make(denial(ward.dean)));
        let names = (overview.name(ward.cara.person()), overview.staff(ward.sue));
        format!("{:?}", (&overview.entries, receipts, rules, viewers, preview, names))
    };
    let (hers, his) =
        (everything_shown(ward.as_alice()).await, everything_shown(ward.as_tom()).await);
    for trace in ["Viral", "HIV", "Psychotherapy", "Cara", "Sue", &ward.hiv_test.to_string()] {
        assert!(hers.contains(trace) && !his.contains(trace), "{trace}");
    }
    assert_eq!(ward.told(ward.alice.person()).await, [Topic::PrivateShared]);
    assert_eq!(ward.told(ward.tom).await, []);
    assert_eq!(ward.mailed().await, ["alice"]);
}

/// The actions of staff in the history that `caller` is shown, oldest first.
async fn staff_actions(ward: &Ward, caller: carecircle::access::Caller) -> Vec<Action> {
    let events = ward.history(caller).await.page.events.into_iter().rev();
    events.filter(|event| event.capacity == Some(Capacity::Staff)).map(|e| e.action).collect()
}

#[tokio::test]
async fn a_proxys_history_leaves_out_reads_and_refused_writes_of_labelled_entries() {
    let ward = Ward::new().await;
    assert!(ward.reads(ward.dean, ward.labs).await);
    assert!(ward.reads(ward.dean, ward.hiv_test).await);
    ward.rule(withholding(Part::Label("HIV".parse().unwrap()), Audience::AllStaff)).await;
    let plain = NewEntry::new(Kind::LabReport, "Viral load", "Undetectable");
    let new = NewEntry { labels: "HIV".parse().unwrap(), ..plain };
    let written =
        records::add(&ward.hospital, &by(ward.dean), Place::Record(ward.alice), &new).await;
    assert_refused(written, Reason::PatientWithheld);

    let all = [Action::Read, Action::Read, Action::Write];
    assert_eq!(staff_actions(&ward, ward.as_alice()).await, all);
    assert_eq!(staff_actions(&ward, ward.as_tom()).await, [Action::Read]);
}

#[tokio::test]
async fn a_list_in_a_proxys_history_looks_the_same_with_or_without_hidden_entries() {
    let ward = Ward::new().await;
    let dean_lists = async || {
        let all = Query::default();
        view::page(&ward.hospital, &by(ward.dean), ward.case, &all).await.unwrap();
        let events = ward.history(ward.as_tom()).await.page.events;
        let row = events.into_iter().find(|event| event.action == Action::ViewCase).unwrap();
        (row.detail, row.reasons, row.rules)
    };
    let unshare = Change::Unshare { case: ward.case, entry: ward.labs };
    unshare.apply(&ward.hospital, &ward.as_alice(), ward.alice).await.unwrap();
    let without = dean_lists().await;
    ward.share(ward.hiv_test).await;
    assert_eq!(dean_lists().await, without);
}

#[tokio::test]
async fn an_opinion_or_report_closed_to_proxies_leaves_them_no_trace() {
    let ward = Ward::new().await;
    let (h, dean, tom) = (&ward.hospital, by(ward.dean), ward.as_tom());
    ward.give_password(ward.dean.person()).await;
    let closed = Draft { text: "Linked to her drinking", closed_to_proxies: true };
    opinions::post(h, &dean, ward.case, Draft { text: "Rest", closed_to_proxies: false })
        .await
        .unwrap();
    ward.wait("1m");
    opinions::post(h, &dean, ward.case, closed).await.unwrap();
    signing::close_with_report(h, &dean, ward.case, closed, PASSWORD).await.unwrap();
    signing::read(h, &dean, ward.case).await.unwrap();

    assert_eq!(opinions::read(h, &tom, ward.case, 1).await.unwrap().opinions.total, 1);
    assert_refused(signing::read(h, &tom, ward.case).await, Reason::NoGround);
    assert_eq!(signing::written(h, vec![ward.case], true).await.unwrap(), []);
    assert_eq!(ward.told(ward.tom).await, [Topic::CaseClosed, Topic::OpinionPosted]);
    assert_eq!(staff_actions(&ward, tom).await, [Action::PostOpinion]);
    assert_eq!(staff_actions(&ward, ward.as_alice()).await.len(), 4);
    // Asking for a report that is not there leaves a row, so this must too.
    let events = ward.history(tom).await.page.events;
    assert!(events.iter().any(|event| event.action == Action::ReadReport));
}
