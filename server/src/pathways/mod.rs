//! Care pathways.
