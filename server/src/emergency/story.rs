//! What a patient or proxy is shown of emergencies: which teams had access, what they opened, and
//! which choices they overrode.

use super::board::session_of;
use crate::{
    access::{Error, Hospital, Result, acute},
    audit::{self, Action, Filter, Logged},
    consent::overview::Overview,
    db::{Conn, Json},
    decision::Voice,
    domain::*,
    history::accesses,
};

/// A choice that a window overrode. It is still here after the patient has changed it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Overridden {
    Rule(Terms),
    /// The request about the person of this name, which had not been answered.
    Request(String),
}

/// One team's part.
#[derive(Debug, Clone)]
pub struct Chapter {
    pub episode: Episode,
    /// Newest first.
    pub accesses: Vec<Logged>,
    pub overridden: Vec<Overridden>,
}

/// Every episode of the patient, oldest first. A stated reason is free text that could speak of
/// anything, so a proxy is not given it.
pub async fn episodes(hospital: &Hospital, overview: &Overview) -> Result<Vec<Episode>> {
    let conn = &mut *hospital.db().read().await?;
    let mut episodes = acute::episodes_of(conn, overview.patient().id).await?;
    if overview.voice != Voice::Patient {
        episodes.iter_mut().for_each(|episode| episode.reason.clear());
    }
    Ok(episodes)
}

/// The session of which `id` is one episode.
pub async fn session(
    hospital: &Hospital,
    overview: &mut Overview,
    id: EpisodeId,
) -> Result<Vec<Chapter>> {
    let all = episodes(hospital, overview).await?;
    let named = all.iter().find(|episode| episode.id == id).ok_or_else(Error::not_found)?;
    let mut chapters = Vec::new();
    for episode in session_of(named, &all) {
        chapters.push(chapter(&mut *hospital.db().read().await?, overview, episode).await?);
    }
    let terms = chapters.iter().flat_map(|chapter| &chapter.overridden);
    let terms = terms.filter_map(|choice| match choice {
        Overridden::Rule(terms) => Some(terms),
        Overridden::Request(_) => None,
    });
    overview.learn(hospital, Vec::new(), &terms.collect::<Vec<_>>()).await?;
    Ok(chapters)
}

async fn chapter(conn: &mut Conn, overview: &Overview, episode: Episode) -> Result<Chapter> {
    let own = overview.voice == Voice::Patient;
    let mut filter =
        Filter { episode: Some(episode.id), ..accesses::visible(episode.patient, overview.voice) };
    // An ordinary list rests on a window only for some of its entries, which may be hidden ones.
    filter
        .actions
        .retain(|action| own || !matches!(action, Action::ListEntries | Action::ViewCase));
    let accesses = audit::search(conn, &filter, accesses::DOWNLOAD).await?;

    let rows: Vec<(String, String, Option<Json<Terms>>)> = sqlx::query_as(
        "SELECT o.choice_id, p.name, o.terms FROM overrides o JOIN people p ON p.id = o.staff_id
         WHERE o.episode_id = $1 ORDER BY o.terms NULLS LAST, p.search",
    )
    .bind(episode.id)
    .fetch_all(conn)
    .await?;
    // A proxy learns of an override only from an access that they are shown.
    let known = |choice: &str| own || accesses.iter().any(|access| access.rules.contains(choice));
    let mut overridden: Vec<Overridden> = rows
        .into_iter()
        .filter(|(choice, ..)| known(choice))
        .filter(|(.., terms)| terms.as_ref().is_none_or(|terms| overview.may_know_of(&terms.0)))
        .map(|(_, name, terms)| terms.map_or(Overridden::Request(name), |t| Overridden::Rule(t.0)))
        .collect();
    overridden.dedup();
    Ok(Chapter { episode, accesses, overridden })
}
