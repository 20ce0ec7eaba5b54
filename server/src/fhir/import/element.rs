//! Finding one's way in FHIR's JSON, where nearly everything is optional and may repeat.

use data_encoding::HEXLOWER;
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::report::{Fault, Result};
use crate::domain::PartialDate;

pub trait Element {
    /// Everything at a path such as `participant.member`, with lists flattened. A step that
    /// ends in `[x]` is a choice of types, and `a|b` is whatever is at either path.
    fn all(&self, paths: &str) -> Vec<&Value>;

    fn first(&self, paths: &str) -> Option<&Value> {
        self.all(paths).into_iter().next()
    }

    /// The strings at a path, trimmed, without the empty ones.
    fn strings(&self, paths: &str) -> impl Iterator<Item = &str> {
        let strings = self.all(paths).into_iter().filter_map(Value::as_str);
        strings.map(str::trim).filter(|string| !string.is_empty())
    }

    fn string(&self, paths: &str) -> Option<&str> {
        self.strings(paths).next()
    }

    /// The first `date`, `dateTime` or `instant` at a path, as the day on which it was written.
    fn date(&self, paths: &str) -> Result<Option<PartialDate>> {
        let Some(value) = self.first(paths) else { return Ok(None) };
        let text = value.as_str().map_or_else(|| value.to_string(), |text| text.trim().to_owned());
        let day = text.split_once('T').map_or(text.as_str(), |(day, _)| day);
        day.parse().map(Some).map_err(Fault::unusable)
    }
}

impl Element for Value {
    fn all(&self, paths: &str) -> Vec<&Value> {
        let follow = |path: &str| {
            path.split('.').fold(vec![self], |found, step| {
                found.into_iter().filter_map(|value| child(value, step)).flat_map(items).collect()
            })
        };
        paths.split('|').flat_map(follow).filter(|value| !value.is_null()).collect()
    }
}

fn child<'a>(value: &'a Value, step: &str) -> Option<&'a Value> {
    let Some(stem) = step.strip_suffix("[x]") else { return value.get(step) };
    let chosen = |name: &str| {
        name.strip_prefix(stem).is_some_and(|rest| rest.starts_with(char::is_uppercase))
    };
    value.as_object()?.iter().find(|(name, _)| chosen(name)).map(|(_, value)| value)
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

pub fn digest(text: &str) -> String {
    HEXLOWER.encode(&Sha256::digest(text))
}
