//! FHIR's data types in words. JSON does not name an element's type, so its shape decides.

use data_encoding::BASE64;
use serde_json::{Number, Value};

use super::{element::Element, layouts::Field, mask::Mask};
use crate::{
    domain::{one_line, tidy},
    files,
};

/// Whatever a person may have typed passes through the mask. A code's own display name does
/// not, so that Mr White still has white blood cells.
#[derive(Clone, Copy)]
pub struct Wording<'a> {
    mask: &'a Mask,
}

impl<'a> Wording<'a> {
    pub fn new(mask: &'a Mask) -> Self {
        Self { mask }
    }

    pub fn lines(self, resource: &Value, fields: &[Field]) -> Vec<String> {
        let lines = |field: &Field| match *field {
            Field::One(label, paths) => {
                Vec::from_iter(self.list(resource, paths).map(|text| format!("{label}: {text}")))
            }
            Field::Each(label, paths, parts) => {
                let items = resource.all(paths).into_iter();
                let items = items.filter_map(|item| self.parts(item, parts));
                items.map(|text| format!("{label}: {text}")).collect()
            }
        };
        fields.iter().flat_map(lines).collect()
    }

    /// Everything at `paths`.
    pub fn list(self, parent: &Value, paths: &str) -> Option<String> {
        joined(parent.all(paths).into_iter().map(|value| self.value(value)), "; ")
    }

    /// The first thing at `paths` that can be put in words.
    pub fn first(self, parent: &Value, paths: &str) -> Option<String> {
        parent.all(paths).into_iter().find_map(|value| self.value(value))
    }

    /// Each part is a path, after any words that introduce it.
    pub fn parts(self, item: &Value, parts: &[&str]) -> Option<String> {
        let part = |part: &&str| match part.rsplit_once(' ') {
            Some((words, paths)) => Some(format!("{words} {}", self.list(item, paths)?)),
            None => self.list(item, part),
        };
        joined(parts.iter().map(part), ", ")
    }

    fn value(self, value: &Value) -> Option<String> {
        let has = |paths| value.first(paths).is_some();
        let text = match value {
            Value::Null | Value::Array(_) => return None,
            Value::Bool(yes) => (if *yes { "yes" } else { "no" }).to_owned(),
            Value::Number(number) => decimal(number),
            Value::String(text) => moment(text).unwrap_or_else(|| self.mask.apply(text)),
            Value::Object(_) if has("coding") => self.concept(value)?,
            Value::Object(_) if has("contentType|url") => self.attachment(value),
            Value::Object(_) if has("value") => self.quantity(value)?,
            Value::Object(_) if has("text") => self.list(value, "text")?,
            Value::Object(_) if has("low|high") => self.span(value, ["low", "high", "up to"])?,
            Value::Object(_) if has("start|end") => self.span(value, ["start", "end", "until"])?,
            Value::Object(_) if has("numerator") => {
                joined(["numerator", "denominator"].map(|part| self.list(value, part)), " / ")?
            }
            Value::Object(_) if has("repeat|event|code.coding|code.text") => self.timing(value)?,
            Value::Object(_) if has("origin") => "a sampled trace, not imported".to_owned(),
            Value::Object(_) => self.first(value, "display|code")?,
        };
        Some(tidy(&text)).filter(|text| !text.is_empty())
    }

    fn concept(self, concept: &Value) -> Option<String> {
        let (text, display) = (concept.string("text"), concept.string("coding.display"));
        match (text, display) {
            (Some(text), Some(_)) if self.mask.apply(text) == text => Some(text.to_owned()),
            (_, Some(display)) => Some(display.to_owned()),
            (_, None) => self.first(concept, "text|coding.code"),
        }
    }

    fn quantity(self, quantity: &Value) -> Option<String> {
        let code = |paths| quantity.string(paths).map(str::to_owned);
        joined([code("comparator"), self.list(quantity, "value"), code("unit|code")], " ")
    }

    /// A range or a period.
    fn span(self, span: &Value, [from, to, up_to]: [&str; 3]) -> Option<String> {
        Some(match (self.list(span, from), self.list(span, to)) {
            (Some(from), Some(to)) if from == to => from,
            (Some(from), Some(to)) => format!("{from} to {to}"),
            (Some(from), None) => format!("from {from}"),
            (None, to) => format!("{up_to} {}", to?),
        })
    }

