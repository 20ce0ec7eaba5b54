//! Dates and times as people write them. One that could mean two things is never guessed at.

use jiff::civil::{Date, Time};

use crate::{domain::coded_enum, lists::quoted};

coded_enum! {
    /// How to read a date such as 01/02/2026.
    pub enum DateOrder { DayFirst, MonthFirst }
}

const MONTHS: &str =
    "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";

/// Which end of a shift a time is for. Only the end can be "24:00".
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Edge {
    Start,
    End,
}

/// The parts of "2 March 2026 7:30 pm", either of which may be empty.
pub(super) fn split(cell: &str) -> (&str, &str) {
    if time(cell, Edge::End).is_ok() {
        return ("", cell);
    }
    let Some((to_hour, _)) = cell.split_once(':') else { return (cell, "") };
    let day = to_hour.trim_end_matches(|c: char| c.is_ascii_digit());
    (day.trim_end_matches([' ', ',', 'T']), &cell[day.len()..])
}

pub(super) fn date(text: &str, order: Option<DateOrder>) -> Result<Date, String> {
    let lower = text.to_lowercase();
    let words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let words: Vec<&str> = words.filter(|word| named(WEEKDAYS, word).is_none()).collect();
    let readings = match (&words[..], order) {
        (&[year, month, day], _) if year.len() == 4 && year.parse::<u16>().is_ok() => {
            vec![real(year, month, day)]
        }
        (&[day, month, year] | &[month, day, year], _) if named(MONTHS, month).is_some() => {
            vec![real(year, month, day)]
        }
        (&[day, month, year], Some(DateOrder::DayFirst))
        | (&[month, day, year], Some(DateOrder::MonthFirst)) => vec![real(year, month, day)],
        // With a short year, the year could be at either end too.
        (&[one, other, year], None) => {
            vec![real(year, other, one), real(year, one, other), real(one, other, year)]
        }
        _ => Vec::new(),
    };
    let readings: Vec<Date> = readings.into_iter().flatten().collect();
    let Some(&first) = readings.first() else {
        let order =
            order.map_or(String::new(), |order| format!(", read {order}").replace('_', " "));
        return Err(format!(
            "{} is not a real date{order}. Write it like 2026-03-31",
            quoted(text)
        ));
    };
    readings.iter().find(|&&other| other != first).map_or(Ok(first), |other| {
        let [first, other] = [first, *other].map(|date| date.strftime("%-d %B %Y"));
        Err(format!(
            "{} could be {first} or {other}. Say whether the day or the month comes first",
            quoted(text)
        ))
    })
}

/// Where `word` stands among `names`, counted from 1. It may be shortened to three letters.
fn named(names: &str, word: &str) -> Option<i8> {
    let found = names.split(' ').zip(1..).find(|(name, _)| name.starts_with(word));
    found.filter(|_| word.len() >= 3).map(|(_, number)| number)
}

fn real(year: &str, month: &str, day: &str) -> Option<Date> {
    let year = match (year.len(), year.parse().ok()?) {
        (2, short) => 2000 + short,
        (4, full @ 2000..3000) => full,
        _ => return None,
    };
    let month = named(MONTHS, month).or_else(|| month.parse().ok())?;
    let day = ["st", "nd", "rd", "th"].iter().find_map(|end| day.strip_suffix(end)).unwrap_or(day);
    Date::new(year, month, day.parse().ok()?).ok()
}

/// Such as 07:30, 7.30, 0730, 07:30:00 or 7:30 am. A bare "7" could be morning or evening.
pub(super) fn time(text: &str, edge: Edge) -> Result<Time, String> {
    read_time(text, edge).ok_or_else(|| match (text, edge) {
        ("", Edge::Start) => "Give the time at which the shift starts".to_owned(),
        ("", Edge::End) => "Give the time at which the shift ends".to_owned(),
        _ => format!("{} is not a time like 07:30", quoted(text)),
    })
}

