//! The facts about entries: their part of a [snapshot](super::snapshot).
//!
//! An entry travels as a line of codes and numbers, which hold no separator. For a long record,
//! PostgreSQL would take three times as long to write JSON.

use std::collections::{BTreeMap, HashMap};

use itertools::Itertools;
use sqlx::error::BoxDynError;

use crate::domain::{CaseId, EntryFacts, EntryId, PatientId, Set};

/// The [`Line`] of the entry `e`, with `more` as its last fields.
fn line(more: &str) -> String {
    format!(
        "concat_ws('|', e.id, e.kind, e.made_private, e.created_at, COALESCE(e.dated, ''),
            e.labels{more})"
    )
}

/// A subquery for the lines of the entries that `id` names in the rows of `from`.
pub(super) fn each(id: &str, from: &str) -> String {
    let cases = "(SELECT string_agg(case_id, ' ') FROM shares WHERE entry_id = e.id)";
    let line = line(&format!(", e.patient_id, {cases}"));
    format!(
        "(SELECT string_agg((SELECT {line} FROM entries e WHERE e.id = {id}), ',') FROM {from})"
    )
}

/// A subquery for the lines of all the entries of `patient`. They leave out what is shared, which
/// is found sooner by way of the few cases.
pub(super) fn all_of(patient: &str) -> String {
    format!("(SELECT string_agg({}, ',') FROM entries e WHERE e.patient_id = {patient})", line(""))
}

struct Line<'a> {
    id: EntryId,
    facts: EntryFacts,
    created_at: i64,
    dated: &'a str,
    patient: &'a str,
}

impl<'a> Line<'a> {
    fn read(line: &'a str) -> Result<Self, BoxDynError> {
        let mut fields = line.split('|');
        let [id, kind, made_private, created_at, dated, labels] =
            fields.next_array().ok_or("an entry lacks some of its facts")?;
        let [patient, cases] = [(); 2].map(|()| fields.next().unwrap_or_default());
        let id = id.parse()?;
        let facts = EntryFacts {
            id: Some(id),
            kind: kind.parse()?,
            labels: labels.parse()?,
            made_private: made_private != "0",
            shared_with: cases.parse()?,
        };
        Ok(Self { id, facts, created_at: created_at.parse()?, dated, patient })
    }
}

fn lines(text: &str) -> impl Iterator<Item = sqlx::Result<Line<'_>>> {
    text.split_terminator(',').map(|line| Line::read(line).map_err(undecodable))
}

fn undecodable(source: BoxDynError) -> sqlx::Error {
    sqlx::Error::ColumnDecode { index: "entries".to_owned(), source }
}

/// Reads what [`each`] selects.
pub(super) fn by_id(text: &str) -> sqlx::Result<HashMap<EntryId, (PatientId, EntryFacts)>> {
    let owned = |line: sqlx::Result<Line<'_>>| {
        let Line { id, facts, patient, .. } = line?;
        Ok((id, (patient.parse().map_err(|cause| undecodable(Box::new(cause)))?, facts)))
    };
    lines(text).map(owned).collect()
}

/// Newest first, and with `shares` added.
pub(super) fn in_order(
    texts: [&str; 2],
    shares: impl Iterator<Item = (EntryId, CaseId)>,
) -> sqlx::Result<Vec<EntryFacts>> {
    let mut lines: Vec<Line<'_>> = texts.into_iter().flat_map(lines).try_collect()?;
    // As text, a year sorts before its months, and a month before its days.
    lines
        .sort_unstable_by(|a, b| (b.dated, b.created_at, a.id).cmp(&(a.dated, a.created_at, b.id)));
    let mut shared = BTreeMap::<EntryId, Set<CaseId>>::new();
    shares.for_each(|(entry, case)| shared.entry(entry).or_default().insert(case));
    let facts = |Line { id, facts, .. }| match shared.remove(&id) {
        Some(shared_with) => EntryFacts { shared_with, ..facts },
        None => facts,
    };
    Ok(lines.into_iter().map(facts).collect())
}
