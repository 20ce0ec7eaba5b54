//! FHIR R4.

pub mod export;
pub mod import;
mod span;
mod systems;
