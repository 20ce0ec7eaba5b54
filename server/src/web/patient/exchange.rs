//! A patient's own consents and history, as a FHIR bundle.

use crate::{
    fhir::export::{MEDIA_TYPE, download},
    web::{
        kit::{attachment, prelude::*},
        routes::{Route, page},
    },
};

pub fn routes() -> Vec<Route> {
    vec![page("/my/{patient}/fhir.json", bundle)]
}

async fn bundle(v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let (caller, url) = (v.for_patient(patient), &v.config.public_url);
    let older = |before| format!("{url}/my/{patient}/fhir.json?before={before}");
    let bundle =
        download::bundle(&v.hospital, &caller, patient, url, v.form.get("before"), older).await?;
    Ok(attachment("choices-and-history.json", MEDIA_TYPE, bundle.to_string()))
}
