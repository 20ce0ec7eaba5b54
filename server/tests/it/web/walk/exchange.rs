//! The patient's FHIR download.

use super::entry::*;
use crate::web::{clinic::Clinic, who::Who::*};

pub async fn entries(_clinic: &Clinic) -> Vec<Entry> {
    vec![get("/my/{patient}/fhir.json").admits(&[Patient, Proxy])]
}
