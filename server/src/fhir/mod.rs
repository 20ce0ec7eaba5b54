//! FHIR R4.

pub mod import;
mod span;
mod systems;
