//! The only code that touches entries' titles and text. Each function demands a permit.

use std::{collections::HashMap, sync::LazyLock};

use serde::Deserialize;
use sqlx::FromRow;

use crate::{
    access::{Hospital, ReadPermit, Result, Work, WritePermit},
    db::{
        Json,
        packed::{Packed, list, one, row},
    },
    domain::*,
};

/// Stands in for the title of an entry that wants a purpose or an approval.
const HELD_TITLE: &str = "An entry that you need a reason to open";

/// An entry as a list shows it.
#[derive(Debug, Clone)]
pub struct Heading {
    pub id: EntryId,
    pub facts: EntryFacts,
    pub title: String,
    pub dated: Option<PartialDate>,
}

/// An entry's first text, or one of its amendments.
#[derive(Debug, Clone, FromRow)]
pub struct Text {
    /// `None` where an imported entry names no author.
    pub author: Option<String>,
    pub written_at: Moment,
    pub body: String,
}

/// Narrows a list. It runs on what the permit lets through, so neither matches, counts nor page
/// numbers can betray a hidden entry.
#[derive(Debug, Clone, Default)]
pub struct Query {
    pub words: String,
    pub kind: Option<Kind>,
    pub page: usize,
}

impl Query {
    pub fn apply(&self, mut headings: Vec<Heading>) -> Paged<Heading> {
        headings.retain(|heading| {
            self.kind.is_none_or(|kind| heading.facts.kind == kind)
                && matches_search(&heading.title, &self.words)
        });
        Paged::cut(headings, self.page)
    }
}

/// From this many entries, reading the whole record is quicker than looking each up.
const MANY: usize = 200;

/// The permitted entries, in the permit's order.
pub(crate) async fn headings(hospital: &Hospital, permit: &ReadPermit) -> Result<Vec<Heading>> {
    headings_of(hospital, permit, permit.listed().iter().map(|&(id, _)| id).collect()).await
}

/// One page of the [`headings`]. Unless they are searched, only that page's titles are read.
pub(crate) async fn page(
    hospital: &Hospital,
    permit: &ReadPermit,
    query: &Query,
) -> Result<Paged<Heading>> {
    if !fold(&query.words).is_empty() {
        return Ok(query.apply(headings(hospital, permit).await?));
    }
    let wanted = permit.listed().iter().filter(|(_, kind)| query.kind.is_none_or(|it| it == *kind));
    let Paged { items, page, total } = Paged::cut(wanted.map(|&(id, _)| id).collect(), query.page);
    Ok(Paged { items: headings_of(hospital, permit, items).await?, page, total })
}

async fn headings_of(
    hospital: &Hospital,
    permit: &ReadPermit,
    ids: Vec<EntryId>,
) -> Result<Vec<Heading>> {
    static SELECTS: LazyLock<[Packed; 2]> = LazyLock::new(|| {
        let titled = row(
            "e.id, e.dated, (SELECT title FROM entry_texts WHERE entry_id = e.id AND position = 0)",
        );
        let named = one(&titled, "entries e WHERE e.id = w.value");
        [
            list(&named, "jsonb_array_elements_text($1::jsonb) w"),
            list(&titled, "entries e WHERE e.patient_id = $1"),
        ]
        .map(|rows| Packed::new(format!("SELECT {rows}")))
    });
    let ([named, all], conn) = (&*SELECTS, &mut *hospital.db().read().await?);
    let query = if ids.len() < MANY {
        sqlx::query_scalar(named.on(conn)).bind(Json(&ids))
    } else {
        sqlx::query_scalar(all.on(conn)).bind(permit.patient())
    };
    let Json(rows): Json<Vec<HeadingRow>> = query.fetch_one(conn).await?;
    let mut rows: HashMap<EntryId, HeadingRow> =
        rows.into_iter().map(|row| (row.id, row)).collect();
    Ok(ids.iter().filter_map(|id| rows.remove(id)?.heading(permit)).collect())
}

#[derive(Deserialize)]
struct HeadingRow {
    id: EntryId,
    dated: Option<String>,
    title: String,
}

impl HeadingRow {
    fn heading(self, permit: &ReadPermit) -> Option<Heading> {
        let (id, dated) = (self.id, self.dated.and_then(|dated| dated.parse().ok()));
        if let Some(facts) = permit.held().get(&id) {
            // Even a label says what an entry is about.
            let facts = EntryFacts {
                labels: Set::default(),
                made_private: facts.is_private(),
                ..facts.clone()
            };
            return Some(Heading { id, facts, title: HELD_TITLE.to_owned(), dated });
        }
        Some(Heading { id, facts: permit.entry(id)?.clone(), title: self.title, dated })
    }
}

/// The first text and then each amendment, or nothing if the permit is for another entry.
pub(super) async fn texts(
    hospital: &Hospital,
    permit: &ReadPermit,
    entry: EntryId,
) -> Result<Vec<Text>> {
    let query = sqlx::query_as(
        "SELECT p.name AS author, t.written_at, t.body FROM entry_texts t
         LEFT JOIN people p ON p.id = t.author_id WHERE t.entry_id = $1 ORDER BY t.position",
    );
    let permitted = permit.entry(entry).and_then(|facts| facts.id);
    Ok(query.bind(permitted).fetch_all(&mut *hospital.db().read().await?).await?)
}

pub(crate) struct NewText<'a> {
    pub author: Option<StaffId>,
    /// Empty for an amendment.
    pub title: &'a str,
    pub body: &'a str,
}

/// Stores a new entry with the kind and labels of `facts`.
pub(crate) async fn create(
    work: &mut Work,
    permit: WritePermit,
    (patient, facts): (PatientId, &EntryFacts),
    dated: Option<PartialDate>,
    text: &NewText<'_>,
) -> Result<()> {
    sqlx::query("INSERT INTO entries (id, patient_id, kind, labels, dated, created_at) VALUES ($1, $2, $3, $4, $5, $6)")
        .bind(permit.entry())
        .bind(patient)
        .bind(facts.kind)
        .bind(&facts.labels)
        .bind(dated)
        .bind(work.now())
        .execute(work.db())
        .await?;
    append(work, permit, text).await
}

/// Labels are only ever added, so this can only make an entry more private.
pub(crate) async fn add_labels(
    work: &mut Work,
    permit: WritePermit,
    labels: &Set<Label>,
) -> Result<()> {
    let held = sqlx::query_scalar("SELECT labels FROM entries WHERE id = $1").bind(permit.entry());
    let mut all: Set<Label> = held.fetch_one(work.db()).await?;
    all.extend(labels.iter().cloned());
    let update = sqlx::query("UPDATE entries SET labels = $2 WHERE id = $1");
    update.bind(permit.entry()).bind(&all).execute(work.db()).await?;
    Ok(())
}

pub(crate) async fn append(work: &mut Work, permit: WritePermit, text: &NewText<'_>) -> Result<()> {
    sqlx::query(
        "INSERT INTO entry_texts (entry_id, position, author_id, written_at, title, body)
         VALUES ($1, (SELECT COUNT(*) FROM entry_texts WHERE entry_id = $1), $2, $3, $4, $5)",
    )
    .bind(permit.entry())
    .bind(text.author)
    .bind(work.now())
    .bind(text.title)
    .bind(text.body)
    .execute(work.db())
    .await?;
    Ok(())
}