    fn timing(self, timing: &Value) -> Option<String> {
        let every = self.list(timing, "repeat.period").map(|_| {
            let range =
                |paths| joined(timing.all(paths).into_iter().map(|n| self.value(n)), " to ");
            let times = match range("repeat.frequency|repeat.frequencyMax") {
                Some(times) if times != "1" => format!("{times} times"),
                _ => "once".to_owned(),
            };
            let unit = time_unit(timing.string("repeat.periodUnit").unwrap_or_default());
            match range("repeat.period|repeat.periodMax") {
                Some(period) if period != "1" => format!("{times} every {period} {unit}s"),
                _ => format!("{times} every {unit}"),
            }
        });
        let rest = [
            "code",
            "on repeat.dayOfWeek",
            "at repeat.timeOfDay|repeat.when|event",
            "for repeat.bounds[x]",
            "times in all repeat.count",
        ];
        joined([every, self.parts(timing, &rest)], ", ")
    }

    /// Only plain text is taken in. Nothing is ever fetched.
    fn attachment(self, attachment: &Value) -> String {
        let media_type = attachment.string("contentType").unwrap_or("of unknown type");
        let data = attachment.string("data").filter(|_| media_type.starts_with("text/plain"));
        let data = data.map(|data| data.split_whitespace().collect::<String>());
        let text = data.and_then(|data| files::decode(BASE64.decode(data.as_bytes()).ok()?).ok());
        text.map_or_else(
            || format!("an attachment ({media_type}), not imported"),
            |text| self.mask.apply(&text),
        )
    }
}

fn joined(parts: impl IntoIterator<Item = Option<String>>, between: &str) -> Option<String> {
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    (!parts.is_empty()).then(|| parts.join(between))
}

/// Never rounded, and never with an exponent.
fn decimal(number: &Number) -> String {
    let fraction = number.as_f64().filter(|_| number.is_f64());
    fraction.map_or_else(|| number.to_string(), |fraction| fraction.to_string())
}

/// A `dateTime` to the minute, in the zone in which it was written.
fn moment(text: &str) -> Option<String> {
    let pieces = jiff::fmt::temporal::Pieces::parse(text).ok()?;
    let (time, offset) = (pieces.time()?, pieces.to_numeric_offset()?);
    let zone = if offset.is_zero() { "UTC".to_owned() } else { format!("UTC{offset}") };
    Some(format!("{} {:02}:{:02} {zone}", pieces.date(), time.hour(), time.minute()))
}

fn time_unit(code: &str) -> &str {
    match code {
        "s" => "second",
        "min" => "minute",
        "h" => "hour",
        "d" => "day",
        "wk" => "week",
        "mo" => "month",
        "a" => "year",
        other => other,
    }
}

/// On one line of at most `limit` characters.
pub fn shortened(text: &str, limit: usize) -> String {
    let text = one_line(text);
    if text.chars().count() <= limit {
        return text;
    }
    text.chars().take(limit - 1).chain(['…']).collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn each_data_type_reads_as_words() {
        for (value, words) in [
            (json!({"value": 1e-7, "comparator": "<", "code": "g/L"}), "< 0.0000001 g/L"),
            (json!({"low": {"value": 3.5}, "high": {"value": 5, "unit": "mM"}}), "3.5 to 5 mM"),
            (json!({"numerator": {"value": 1}, "denominator": {"value": 128}}), "1 / 128"),
            (json!({"end": "2020-03-01T23:30:00-05:00"}), "until 2020-03-01 23:30 UTC-05"),
            (json!({"coding": [{"code": "active"}]}), "active"),
            (json!({"contentType": "text/plain", "data": "Q2Fmw6k="}), "Café"),
            (
                json!({"repeat": {"period": 4, "periodMax": 6, "periodUnit": "h"}}),
                "once every 4 to 6 hours",
            ),
        ] {
            assert_eq!(Wording::new(&Mask::default()).value(&value).unwrap(), words);
        }
    }
}
