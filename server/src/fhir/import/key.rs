//! The names by which resources go in other systems, in one spelling each.

use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::element::{Element, digest};

/// Well within what PostgreSQL can index.
const LONGEST: usize = 600;

/// `Condition/123`, a URL, a URN, or `Patient?identifier=system|value`.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Key(String);

impl Key {
    pub fn new(text: &str) -> Self {
        let storable = text.len() <= LONGEST && !text.contains(char::is_control);
        Self(if storable { text.to_owned() } else { digest(text) })
    }

    pub fn relative(resource_type: &str, id: &str) -> Self {
        Self::new(&format!("{resource_type}/{id}"))
    }

    /// With an empty `system`, it stands for the value in any system.
    pub fn identifier(resource_type: &str, system: &str, value: &str) -> Self {
        Self::new(&format!("{resource_type}?identifier={system}|{value}"))
    }

    /// A literal or conditional reference, without any version.
    pub fn parse(reference: &str) -> Self {
        let unversioned = reference.split_once("/_history/").map_or(reference, |(url, _)| url);
        Self::conditional(reference).unwrap_or_else(|| Self::new(unversioned))
    }

    fn conditional(reference: &str) -> Option<Self> {
        let (resource_type, query) = reference.split_once('?')?;
        // Writers seldom escape these queries, so a plus sign means itself.
        let terms: Vec<(String, String)> =
            serde_html_form::from_str(&query.replace('+', "%2B")).ok()?;
        match &terms[..] {
            [(name, id)] if name == "_id" => Some(Self::relative(resource_type, id)),
            [(name, token)] if name == "identifier" => {
                let (system, value) = token.split_once('|').unwrap_or(("", token));
                Some(Self::identifier(resource_type, system, value))
            }
            _ => None,
        }
    }

    /// What a `Reference` names. One that gives only an identifier is taken to be a `likely_type`.
    pub fn of_reference(reference: &Value, likely_type: &str) -> Option<Self> {
        reference.string("reference").map(Self::parse).or_else(|| {
            Some(Self::identifier(
                reference.string("type").unwrap_or(likely_type),
                reference.string("identifier.system").unwrap_or_default(),
                reference.string("identifier.value")?,
            ))
        })
    }

    /// The source within which this key holds: none, if it is or has a URI.
    pub fn scope<'a>(&self, source: &'a str) -> &'a str {
        let worldwide = self.0.split('|').next().is_some_and(|start| start.contains(':'));
        if worldwide { "" } else { source }
    }

    /// This key as no other source can spell it.
    pub fn within(&self, source: &str) -> Self {
        match self.scope(source) {
            "" => self.clone(),
            source => Self::new(&format!("{source} {self}")),
        }
    }

    /// The id that it ends in, if it is the address of one of these types.
    pub fn id_as(&self, types: &[&str]) -> Option<&str> {
        let mut segments = self.0.rsplit('/');
        let (id, resource_type) = (segments.next()?, segments.next()?);
        types.contains(&resource_type).then_some(id)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_reference_give_one_key() {
        let npi = Key::identifier("Practitioner", "http://npi", "4+0");
        assert_eq!(Key::parse("Practitioner?identifier=http://npi|4+0"), npi);
        assert_eq!(Key::parse("Practitioner?identifier=http%3A%2F%2Fnpi%7C4%2B0"), npi);
        for text in ["Patient/1", "Patient/1/_history/7", "Patient?_id=1"] {
            assert_eq!(Key::parse(text), Key::relative("Patient", "1"));
        }
    }

    #[test]
    fn only_keys_with_a_uri_hold_beyond_their_source() {
        let scope = |text| Key::parse(text).scope("east");
        assert_eq!(["Patient/1", "Patient?identifier=a:b"].map(scope), ["east"; 2]);
        assert_eq!(["urn:uuid:1", "Patient?identifier=urn:mrn|1"].map(scope), [""; 2]);
    }
}
