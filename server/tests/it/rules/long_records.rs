//! A long record is listed by other statements than a short one, and to the same effect.

use carecircle::{
    domain::*,
    records::{self, Query},
};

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
