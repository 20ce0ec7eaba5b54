//! Care pathways.

pub mod drawing;
pub mod engine;
pub mod model;
pub mod solver;
