//! Dates and times, in the hospital's time zone.

use jiff::civil::{Date, Time};

use super::{Words, counted};
use crate::{
    domain::{Moment, PartialDate},
    language::fill,
};

impl Words {
    pub fn today(&self) -> Date {
        self.date_of(self.now)
    }

    pub fn date_of(&self, moment: Moment) -> Date {
        moment.date(&self.zone)
    }

    pub fn zone_name(&self) -> String {
        self.zone.iana_name().unwrap_or("UTC").to_owned()
    }

    pub fn day(&self, day: Date) -> String {
        fill!(self, "date-day", day = day.day(), month = day.month(), year = day.year())
    }

    /// For a heading: "Today", "Yesterday", or the weekday and date.
    pub fn named_day(&self, day: Date) -> String {
        if day == self.today() {
            self.say("date-today").to_owned()
        } else if day.tomorrow().is_ok_and(|next| next == self.today()) {
            self.say("date-yesterday").to_owned()
        } else {
            self.weekday(day)
        }
    }

    pub fn weekday(&self, day: Date) -> String {
        let weekday = day.weekday().to_monday_one_offset();
        fill!(self, "date-weekday", weekday, date = self.day(day))
    }

    pub fn time(&self, moment: Moment) -> String {
        moment.local(&self.zone).strftime("%H:%M").to_string()
    }

    pub fn moment(&self, moment: Moment) -> String {
        fill!(self, "date-moment", date = self.day(self.date_of(moment)), time = self.time(moment))
    }

    /// To the second, for the log.
    pub fn exactly(&self, moment: Moment) -> String {
        moment.local(&self.zone).strftime("%-d %b %Y, %H:%M:%S").to_string()
    }

    /// An exclusive bound, to follow "until". Midnight is given as the end of the day before.
    pub fn end(&self, until: Moment) -> String {
        if until.local(&self.zone).time() == Time::midnight() {
            fill!(self, "date-end-of", date = self.day(until.last_day(&self.zone)))
        } else {
            self.moment(until)
        }
    }

    /// How long it has been since then.
    pub fn since(&self, then: Moment) -> String {
        let minutes = usize::try_from(self.now.since(then).as_mins()).unwrap_or_default();
        match minutes {
            0 => "under a minute".to_owned(),
            1..120 => counted(minutes, "minute", "minutes"),
            120..2880 => counted(minutes / 60, "hour", "hours"),
            _ => counted(minutes / 1440, "day", "days"),
        }
    }

    /// Empty where the date is unknown.
    pub fn partial(&self, date: Option<PartialDate>) -> String {
        match date {
            Some(PartialDate::Day(day)) => self.day(day),
            Some(PartialDate::Month(day)) => {
                fill!(self, "date-month", month = day.month(), year = day.year())
            }
            Some(PartialDate::Year(day)) => day.year().to_string(),
            None => String::new(),
        }
    }

    pub fn born(&self, born: Option<PartialDate>) -> String {
        born.map_or("Date of birth unknown".to_owned(), |_| format!("Born {}", self.partial(born)))
    }
}
