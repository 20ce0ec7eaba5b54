//! Pages for acute teams, and for the administrators who roster and review them.

pub mod board;
pub mod cards;
pub mod episode;
pub mod limits;
pub mod notes;
pub mod review;
pub mod shifts;
pub mod teams;
pub mod unidentified;

const BOARD: &str = "/emergencies";
