//! From a file to its resources. A bundle, a single resource and NDJSON are all a run of JSON
//! values, so the file's name does not matter.

use std::path::Path;

use serde_json::{Deserializer, Value};

use super::{
    document::{Origin, Resource},
    element::Element,
    labels,
    report::{Fault, Result},
};
use crate::files;

const LARGEST_FILE: u64 = 200_000_000;

pub fn read(file: &Path) -> Result<Vec<Resource>> {
    let text = files::read_text(file, LARGEST_FILE)?;
    match text.trim_start().chars().next() {
        // A bulk export may write an empty file for a type of which it has none.
        None if file.extension().is_some_and(|extension| extension == "ndjson") => Ok(Vec::new()),
        None => Err(Fault::unusable("is empty")),
        Some('<') => Err(Fault::unusable("is XML; export it as FHIR JSON")),
        Some(_) => parse(&text),
    }
}

fn parse(text: &str) -> Result<Vec<Resource>> {
    let mut resources = Vec::new();
    let mut values = Deserializer::from_str(text).into_iter::<Value>();
    let (mut line, mut read) = (1, 0);
    while let Some(value) = values.next() {
        let value =
            value.map_err(|error| Fault::unusable(format!("is not valid JSON: {error}")))?;
        let own = text[read..values.byte_offset()].trim_start();
        let gap = &text[read..values.byte_offset() - own.len()];
        line += gap.matches('\n').count();
        unpack(
            value,
            Origin { place: format!("line {line}"), ..Origin::default() },
            &mut resources,
        )?;
        line += own.matches('\n').count();
        read = values.byte_offset();
    }
    Ok(resources)
}

/// Adds a resource, or all that a bundle holds. The JSON parser limits the depth.
fn unpack(mut json: Value, mut origin: Origin, resources: &mut Vec<Resource>) -> Result<()> {
    let resource_type = json.string("resourceType").ok_or_else(|| {
        Fault::unusable("is not a FHIR resource: it has no `resourceType`").at(&origin.place)
    })?;
    if !is_type_name(resource_type) {
        let cause =
            format!("`{resource_type:.40}` is no `resourceType`, which is written like `Consent`");
        return Err(Fault::unusable(cause).at(&origin.place));
    }
    if resource_type != "Bundle" {
        resources.push(Resource::new(json, origin)?);
        return Ok(());
    }
    let own_labels = labels::of(&json).map_err(|fault| fault.at(&origin.place))?;
    origin.labels.extend(own_labels.iter().cloned());
    let entries = match json.get_mut("entry").map(Value::take) {
        Some(Value::Array(entries)) => entries,
        None | Some(Value::Null) => Vec::new(),
        Some(_) => return Err(Fault::unusable("`entry` is not a list").at(&origin.place)),
    };
    let bundle = Some(resources.len());
    for (number, mut entry) in (1..).zip(entries) {
        let place = format!("{}, entry {number}", origin.place);
        let url = entry.string("fullUrl").map(str::to_owned);
        let inner = Origin { place, bundle, url, labels: origin.labels.clone() };
        match entry.get_mut("resource").map(Value::take) {
            Some(json) => unpack(json, inner, resources)?,
            // Such as a request to delete something. It is counted among what is skipped.
            None if entry.first("request|response").is_some() => {
                let json = serde_json::json!({ "resourceType": "Bundle.entry" });
                resources.push(Resource::new(json, Origin { url: None, ..inner })?);
            }
            None => return Err(Fault::unusable("has no `resource`").at(inner.place)),
        }
    }
    Ok(())
}

/// An unknown type is skipped, so a misspelt one must not pass for that: it may hold a restriction.
fn is_type_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric())
        && name.chars().any(|letter| letter.is_ascii_lowercase())
}
