//! Our things as FHIR resources. These are pure functions, and none is ever handed an entry's
//! title or text.

mod consent;
mod event;
mod people;
mod teams;

use std::fmt::Display;

pub use consent::consent;
pub use event::audit_event;
use jiff::Timestamp;
pub use people::{Person, organization, patient, practitioner, practitioner_role};
use serde_json::{Value, json};
pub use teams::{Episode, care_team, episode_of_care};

use super::ResourceType;
use crate::{
    domain::{EntryId, Moment},
    fhir::systems,
};

/// Who is speaking, and when.
#[derive(Debug, Clone)]
pub struct Publisher {
    /// The FHIR API's address, with no slash at the end.
    pub base: String,
    pub hospital: String,
    pub now: Moment,
}

impl Publisher {
    pub(super) fn new(public_url: &str, hospital: &str, now: Moment) -> Self {
        Self { base: format!("{public_url}/fhir"), hospital: hospital.to_owned(), now }
    }

    /// A `searchset` or a `collection`. A link is a relation and, if there is one, its address.
    pub(super) fn bundle(
        &self,
        bundle_type: &str,
        links: &[(&str, Option<String>)],
        resources: Vec<Value>,
    ) -> Value {
        let links = links.iter().filter_map(|(relation, url)| {
            Some(json!({"relation": relation, "url": url.as_ref()?}))
        });
        let entries = resources.into_iter().map(|resource| {
            let [name, id] = ["resourceType", "id"].map(|key| resource[key].as_str().unwrap_or(""));
            let mut entry = json!({
                "fullUrl": format!("{}/{name}/{id}", self.base),
                "search": (bundle_type == "searchset").then(|| json!({"mode": "match"})),
            });
            entry["resource"] = resource;
            entry
        });
        let mut bundle = json!({
            "resourceType": "Bundle",
            "type": bundle_type,
            "timestamp": instant(self.now),
            "link": links.collect::<Value>(),
        });
        bundle["entry"] = entries.collect();
        pruned(bundle)
    }
}

/// FHIR forbids nulls and empty values, so whatever is absent is left out.
pub(super) fn pruned(mut value: Value) -> Value {
    fn has_content(value: &mut Value) -> bool {
        match value {
            Value::Null => false,
            Value::Bool(_) | Value::Number(_) => true,
            Value::String(text) => !text.is_empty(),
            Value::Array(items) => {
                items.retain_mut(has_content);
                !items.is_empty()
            }
            Value::Object(fields) => {
                fields.retain(|_, field| has_content(field));
                !fields.is_empty()
            }
        }
    }
    has_content(&mut value);
    value
}

/// With every digit, because fewer would stand for a longer span.
pub(super) fn instant(at: Moment) -> String {
    format!("{:.6}", Timestamp::from(at))
}

fn coding(system: &str, code: &str) -> Value {
    json!({"system": system, "code": code})
}

fn concept(system: &str, code: &str) -> Value {
    json!({"coding": [coding(system, code)]})
}

fn reference(to: ResourceType, id: impl Display) -> Value {
    json!({"reference": format!("{to}/{id}")})
}

/// Entries are not served, so they go by identifier.
fn entry_reference(entry: EntryId) -> Value {
    json!({"identifier": {"system": systems::ENTRY, "value": entry}})
}
