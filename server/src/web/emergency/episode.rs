//! One episode: its record, and the actions that run the session.

use std::collections::HashSet;

use pages::emergency::Essentials;

use super::{
    BOARD,
    cards::{self, path},
};
use crate::{
    decision::emergency::Act,
    emergency::{
        board::{self, Card},
        record::{self, Record},
        sessions::{self, Acting},
    },
    records::Heading,
    web::kit::prelude::*,
};

/// How many medicines and conditions come before the whole record. Allergies are never cut.
const MOST_AT_A_GLANCE: usize = 8;

pub async fn episode(v: Visit, Path(id): Path<EpisodeId>) -> Reply {
    let (card, record) = record::open(&v.hospital, &v.staff(), id).await?;
    let shift = cards::shift(&v, card.shift(), card.may_extend(&v.settings).then_some(id));
    let page = pages::emergency::Episode {
        card: cards::show(&v, &card, false),
        shift: (shift.tone != Tone::Info).then_some(shift),
        record: record.map(|record| show_record(&v, &card, record)),
    };
    v.show(page).await
}

fn show_record(v: &Visit, card: &Card, record: Record) -> pages::emergency::Record {
    let href = |entry: &Heading| format!("{}/entries/{}", path(card.episode.id), entry.id);
    let link = |entry: &Heading| Action::link(&entry.title, href(entry));
    // A repeat prescription is many entries with one title, and the newest stands for them.
    let newest = |title, icon, kind| {
        let mut seen = HashSet::new();
        let distinct = record.of_kind(kind).filter(|entry| seen.insert(&entry.title));
        let entries: Vec<Action> = distinct.take(MOST_AT_A_GLANCE).map(link).collect();
        let more = record.of_kind(kind).count() - entries.len();
        Essentials { title, icon, tone: Tone::Info, entries, more }
    };
    let entries = record.allergies().map(link).collect();
    let essentials = [
        Essentials { title: "Allergies", icon: Icon::Alert, tone: Tone::Bad, entries, more: 0 },
        newest("Medicines", Icon::List, Kind::Prescription),
        newest("Conditions", Icon::Pulse, Kind::MedicalHistory),
    ];
    let (entries, words) = (v.form.query().apply(record.entries), v.words());
    pages::emergency::Record {
        partly_closed: record.partly_closed,
        unidentified: card.patient.is_temporary,
        essentials,
        entries: v.listing(&entries, |entry| words.entry_row(entry, href(entry))),
        kinds: kind_choices(&record::note_kinds().collect::<Vec<_>>()),
    }
}

pub async fn treat(v: Visit, Path(id): Path<EpisodeId>) -> Reply {
    sessions::begin_treatment(&v.hospital, &v.staff(), Acting::Episode(id)).await?;
    v.done("Your team has begun treatment.", &path(id)).await
}

pub async fn invite(mut v: Visit, Path(id): Path<EpisodeId>) -> Reply {
    if v.form.submitted()
        && let Some(team) = v.form.required("team", "Choose a team")
    {
        let (caller, handover) = (v.staff(), !v.form.has("consultation"));
        let invited = sessions::invite(&v.hospital, &caller, Acting::Episode(id), team, handover);
        if v.form.attempt(invited.await)?.is_some() {
            return v.done("The team is invited, and can read the record now.", BOARD).await;
        }
    }
    let card = board::before(&v.hospital, &v.staff(), id, Act::Invite).await?;
    let teams = board::invitable(&v.hospital, &card, v.form.text("q"), v.form.page()).await?;
    let teams = v.listing(&teams, |listed| {
        let (team, id) = (&listed.team, listed.team.id.to_string());
        let offer = |label, fields: &[_]| Action::post(label, &v.path, fields).about(&team.name);
        super::teams::row(listed).actions([
            offer("Hand over", &[("team", id.as_str())]).primary(),
            offer("Consult", &[("team", &id), ("consultation", "yes")]),
        ])
    });
    v.show(pages::emergency::Invite { caption: cards::caption(&v.words(), &card), teams }).await
}

pub async fn leave(v: Visit, Path(id): Path<EpisodeId>) -> Reply {
    if v.form.submitted() {
        sessions::leave(&v.hospital, &v.staff(), Acting::Episode(id)).await?;
        return v.done("Your team has left the emergency.", BOARD).await;
    }
    let card = board::before(&v.hospital, &v.staff(), id, Act::Leave).await?;
    let others = still_in(&v, &card);
    let consequences = [
        format!("Nobody in {} can read the record any more.", card.episode.team.name),
        if others.is_empty() {
            "No other team is in this emergency, so it ends.".to_owned()
        } else {
            format!("Still in this emergency: {others}.")
        },
    ];
    confirm(&v, &card, ("Leave this emergency?", "Leave"), consequences).await
}

pub async fn discharge(v: Visit, Path(id): Path<EpisodeId>) -> Reply {
    if v.form.submitted() {
        sessions::end(&v.hospital, &v.staff(), Acting::Episode(id)).await?;
        return v.done("The emergency has ended.", BOARD).await;
    }
    let card = board::before(&v.hospital, &v.staff(), id, Act::End).await?;
    let others = still_in(&v, &card);
    let consequences = [
        "The emergency ends, and the patient’s own choices hold again.".to_owned(),
        if others.is_empty() {
            "Your team’s emergency access ends now.".to_owned()
        } else {
            format!("Emergency access ends now for your team, and for {others}.")
        },
    ];
    confirm(&v, &card, ("Discharge from emergency care?", "Discharge"), consequences).await
}

/// The other teams whose episodes are open.
fn still_in(v: &Visit, card: &Card) -> String {
    let now = v.hospital.now();
    let others = card.session.iter().filter(|e| e.id != card.episode.id && e.is_open(now));
    and_list(others.map(|episode| &episode.team.name))
}

async fn confirm(
    v: &Visit,
    card: &Card,
    (question, verb): (&str, &'static str),
    consequences: [String; 2],
) -> Reply {
    let extra = card.episode.notes_until.since(card.episode.revoked);
    let notes = if extra.is_zero() {
        "There is no extra time for notes, so write them first.".to_owned()
    } else {
        format!("You have {} more to finish your notes.", duration(extra))
    };
    let notes = card.may(Act::Write).then_some(notes);
    let page = pages::common::Confirm {
        question: question.to_owned(),
        verb,
        caption: cards::caption(&v.words(), card),
        consequences: consequences.into_iter().chain(notes).collect(),
        cancel: BOARD.to_owned(),
    };
    v.show(page).await
}
