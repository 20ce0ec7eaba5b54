//! Reading a search's parameters. One that is not understood is an error, because ignoring it
//! would return more than was asked for.

use jiff::tz::TimeZone;

use super::{Parameter, ResourceType};
use crate::fhir::span::Span;

pub const USUAL_PAGE: usize = 50;
pub const LARGEST_PAGE: usize = 200;
const MOST_VALUES: usize = 100;
/// Where a page begins. Clients find it in the `next` link.
const CURSOR: &str = "_cursor";

/// Every condition must hold.
#[derive(Debug, Clone)]
pub(super) struct Query {
    pub conditions: Vec<Condition>,
    pub count: usize,
    /// The last id of the page before.
    pub cursor: Option<String>,
    /// As given, without the cursor.
    terms: Vec<(String, String)>,
}

/// One of its values must match.
#[derive(Debug, Clone)]
pub(super) enum Condition {
    Id(Vec<String>),
    Patient(Vec<String>),
    Date(Vec<(Prefix, Span)>),
    Status(Vec<String>),
}

#[derive(Debug, Clone, Copy, strum::EnumString)]
#[strum(serialize_all = "lowercase")]
pub(super) enum Prefix {
    Eq,
    Ne,
    Gt,
    Lt,
    Ge,
    Le,
    Sa,
    Eb,
}

impl Query {
    fn all() -> Self {
        Self { conditions: Vec::new(), count: USUAL_PAGE, cursor: None, terms: Vec::new() }
    }

    pub fn by_id(id: &str) -> Self {
        Self { conditions: vec![Condition::Id(vec![id.to_owned()])], ..Self::all() }
    }

    pub fn parse(of: ResourceType, text: &str, zone: &TimeZone) -> Result<Self, String> {
        let terms: Vec<(String, String)> =
            serde_html_form::from_str(text).map_err(|_| "The parameters cannot be read")?;
        if terms.iter().flat_map(|(_, values)| values.split(',')).count() > MOST_VALUES {
            return Err(format!("A search takes up to {MOST_VALUES} values"));
        }
        let mut query = Self::all();
        for (name, value) in terms {
            query.add(of, &name, &value, zone).map_err(|cause| format!("`{name:.40}`: {cause}"))?;
            if name != CURSOR {
                query.terms.push((name, value));
            }
        }
        Ok(query)
    }

    fn add(
        &mut self,
        of: ResourceType,
        name: &str,
        value: &str,
        zone: &TimeZone,
    ) -> Result<(), String> {
        match name {
            "_count" => {
                let count = value.parse().ok().filter(|&count: &usize| count > 0);
                self.count = count.ok_or("give a whole number above 0")?.min(LARGEST_PAGE);
            }
            "_format" if value.ends_with("json") => {}
            "_format" => return Err("only JSON is served".to_owned()),
            CURSOR if of.can_have_id(value) => self.cursor = Some(value.to_owned()),
            CURSOR => return Err("follow the `next` link as it was given".to_owned()),
            _ => {
                let known = of.parameters();
                let parameter =
                    known.iter().find(|known| known.name() == name).ok_or_else(|| {
                        let names: Vec<&str> = known.iter().map(|known| known.name()).collect();
                        format!("{of} can only be searched by {}", names.join(", "))
                    })?;
                self.conditions.push(Condition::parse(*parameter, value, zone)?);
            }
        }
        Ok(())
    }

    /// `search`, with the parameters after it. Patients can see their own events, so one that is
    /// not the search's only event leaves out the parameters that could name other patients.
    pub fn as_logged(&self, search: &str, is_alone: bool) -> String {
        let names = [Parameter::Patient, Parameter::Id].map(|parameter| parameter.name());
        let kept =
            self.terms.iter().filter(|(name, _)| is_alone || !names.contains(&name.as_str()));
        let query = serde_html_form::to_string(Vec::from_iter(kept)).unwrap_or_default();
        if query.is_empty() { search.to_owned() } else { format!("{search}?{query}") }
    }

    /// The address of the page that comes after `cursor`.
    pub fn link(&self, base: &str, of: ResourceType, cursor: Option<&str>) -> Option<String> {
        let terms = self.terms.iter().map(|(name, value)| (name.as_str(), value.as_str()));
        let terms: Vec<_> = terms.chain(cursor.map(|cursor| (CURSOR, cursor))).collect();
        let query = serde_html_form::to_string(terms).ok()?;
        Some(format!("{base}/{of}?{query}").trim_end_matches('?').to_owned())
    }
}

impl ResourceType {
    pub(super) fn can_have_id(self, id: &str) -> bool {
        match self {
            Self::AuditEvent => id.parse::<i64>().is_ok(),
            _ => id.parse::<uuid::Uuid>().is_ok(),
        }
    }
}

impl Condition {
    fn parse(parameter: Parameter, text: &str, zone: &TimeZone) -> Result<Self, String> {
        let values: Vec<String> = text.split(',').map(str::to_owned).collect();
        if values.iter().any(String::is_empty) {
            return Err("a value is missing".to_owned());
        }
        Ok(match parameter {
            Parameter::Id => Self::Id(values),
            Parameter::Patient => Self::Patient(values),
            Parameter::Date => {
                Self::Date(values.iter().map(|value| date(value, zone)).collect::<Result<_, _>>()?)
            }
            Parameter::Status(_, codes) => {
                if !values.iter().all(|value| codes.split(' ').any(|code| code == value)) {
                    return Err(format!("use one of: {codes}"));
                }
                Self::Status(values)
            }
        })
    }
}

fn date(value: &str, zone: &TimeZone) -> Result<(Prefix, Span), String> {
    let prefixed = value.split_at_checked(2).and_then(|(a, rest)| Some((a.parse().ok()?, rest)));
    let (prefix, date) = prefixed.unwrap_or((Prefix::Eq, value));
    // An offset's plus sign arrives as a space unless it was escaped.
    let span = Span::parse(&date.replace(' ', "+"), zone).map_err(|error| error.to_string())?;
    Ok((prefix, span))
}
