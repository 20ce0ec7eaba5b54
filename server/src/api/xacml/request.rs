//! A request in any dialect, and the question in it. Only the attributes named here are read, so
//! a claimed role or team counts for nothing.

use serde_json::Value;

use super::verdict::Fault;
use crate::{
    decision::Elsewhere,
    inquiries::{Circumstances, Question, Resource, parse_kind, parse_labels, parse_operation},
    xacml::names::{self, Name},
};

#[derive(Debug, Default)]
pub struct Request {
    pub categories: Vec<Category>,
    /// Whether it uses `MultiRequests` or `CombinedDecision`.
    pub is_multiple: bool,
}

#[derive(Debug, Clone)]
pub struct Category {
    pub id: String,
    pub attributes: Vec<Attribute>,
}

#[derive(Debug, Clone)]
pub struct Attribute {
    pub id: String,
    pub data_type: Option<String>,
    pub issuer: Option<String>,
    /// From XML, always strings.
    pub values: Vec<Value>,
    pub include_in_result: bool,
}

impl Request {
    pub fn question(&self) -> Result<Question, Fault> {
        let repeats = |id: &str| self.categories.iter().filter(|c| c.id == id).count() > 1;
        if self.is_multiple {
            return Err(Fault::Processing("Ask for one decision at a time".to_owned()));
        }
        if let Some(id) =
            [names::SUBJECT, names::RESOURCE, names::ACTION].into_iter().find(|id| repeats(id))
        {
            return Err(Fault::Syntax(format!(
                "{id} is given twice. Ask for one decision at a time"
            )));
        }
        let subject = self.required(names::SUBJECT_ID)?.to_owned();
        let id = self.required(names::RESOURCE_ID)?.to_owned();
        let operation = parse_operation(self.required(names::ACTION_ID)?)?;
        let resource = match self.optional(names::KIND)? {
            None => Resource::Entry(id),
            Some(kind) => {
                // XML cannot write an empty bag, so an empty value says that there are no labels.
                let mut labels = self.bag(names::LABEL)?;
                labels.iter_mut().for_each(|codes| codes.retain(|code| !code.is_empty()));
                let labels = labels.as_deref().map(parse_labels).transpose()?;
                Resource::Record {
                    patient: id,
                    data: Elsewhere { kind: parse_kind(kind)?, labels },
                }
            }
        };
        let address = self.optional(names::ADDRESS_3)?.or(self.optional(names::ADDRESS)?);
        let circumstances =
            Circumstances::parse(self.optional(names::PURPOSE)?, address.map(without_ports))?;
        Ok(Question { subject, operation, resource, circumstances })
    }

    /// The attributes that are to come back with the answer.
    pub fn echoed(mut self) -> Vec<Category> {
        self.categories.retain_mut(|category| {
            category.attributes.retain(|attribute| attribute.include_in_result);
            !category.attributes.is_empty()
        });
        self.categories
    }

    /// `None` where the attribute is not there at all.
    fn bag(&self, (category, id): Name) -> Result<Option<Vec<&str>>, Fault> {
        let categories = self.categories.iter().filter(|found| found.id == category);
        let mut found = categories.flat_map(|c| &c.attributes).filter(|a| a.id == id).peekable();
        if found.peek().is_none() {
            return Ok(None);
        }
        let texts =
            found.flat_map(|found| &found.values).map(|value| value.as_str().map(str::trim));
        let texts: Option<Vec<&str>> = texts.collect();
        texts.map(Some).ok_or_else(|| Fault::Processing(format!("{id} must be a string")))
    }

    fn optional(&self, name: Name) -> Result<Option<&str>, Fault> {
        match self.bag(name)?.unwrap_or_default()[..] {
            [] => Ok(None),
            [one] => Ok(Some(one)),
            _ => Err(Fault::Processing(format!("{} must have one value", name.1))),
        }
    }

    fn required(&self, name: Name) -> Result<&str, Fault> {
        self.optional(name)?.ok_or(Fault::Missing(name))
    }
}

/// An `ipAddress` has IPv6 in brackets, and may end in ports. One with a mask stays unusable,
/// since a network is no one user's address.
fn without_ports(text: &str) -> &str {
    let parts = match text.strip_prefix('[') {
        Some(rest) => rest.split_once(']').map(|(host, rest)| (host, rest.trim_start_matches(':'))),
        None => text.split_once(':').filter(|(host, _)| host.contains('.')),
    };
    let is_range = |ports: &str| ports.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-');
    parts.filter(|(_, ports)| is_range(ports)).map_or(text, |(host, _)| host)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_loses_its_brackets_and_ports_but_not_its_mask() {
        for (sent, meant) in [
            ("10.0.0.7", "10.0.0.7"),
            ("10.0.0.7:80-443", "10.0.0.7"),
            ("[2001:db8::1]", "2001:db8::1"),
            ("[2001:db8::1]:443", "2001:db8::1"),
            ("2001:db8::1", "2001:db8::1"),
            ("::ffff:10.0.0.7", "::ffff:10.0.0.7"),
            ("10.0.0.0/255.0.0.0", "10.0.0.0/255.0.0.0"),
            ("[2001:db8::]/[ffff::]", "[2001:db8::]/[ffff::]"),
        ] {
            assert_eq!(without_ports(sent), meant);
        }
    }
}
