//! Care pathways.

pub mod bpmn;
pub mod coverage;
pub mod drawing;
pub mod engine;
pub mod file;
pub mod model;
pub mod solver;
