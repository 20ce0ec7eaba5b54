//! The record as an emergency team needs it: allergies, medicines and conditions first.

use super::board::{self, Card};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, record_facts},
    audit::{Action, Event},
    decision::{Decision, emergency::Act, window},
    domain::*,
    records::{self, Heading, NewEntry, Place},
};

/// Entries have no kind for allergies, so they are told by their titles.
const ALLERGY_WORDS: [&str; 5] =
    ["allerg", "anaphyla", "intoleran", "hypersensitiv", "adverse reaction"];

#[derive(Debug, Clone)]
pub struct Record {
    /// What the caller may read, newest first.
    pub entries: Vec<Heading>,
    /// Whether the patient has closed something to the caller, even in an emergency.
    pub partly_closed: bool,
}

impl Record {
    pub fn allergies(&self) -> impl Iterator<Item = &Heading> {
        self.entries.iter().filter(|entry| is_allergy(entry))
    }

    /// The entries of one kind, without the allergies.
    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Heading> {
        self.entries.iter().filter(move |entry| entry.facts.kind == kind && !is_allergy(entry))
    }
}

fn is_allergy(entry: &Heading) -> bool {
    let title = fold(&entry.title);
    ALLERGY_WORDS.iter().any(|word| title.contains(word))
}

/// The episode, and the record unless only the extra time is left.
pub async fn open(
    hospital: &Hospital,
    caller: &Caller,
    id: EpisodeId,
) -> Result<(Card, Option<Record>)> {
    let gate = Gate::open(hospital, caller, Action::ViewEmergencyRecord).await?;
    let (mut gate, scene, episode) = super::aim(gate, id).await?;
    let verdict = board::allowed(&scene, episode, Act::Follow);
    let card = match verdict {
        Ok(card) if card.may(Act::Read) => card,
        _ => {
            if verdict.is_ok() {
                gate.note(|event| Event { action: Action::OpenPage, ..event });
            }
            let (work, card) = gate.admit(verdict, |_| Decision::permit([])).await?;
            work.commit().await?;
            return Ok((card, None));
        }
    };

    let facts = scene.facts();
    let entries = record_facts(gate.db(), scene.patient()).await?;
    let partly_closed = entries.iter().any(|entry| window::is_blocked(facts, entry));
    // Someone in two teams reads through one episode, which is the one that the log must cite.
    let through = window::open_for(facts, Operation::Read).map_err(Error::Refused)?;
    let permit = gate.permit_list(&scene, window::permit(through.id), entries).await?;
    let entries = records::headings(hospital, &permit).await?;
    Ok((card, Some(Record { entries, partly_closed })))
}

/// The kinds that a window lets a team write.
pub fn note_kinds() -> impl Iterator<Item = Kind> {
    Kind::ALL.iter().copied().filter(|&kind| window::covers(kind))
}

/// Adds an entry to the record of the episode's patient, whoever that is by now.
pub async fn add_note(
    hospital: &Hospital,
    caller: &Caller,
    id: EpisodeId,
    note: &NewEntry,
) -> Result<EntryId> {
    let card = board::before(hospital, caller, id, Act::Write).await?;
    records::add(hospital, caller, Place::Record(card.patient.id), note).await
}

/// As [`records::amend`], but a closed window is refused as such, which the team can be told.
pub async fn amend(
    hospital: &Hospital,
    caller: &Caller,
    id: EpisodeId,
    entry: EntryId,
    body: &str,
) -> Result<()> {
    board::before(hospital, caller, id, Act::Write).await?;
    records::amend(hospital, caller, entry, body).await
}
