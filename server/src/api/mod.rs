//! The HTTP APIs for other systems.

mod fhir;
