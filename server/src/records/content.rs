//! The only code that touches entries' titles and text. Each function demands a permit.

use sqlx::FromRow;

use crate::{
    access::{Hospital, ReadPermit, Result, Work, WritePermit},
    db::Sql,
    domain::*,
};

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

/// The permitted entries, newest first.
pub(crate) async fn headings(hospital: &Hospital, permit: &ReadPermit) -> Result<Vec<Heading>> {
    let mut ids = permit.entries().filter_map(|entry| entry.id);
    let only = match (ids.next(), ids.next()) {
        (None, _) => return Ok(Vec::new()),
        (first, None) => first,
        _ => None,
    };
    let rows: Vec<(EntryId, String, Option<PartialDate>)> = Sql::new(
        "SELECT e.id, t.title, e.dated FROM entries e
         JOIN entry_texts t ON t.entry_id = e.id AND t.position = 0 WHERE e.patient_id =",
    )
    .bind(permit.patient())
    .when("AND e.id =", only)
    .push("ORDER BY e.dated DESC NULLS LAST, e.created_at DESC, e.id")
    .all(&mut *hospital.db().read().await?)
    .await?;
    let permitted = rows.into_iter().filter_map(|(id, title, dated)| {
        Some(Heading { id, facts: permit.entry(id)?.clone(), title, dated })
    });
    Ok(permitted.collect())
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
