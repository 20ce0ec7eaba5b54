//! The patient's FHIR download.

use super::entry::*;
use crate::web::clinic::Clinic;

pub async fn entries(_clinic: &Clinic) -> Vec<Entry> {
    Vec::new()
}
