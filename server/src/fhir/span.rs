//! A FHIR `dateTime` stands for all of its year, month, day, minute or second.

use jiff::{SignedDuration, tz::TimeZone};

use crate::domain::{Moment, PartialDate};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Span {
    pub start: Moment,
    /// Exclusive.
    pub end: Moment,
}

#[derive(Debug, thiserror::Error)]
#[error("`{0:.40}` is not a date such as 2026, 2026-03, 2026-03-02 or 2026-03-02T08:00:00Z")]
pub struct NotASpan(String);

impl Span {
    /// Text that gives no offset is read in `zone`.
    pub fn parse(text: &str, zone: &TimeZone) -> Result<Self, NotASpan> {
        Self::read(text, zone).ok_or_else(|| NotASpan(text.to_owned()))
    }

    fn read(text: &str, zone: &TimeZone) -> Option<Self> {
        let Some((_, time)) = text.split_once('T') else {
            let days: PartialDate = text.parse().ok()?;
            let start = Moment::start_of(days.earliest(), zone);
            return Some(Self { start, end: Moment::end_of(days.latest(), zone) });
        };
        let clock = time.split(['Z', '+', '-']).next()?;
        let micros = match clock.split([':', '.']).map(str::len).collect::<Vec<_>>()[..] {
            [2, 2] => 60_000_000,
            [2, 2, 2] => 1_000_000,
            [2, 2, 2, digits] => 10_i64.pow(6_u32.saturating_sub(digits.try_into().ok()?)),
            _ => return None,
        };
        let start = if clock == time {
            Moment::at_local(text.parse().ok()?, zone)
        } else {
            text.parse().ok()?
        };
        Some(Self { start, end: start.plus(SignedDuration::from_micros(micros)) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_is_as_long_as_its_precision() {
        let paris = TimeZone::get("Europe/Paris").unwrap();
        for (text, start, end) in [
            ("2028", "2027-12-31T23:00:00Z", "2028-12-31T23:00:00Z"),
            ("2028-02", "2028-01-31T23:00:00Z", "2028-02-29T23:00:00Z"),
            ("2028-07-01", "2028-06-30T22:00:00Z", "2028-07-01T22:00:00Z"),
            ("2028-07-01T10:00", "2028-07-01T08:00:00Z", "2028-07-01T08:01:00Z"),
            ("2028-07-01T10:00:00-04:00", "2028-07-01T14:00:00Z", "2028-07-01T14:00:01Z"),
            ("2028-07-01T10:00:00.25Z", "2028-07-01T10:00:00.25Z", "2028-07-01T10:00:00.26Z"),
        ] {
            let expected = Span { start: start.parse().unwrap(), end: end.parse().unwrap() };
            assert_eq!(Span::parse(text, &paris).unwrap(), expected, "{text}");
        }
        for text in ["", "28", "2028-13", "2028-07-01T10", "2028-07-01T25:00Z", "T10:00"] {
            assert!(Span::parse(text, &paris).is_err(), "{text}");
        }
    }
}
