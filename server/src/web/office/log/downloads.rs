//! What can be taken away from the log: exports, checkpoints, and a patient's receipts.

use std::io;

use axum::{BoxError, body::Body};
use futures_util::{Stream, StreamExt, TryStreamExt, future::ready, stream};
use serde_json::{Map, Value, json};

use super::read_filter;
use crate::{
    access::Error,
    audit::{EventId, Logged},
    history::log,
    web::kit::{attachment, prelude::*, spreadsheet, spreadsheet_rows},
};

type Column = (&'static str, fn(&Logged) -> Value);

/// Both exports have these, so that they cannot drift apart.
const COLUMNS: [Column; 19] = [
    ("id", |event| json!(event.id)),
    ("at", |event| json!(event.at)),
    ("actor_id", |event| json!(event.actor_id)),
    ("actor_name", |event| json!(event.actor_name)),
    ("capacity", |event| json!(event.capacity)),
    ("origin", |event| json!(event.origin)),
    ("action", |event| json!(event.action)),
    ("patient_id", |event| json!(event.patient_id)),
    ("patient_name", |event| json!(event.patient_name)),
    ("case_id", |event| json!(event.case_id)),
    ("case_code", |event| json!(event.case_code)),
    ("entry_id", |event| json!(event.entry_id)),
    ("subject_id", |event| json!(event.subject_id)),
    ("subject_name", |event| json!(event.subject_name)),
    ("outcome", |event| json!(event.outcome)),
    ("reasons", |event| json!(event.reasons.to_string())),
    ("rules", |event| json!(event.rules)),
    ("obligations", |event| json!(event.obligations.to_string())),
    ("detail", |event| json!(event.detail)),
];

pub async fn csv(v: Visit) -> Reply {
    let cell = |value| match value {
        Value::Null => String::new(),
        Value::String(text) => text,
        other => other.to_string(),
    };
    let rows = export(v, move |events| {
        spreadsheet_rows(events.iter().map(|event| COLUMNS.map(|(_, of)| cell(of(event)))))
    });
    let heads = spreadsheet(COLUMNS.map(|(head, _)| head), std::iter::empty())?;
    let body = Body::from_stream(stream::once(ready(Ok(heads))).chain(rows.await?));
    Ok(attachment("audit-log.csv", "text/csv; charset=utf-8", body))
}

pub async fn json_lines(v: Visit) -> Reply {
    let line = |event: &Logged| {
        let object = Map::from_iter(COLUMNS.map(|(key, of)| (key.to_owned(), of(event))));
        format!("{}\n", Value::Object(object))
    };
    let lines = export(v, move |events| Ok(events.iter().map(line).collect::<String>().into()));
    Ok(attachment("audit-log.jsonl", "application/jsonl", Body::from_stream(lines.await?)))
}

/// A failure midway breaks the download off, so that a part cannot pass for the whole.
async fn export<W: Fn(&[Logged]) -> io::Result<Vec<u8>>>(
    mut v: Visit,
    write: W,
) -> Result<impl Stream<Item = Result<Vec<u8>, BoxError>> + use<W>, Failure> {
    let filter = read_filter(&mut v.form, &v.settings);
    let batches = log::export(&v.hospital, &v.staff(), filter).await?;
    if !v.form.is_sound() {
        return Err(Error::invalid("first_day", "Mend the dates, then export").into());
    }
    let parts = batches.map(move |events| Ok::<_, BoxError>(write(&events?)?));
    Ok(parts.inspect_err(|error| tracing::error!("an export of the log broke off: {error}")))
}

pub async fn checkpoint(v: Visit) -> Reply {
    let note = log::checkpoint(&v.hospital, &v.staff()).await?.note;
    Ok(attachment("audit-checkpoint.txt", "text/plain; charset=utf-8", note.to_string()))
}

pub async fn receipt(v: Visit, Path((patient, event)): Path<(PatientId, EventId)>) -> Reply {
    let receipt = log::receipt(&v.hospital, &v.for_patient(patient), patient, event).await?;
    let json = serde_json::to_string_pretty(&receipt).map_err(Failure::broken)?;
    Ok(attachment("access-receipt.json", "application/json", json))
}
