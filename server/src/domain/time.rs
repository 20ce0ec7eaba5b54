//! Instants, dates that may be incomplete, and the one clock.

use std::{
    fmt,
    str::FromStr,
    sync::{
        Arc,
        atomic::{AtomicI64, Ordering},
    },
};

use jiff::{
    SignedDuration, Span, Timestamp,
    civil::{Date, DateTime},
    tz::TimeZone,
};
use serde::{Deserialize, Serialize};

/// An instant, to the microsecond, which is what the database keeps.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(from = "Timestamp", into = "Timestamp")]
pub struct Moment(i64);

impl Moment {
    pub fn from_micros(micros: i64) -> Self {
        Self(micros.clamp(Timestamp::MIN.as_microsecond(), Timestamp::MAX.as_microsecond()))
    }

    pub fn micros(self) -> i64 {
        self.0
    }

    pub fn plus(self, duration: SignedDuration) -> Self {
        let micros = duration.as_micros().clamp(i64::MIN.into(), i64::MAX.into());
        Self::from_micros(self.0.saturating_add(micros as i64))
    }

    pub fn minus(self, duration: SignedDuration) -> Self {
        self.plus(-duration)
    }

    pub fn since(self, earlier: Self) -> SignedDuration {
        SignedDuration::from_micros(self.0 - earlier.0)
    }

    pub fn local(self, zone: &TimeZone) -> DateTime {
        zone.to_datetime(self.into())
    }

    pub fn date(self, zone: &TimeZone) -> Date {
        self.local(zone).date()
    }

    /// When clocks in `zone` show `time`. A time that they skip moves forward, and one that
    /// they show twice is the first.
    pub fn at_local(time: DateTime, zone: &TimeZone) -> Self {
        let beyond = if time.year() < 0 { Timestamp::MIN } else { Timestamp::MAX };
        zone.to_timestamp(time).unwrap_or(beyond).into()
    }

    pub fn start_of(day: Date, zone: &TimeZone) -> Self {
        Self::at_local(day.into(), zone)
    }

    /// The first instant that is no longer part of `day`, however long that day is.
    pub fn end_of(day: Date, zone: &TimeZone) -> Self {
        Self::start_of(day.tomorrow().unwrap_or(day), zone)
    }

    /// The day that holds the last instant before this exclusive bound.
    pub fn last_day(self, zone: &TimeZone) -> Date {
        self.minus(SignedDuration::from_micros(1)).date(zone)
    }
}

impl From<Timestamp> for Moment {
    fn from(timestamp: Timestamp) -> Self {
        Self(timestamp.as_microsecond())
    }
}

impl From<Moment> for Timestamp {
    fn from(moment: Moment) -> Self {
        Timestamp::from_microsecond(moment.0).unwrap_or(Timestamp::MAX)
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Timestamp::from(*self).fmt(f)
    }
}

impl FromStr for Moment {
    type Err = jiff::Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse::<Timestamp>().map(Self::from)
    }
}

/// The only source of the current time.
#[derive(Debug, Clone)]
pub enum Clock {
    System,
    Manual(ManualClock),
}

impl Clock {
    #[expect(clippy::disallowed_methods, reason = "this is the one place that reads the clock")]
    pub fn now(&self) -> Moment {
        match self {
            Self::System => Timestamp::now().into(),
            Self::Manual(clock) => clock.now(),
        }
    }
}

/// A clock that moves only when told to, for scenarios, tests and the demo's history.
#[derive(Debug, Clone)]
pub struct ManualClock(Arc<AtomicI64>);

impl ManualClock {
    pub fn new(start: Moment) -> Self {
        Self(Arc::new(AtomicI64::new(start.0)))
    }

    pub fn now(&self) -> Moment {
        Moment(self.0.load(Ordering::SeqCst))
    }

    pub fn set(&self, now: Moment) {
        self.0.store(now.0, Ordering::SeqCst);
    }

    pub fn advance(&self, by: SignedDuration) {
        self.set(self.now().plus(by));
    }
}

/// A date of which only the year, or the year and month, may be known.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PartialDate {
    /// Holds 1 January.
    Year(Date),
    /// Holds the first of the month.
    Month(Date),
    Day(Date),
}

impl PartialDate {
    pub fn earliest(self) -> Date {
        match self {
            Self::Year(date) | Self::Month(date) | Self::Day(date) => date,
        }
    }

    pub fn latest(self) -> Date {
        match self {
            Self::Year(date) => date.last_of_year(),
            Self::Month(date) => date.last_of_month(),
            Self::Day(date) => date,
        }
    }
}

impl fmt::Display for PartialDate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Year(date) => write!(f, "{:04}", date.year()),
            Self::Month(date) => write!(f, "{:04}-{:02}", date.year(), date.month()),
            Self::Day(date) => date.fmt(f),
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not a real date written as 1970, 1970-05 or 1970-05-01")]
pub struct NotADate(String);

impl FromStr for PartialDate {
    type Err = NotADate;

    fn from_str(text: &str) -> Result<Self, NotADate> {
        let widths: Vec<usize> = text.split('-').map(str::len).collect();
        let date = match widths[..] {
            [4] => format!("{text}-01-01").parse().ok().map(Self::Year),
            [4, 2] => format!("{text}-01").parse().ok().map(Self::Month),
            [4, 2, 2] => text.parse().ok().map(Self::Day),
            _ => None,
        };
        date.ok_or_else(|| NotADate(text.to_owned()))
    }
}

/// The day on which someone born on `born` turns `age`.
pub fn birthday(born: Date, age: u8) -> Date {
    born.saturating_add(Span::new().years(i16::from(age)))
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn a_day_is_as_long_as_the_clocks_make_it() {
        let london = TimeZone::get("Europe/London").unwrap();
        let hours = |day| Moment::end_of(day, &london).since(Moment::start_of(day, &london));
        assert_eq!(hours(date(2030, 3, 31)).as_hours(), 23);
        assert_eq!(hours(date(2030, 10, 27)).as_hours(), 25);
        assert_eq!(Moment::end_of(date(2030, 3, 31), &london).last_day(&london), date(2030, 3, 31));
    }

    #[test]
    fn partial_dates_span_their_year_or_month_and_read_back() {
        for (text, latest) in [
            ("1970", date(1970, 12, 31)),
            ("2024-02", date(2024, 2, 29)),
            ("1970-05-01", date(1970, 5, 1)),
        ] {
            let parsed: PartialDate = text.parse().unwrap();
            assert_eq!((parsed.latest(), parsed.to_string().as_str()), (latest, text));
        }
        for text in ["", "70", "1970-13", "2023-02-29", "19700501", "1970-05-01T10:00"] {
            assert!(text.parse::<PartialDate>().is_err(), "{text}");
        }
    }

    #[test]
    fn arithmetic_stops_at_the_ends_of_time() {
        let last = Moment::from_micros(0).plus(SignedDuration::MAX);
        assert_eq!(last, Moment::from(Timestamp::MAX));
        assert_eq!(Moment::end_of(Date::MAX, &TimeZone::UTC), last);
    }
}
