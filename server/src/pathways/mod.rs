//! Care pathways.

pub mod coverage;
pub mod drawing;
pub mod engine;
pub mod model;
pub mod solver;
