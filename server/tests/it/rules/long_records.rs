//! A long record is listed by other statements than a short one, and to the same effect.

use carecircle::{
    cases::view,
    domain::*,
    records::{self, Query},
};
use itertools::Itertools;

use super::ward::*;

#[tokio::test]
async fn the_pages_of_a_long_record_hold_what_a_search_of_it_finds() {
    let ward = Ward::new().await;
    ward.tamper(
        "WITH RECURSIVE n (i) AS (SELECT 1000 UNION ALL SELECT i + 1 FROM n WHERE i < 1299)
         INSERT INTO entries (id, patient_id, kind, labels, dated, created_at)
         SELECT '00000000-0000-4000-8000-00000000' || i, (SELECT id FROM patients),
             CASE i % 4 WHEN 0 THEN 'payment' WHEN 1 THEN 'psychotherapy_note' ELSE 'prescription' END,
             '', CASE WHEN i % 7 > 0 THEN CAST(2000 + i % 11 AS TEXT) END, i % 3 FROM n;
         INSERT INTO entry_texts (entry_id, position, written_at, title, body)
         SELECT id, 0, 0, 'Note ' || id, '' FROM entries WHERE created_at < 3",
    )
    .await;
    let list = async |words: &str, kind, page| {
        let query = Query { words: words.to_owned(), kind, page };
        let record = records::record(&ward.hospital, &by(ward.dean), ward.alice, &query).await;
        record.unwrap().entries.map(|it| (it.id, it.title, it.dated))
    };
    // Every title has an "o". The doctor has no ground on payments, and needs a purpose for therapy.
    for (kind, total) in
        [(None, 228), (Some(Kind::PsychotherapyNote), 75), (Some(Kind::Payment), 0)]
    {
        for page in [1, 2, 99] {
            let listed = list("", kind, page).await;
            assert_eq!((listed.total, &listed), (total, &list("o", kind, page).await));
        }
    }
    let (first, last) = (list("", None, 1).await.items, list("", None, 99).await.items);
    assert!(
        first.iter().any(|it| it.2 == "2010".parse().ok()) && last.iter().all(|it| it.2.is_none())
    );
}

/// A list decides once for entries that are alike. Each of these differs from the first in one way.
#[tokio::test]
async fn a_list_tells_apart_entries_that_differ_in_a_single_fact() {
    let ward = Ward::new().await;
    ward.enlist(ward.bob, TeamRole::Thought).await;
    let like =
        async |kind, title, labels| ward.labelled_entry(ward.alice, kind, title, labels).await;
    let twin = like(Kind::LabReport, "Twin", "").await;
    let withheld = like(Kind::LabReport, "Withheld", "").await;
    let private = like(Kind::LabReport, "Private", "").await;
    let labelled = like(Kind::LabReport, "Labelled", "HIV").await;
    like(Kind::LabReport, "Not shared", "").await;
    for entry in [twin, withheld, private, labelled, ward.note] {
        ward.share(entry).await;
    }
    ward.rule(withholding(Part::Entry(withheld), Audience::AllStaff)).await;
    records::set_private(&ward.hospital, &ward.as_alice(), private, true).await.unwrap();

    let titles = |listed: Paged<records::Heading>| {
        listed.items.into_iter().map(|heading| heading.title).sorted().join(", ")
    };
    let (hospital, all) = (&ward.hospital, &Query::default());
    let case = view::page(hospital, &by(ward.bob), ward.case, all).await.unwrap();
    assert_eq!(titles(case.entries), "Blood count, Twin");

    ward.enlist(ward.cara, TeamRole::Action).await;
    let record = records::record(hospital, &by(ward.cara), ward.alice, all).await.unwrap();
    assert_eq!(titles(record.entries), "Blood count, Labelled, Private, Twin, Ward note");
}
