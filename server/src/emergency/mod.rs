//! Emergency care: acute teams and shifts, sessions from the first call to discharge, and what
//! patients and reviewers are shown of them.

pub mod board;
pub mod record;
pub mod review;
pub mod sessions;
pub mod shifts;
pub mod story;
pub mod teams;
pub mod unidentified;

use crate::{
    access::{Gate, Result, Scene, Target, acute},
    decision::Reason,
    domain::{Episode, EpisodeId},
};

/// Aims the gate at the patient whose episode this is. An episode keeps its identifier when a
/// temporary identity is attached, so pages name it and not the patient.
async fn aim(mut gate: Gate, id: EpisodeId) -> Result<(Gate, Scene, Episode)> {
    let found = acute::episodes(gate.db(), |sql| sql.push("e.id =").bind(id)).await?.pop();
    let Some(episode) = found else { return Err(gate.refuse(Reason::NoGround).await) };
    let (gate, scene) = gate.aim(Target::Patient(episode.patient)).await?;
    Ok((gate, scene, episode))
}
