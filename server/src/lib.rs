//! CareCircle: a consent portal for hospitals. See `docs/architecture.md` for the layers.

pub mod access;
pub mod audit;
pub mod db;
pub mod decision;
pub mod domain;
pub mod notify;