fn read_time(text: &str, edge: Edge) -> Option<Time> {
    let text = text.to_lowercase().replace(char::is_whitespace, "").replace(".m.", "m");
    let halves = [("am", 0), ("pm", 12)];
    let half = halves.iter().find_map(|(mark, hours)| Some((text.strip_suffix(mark)?, *hours)));
    let digits = half.map_or(text.as_str(), |(digits, _)| digits);
    let parts: Vec<&str> = digits.split([':', '.']).collect();
    let [hour, minute, second] = match parts[..] {
        [hour] if hour.len() <= 2 && half.is_some() => [hour, "00", "00"],
        [run] => {
            let (hour, minute) = run.split_at_checked(run.len().checked_sub(2)?)?;
            [hour, minute, "00"]
        }
        [hour, minute] => [hour, minute, "00"],
        [hour, minute, second] if digits.contains(':') => [hour, minute, second],
        _ => return None,
    };
    let pair = |part: &str| part.parse::<i8>().ok().filter(|_| part.len() == 2);
    let (minute, second) = (pair(minute)?, pair(second)?);
    let hour = match (hour.parse().ok()?, half) {
        (hour @ 1..=12, Some((_, hours))) => hour % 12 + hours,
        (24, None) if edge == Edge::End && (minute, second) == (0, 0) => 0,
        (hour, None) => hour,
        (_, Some(_)) => return None,
    };
    Time::new(hour, minute, second, 0).ok()
}

#[cfg(test)]
mod tests {
    use jiff::civil;

    use super::{DateOrder::*, *};

    #[test]
    fn a_date_that_can_mean_one_thing_needs_no_order() {
        let written = "2026-03-13|2026/3/13|13/03/2026|3/13/2026|13.3.2026|13-Mar-26|\
            Fri 13th March 2026|March 13, 2026";
        for text in written.split('|') {
            assert_eq!(date(text, None), Ok(civil::date(2026, 3, 13)), "{text}");
        }
        assert_eq!(date("03/03/2026", None), Ok(civil::date(2026, 3, 3)));
        assert_eq!(date("June 2 2026", Some(DayFirst)), Ok(civil::date(2026, 6, 2)));
        for text in ["", "2026-02-30", "13/13/2026", "13 March", "1899-12-31", "46094"] {
            assert!(date(text, None).unwrap_err().contains("not a real date"), "{text}");
        }
    }

    #[test]
    fn an_ambiguous_date_follows_the_order_given_and_no_other() {
        assert!(date("01/02/2026", None).unwrap_err().contains("1 February 2026 or 2 January"));
        assert!(date("27/03/26", None).unwrap_err().contains("27 March 2026 or 26 March 2027"));
        assert_eq!(date("01/02/2026", Some(DayFirst)), Ok(civil::date(2026, 2, 1)));
        assert_eq!(date("1/2/26", Some(MonthFirst)), Ok(civil::date(2026, 1, 2)));
        assert!(date("02/13/2026", Some(DayFirst)).unwrap_err().contains("read day first"));
    }

    #[test]
    fn times_are_read_on_either_clock() {
        for text in ["19:30", "19.30", "1930", "19:30:00", "7:30 PM", "7.30p.m."] {
            assert_eq!(time(text, Edge::Start), Ok(civil::time(19, 30, 0, 0)), "{text}");
        }
        assert_eq!(
            [time("12am", Edge::Start), time("24:00", Edge::End)],
            [const { Ok(Time::MIN) }; 2]
        );
        for text in ["", "7", "19", "7.5", "24:00", "13pm", "07:60", "07:00Z", "07:00+01:00", "é1"]
        {
            assert!(time(text, Edge::Start).is_err(), "{text}");
        }
    }

    #[test]
    fn a_cell_may_hold_a_date_a_time_or_both() {
        assert_eq!(split("2026-03-02T07:00"), ("2026-03-02", "07:00"));
        assert_eq!(split("March 2, 2026, 7:00 am"), ("March 2, 2026", "7:00 am"));
        assert_eq!([split("02.03.26"), split("7am")], [("02.03.26", ""), ("", "7am")]);
    }
}
