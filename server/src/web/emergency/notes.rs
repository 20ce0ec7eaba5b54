//! Reading and writing entries during an episode. A window can close while someone types, so a
//! refused note is handed back.

use super::cards::{self, path};
use crate::{
    access::{self, Error},
    decision::emergency::Act,
    emergency::{board, record},
    records::{self, NewEntry},
    web::kit::prelude::*,
};

pub async fn note(mut v: Visit, Path(id): Path<EpisodeId>) -> Reply {
    if v.form.submitted()
        && let Some(kind) = v.form.required("kind", "Choose the kind of entry")
    {
        let note = NewEntry {
            labels: v.form.all("labels"),
            ..NewEntry::new(kind, v.form.text("title"), v.form.text("body"))
        };
        let saved = record::add_note(&v.hospital, &v.staff(), id, &note).await;
        if let Some(reply) = settle(&mut v, id, saved.map(drop)).await {
            return reply;
        }
    }
    let card = board::before(&v.hospital, &v.staff(), id, Act::Write).await?;
    v.form.start_with([("kind", Kind::TreatmentSummary.to_string())]);
    let page = pages::staff::NewEntry {
        caption: cards::caption(&v.words(), &card),
        lead: "The other teams in this emergency can read it.",
        cancel: path(id),
        kinds: record::note_kinds().map(|kind| Choice::new(kind, entry_name(kind))).collect(),
        labels: Label::common().map(|label| Choice::new(&label, label_name(&label))).collect(),
    };
    v.show(page).await
}

pub async fn entry(mut v: Visit, Path((episode, id)): Path<(EpisodeId, EntryId)>) -> Reply {
    if v.form.submitted() {
        let saved = record::amend(&v.hospital, &v.staff(), episode, id, v.form.text("body")).await;
        if let Some(reply) = settle(&mut v, episode, saved).await {
            return reply;
        }
    }
    let (card, words) =
        (board::before(&v.hospital, &v.staff(), episode, Act::Read).await?, v.words());
    let entry = records::read(&v.hospital, &v.staff(), id).await.map_err(Failure::concealing)?;
    // The page names the episode's patient, so it must never show someone else's entry.
    if entry.patient.is_none_or(|patient| patient.id != card.patient.id) {
        return Err(Failure::not_found());
    }
    let page = pages::common::Entry {
        caption: dotted([&card.patient.name, &words.about_entry(&entry.heading)]),
        back: Action::link("Record", path(episode)),
        tags: entry_tags(&entry.heading.facts),
        passages: words.passages(&entry.texts),
        actions: Vec::new(),
        may_amend: entry.may_amend && card.may(Act::Write),
        audience: None,
        title: entry.heading.title,
    };
    v.show(page).await
}

/// `None` where the form should be shown again with its errors.
async fn settle(v: &mut Visit, episode: EpisodeId, saved: access::Result<()>) -> Option<Reply> {
    let refused = matches!(saved, Err(Error::Refused(_)));
    match v.form.attempt(saved) {
        Ok(Some(())) => Some(v.done("Your note is saved.", &path(episode)).await),
        Ok(None) if refused => Some(v.show(pages::emergency::Unsaved).await),
        Ok(None) => None,
        Err(failure) => Some(Err(failure)),
    }
}
