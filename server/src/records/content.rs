//! The only code that touches entries' titles and text. Each function demands a permit.

use std::sync::LazyLock;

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

/// The permitted entries, newest first.
pub(crate) async fn headings(hospital: &Hospital, permit: &ReadPermit) -> Result<Vec<Heading>> {
    let ids: Vec<EntryId> = listed(permit).filter_map(|entry| entry.id).collect();
    let rows = if ids.len() < MANY { Rows::Of(ids) } else { Rows::All(permit.patient()) };
    Ok(rows.read(hospital).await?.into_iter().filter_map(|row| row.heading(permit)).collect())
}

/// One page of the [`headings`]. Of a long record, only that page's titles are read.
pub(crate) async fn page(
    hospital: &Hospital,
    permit: &ReadPermit,
    query: &Query,
) -> Result<Paged<Heading>> {
    if listed(permit).count() < MANY || !fold(&query.words).is_empty() {
        return Ok(query.apply(headings(hospital, permit).await?));
    }
    let is_wanted = |id: &EntryId| {
        let entry = permit.entry(*id).or_else(|| permit.held().get(id));
        entry.is_some_and(|entry| query.kind.is_none_or(|kind| entry.kind == kind))
    };
    let all = Rows::Untitled(permit.patient()).read(hospital).await?;
    let ids = all.into_iter().map(|row| row.id).filter(is_wanted).collect();
    let Paged { items, page, total } = Paged::cut(ids, query.page);
    let rows = Rows::Of(items).read(hospital).await?;
    Ok(Paged {
        items: rows.into_iter().filter_map(|row| row.heading(permit)).collect(),
        page,
        total,
    })
}

fn listed(permit: &ReadPermit) -> impl Iterator<Item = &EntryFacts> {
    permit.entries().chain(permit.held().values())
}

#[derive(Deserialize)]
struct HeadingRow {
    id: EntryId,
    dated: Option<String>,
    created_at: i64,
    #[serde(default)]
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

enum Rows {
    Of(Vec<EntryId>),
    All(PatientId),
    Untitled(PatientId),
}

impl Rows {
    /// Newest first.
    async fn read(self, hospital: &Hospital) -> sqlx::Result<Vec<HeadingRow>> {
        static SELECTS: LazyLock<[Packed; 3]> = LazyLock::new(|| {
            let (untitled, record) =
                ("e.id, e.dated, e.created_at", "entries e WHERE e.patient_id = $1");
            let title = "(SELECT title FROM entry_texts WHERE entry_id = e.id AND position = 0)";
            let titled = row(&format!("{untitled}, {title}"));
            let named = one(&titled, "entries e WHERE e.id = w.value");
            let of = list(&named, "jsonb_array_elements_text($1::jsonb) w");
            [of, list(&titled, record), list(&row(untitled), record)]
                .map(|rows| Packed::new(format!("SELECT {rows}")))
        });
        let ([of, all, untitled], conn) = (&*SELECTS, &mut *hospital.db().read().await?);
        let query = match self {
            Self::Of(entries) => sqlx::query_scalar(of.on(conn)).bind(Json(entries)),
            Self::All(patient) => sqlx::query_scalar(all.on(conn)).bind(patient),
            Self::Untitled(patient) => sqlx::query_scalar(untitled.on(conn)).bind(patient),
        };
        let Json(mut rows): Json<Vec<HeadingRow>> = query.fetch_one(conn).await?;
        // As text, a year sorts before its months, and a month before its days.
        rows.sort_by(|a, b| (&b.dated, b.created_at, a.id).cmp(&(&a.dated, a.created_at, b.id)));
        Ok(rows)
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
