//! `audit verify` and `import fhir`, whose time should be linear and whose memory bounded.

use std::fs;

use anyhow::{Context, Result, ensure};
use serde_json::json;
use uuid::Uuid;

use super::product;
use crate::{
    Options,
    hospital::Staff,
    process::{self, Finished},
    report::{Figures, Target},
    store::Store,
};

const FEW_ENTRIES: usize = 1_000;
const ENTRIES_EACH: usize = 50;

pub(super) async fn verify(options: &Options, store: &Store, figures: &mut Figures) -> Result<()> {
    let Finished { took, memory, printed } =
        process::finish(product(options, store)?.args(["audit", "verify"])).await?;
    let events = printed["sealed"].as_f64().context("no count of events")?;
    figures.time("`audit verify`, µs an event", took.as_secs_f64() * 1e6 / events, Target::None);
    figures.note("`audit verify`, peak MB", memory, Target::AtMost(100.0));
    Ok(())
}

pub(super) async fn import(options: &Options, store: &Store, figures: &mut Figures) -> Result<()> {
    for (shape, in_one_file) in [("a file a patient", false), ("one file", true)] {
        let mut each = Vec::new();
        for entries in [FEW_ENTRIES, 10 * FEW_ENTRIES] {
            let done = import_new(options, store, entries, in_one_file).await?;
            each.push((done.took.as_secs_f64() * 1e6 / entries as f64, done.memory));
        }
        let ((short, _), (long, memory)) = (each[0], each[1]);
        let label = format!("`import fhir`, {shape}");
        figures.time(format!("{label}, µs an entry"), long, Target::None);
        figures.note(format!("{label}, ÷ that of a tenth"), long / short, Target::AtMost(1.3));
        figures.note(format!("{label}, peak MB"), memory, Target::None);
    }
    Ok(())
}

async fn import_new(
    options: &Options,
    store: &Store,
    entries: usize,
    in_one_file: bool,
) -> Result<Finished> {
    let mut texts: Vec<String> = (0..entries / ENTRIES_EACH).map(|_| new_patient()).collect();
    if in_one_file {
        texts = vec![texts.concat()];
    }
    let folder = store.folder.join("import");
    fs::create_dir_all(&folder)?;
    let mut command = product(options, store)?;
    command.args(["import", "fhir", "--doctor", &Staff(0).email()]);
    for (number, text) in texts.iter().enumerate() {
        let file = folder.join(format!("{number}.ndjson"));
        fs::write(&file, text)?;
        command.arg(file);
    }
    let done = process::finish(&mut command).await?;
    fs::remove_dir_all(folder)?;
    let imported = done.printed["entries"].as_u64().unwrap_or_default();
    ensure!(imported >= entries as u64, "{imported} of {entries} entries were imported");
    Ok(done)
}

/// A patient and their conditions, as lines of JSON.
fn new_patient() -> String {
    let id = Uuid::new_v4();
    let patient = json!({ "resourceType": "Patient", "id": id, "birthDate": "1961-04-12",
        "name": [{ "given": ["New"], "family": id }] });
    let conditions = (0..ENTRIES_EACH).map(|number| {
        json!({ "resourceType": "Condition", "id": Uuid::new_v4(), "recordedDate": "2024-03-01",
            "subject": { "reference": format!("Patient/{id}") },
            "code": { "text": format!("Condition {number}") } })
    });
    [patient].into_iter().chain(conditions).map(|resource| format!("{resource}\n")).collect()
}
