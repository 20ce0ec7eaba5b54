//! A patient's own consents and history, as a FHIR bundle.

pub fn routes() -> Vec<crate::web::routes::Route> {
    Vec::new()
}
