//! Emergency care, through the feature functions.

mod bounds;
mod choices;
pub mod crew;
mod office;
mod paper;
mod review;
mod routes;
mod shifts;
mod unidentified;
mod watching;
