//! Care pathways: workflow templates whose tasks carry access to the record.
//!
//! [`mod@file`] reads a [`model::Pathway`] from YAML or BPMN. [`engine`] checks and runs it,
//! [`solver`] finds people for it, [`coverage`] compares it with access rules, and [`drawing`]
//! lays it out. None of these touches the database or reads a clock.

pub mod bpmn;
pub mod coverage;
pub mod drawing;
pub mod engine;
pub mod file;
pub mod model;
pub mod shipped;
pub mod solver;
