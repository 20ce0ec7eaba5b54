//! Care pathways.

pub mod engine;
pub mod model;
pub mod solver;
