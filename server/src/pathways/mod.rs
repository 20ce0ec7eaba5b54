//! Care pathways.

pub mod model;
