//! Clinicians' pages.

pub mod cases;
pub mod entries;
pub mod patients;
pub mod team;
pub mod today;
