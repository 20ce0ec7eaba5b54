//! Adding a roster of shifts, with times as the hospital's clocks show them.

mod calendar;

use jiff::{
    civil::{Date, Time},
    tz::TimeZone,
};
use serde::Serialize;

pub use self::calendar::DateOrder;
use self::calendar::Edge;
use super::{
    EMAIL_HEADINGS, File, Mode, Result, Verdicts, email, holder, noted,
    table::{self, Row, Table},
};
use crate::{
    access::{self, Caller, Error, Gate, Hospital, Work},
    audit::{Action, Event},
    decision::office,
    domain::{Moment, Problems, Staff},
    emergency::shifts::{self, Hours, MOST_SHIFTS, NewShift},
};

#[derive(Debug, Clone)]
pub struct Report {
    /// In the order of the file.
    pub shifts: Vec<Listed>,
    /// How many were not on the roster before. A preview does not say.
    pub added: Option<usize>,
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, Serialize)]
pub struct Listed {
    pub row: usize,
    pub name: String,
    pub email: String,
    pub starts: Moment,
    pub ends: Moment,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, strum::VariantArray)]
enum Column {
    Email,
    Date,
    Start,
    EndDate,
    End,
}

impl table::Column for Column {
    const MOST_ROWS: usize = MOST_SHIFTS;

    fn headings(self) -> &'static str {
        match self {
            Self::Email => EMAIL_HEADINGS,
            Self::Date => "date shiftdate startdate",
            Self::Start => "start starts starttime shiftstart from begin begins timein",
            Self::EndDate => "enddate finishdate",
            Self::End => "end ends endtime shiftend to until finish finishtime timeout",
        }
    }

    fn needed(has: impl Fn(Self) -> bool) -> [(&'static str, bool); 3] {
        [("email", has(Self::Email)), ("start", has(Self::Start)), ("end", has(Self::End))]
    }
}

pub async fn import(
    hospital: &Hospital,
    caller: &Caller,
    file: File,
    order: Option<DateOrder>,
    mode: Mode,
) -> Result<Report> {
    let table = Table::read(file).await;
    let gate =
        Gate::open(hospital, caller, Event::new(Action::Import).detail("shift list")).await?;
    let mut work = gate.admit_administrator().await?;
    let Table { rows, notes } = table?;

    let mut verdicts = Verdicts::new();
    for row in &rows {
        verdicts.add(row.number, judge(&mut work, row, order).await)?;
    }
    // The rows were judged only to name the faulty ones. Adding them checks and logs for itself.
    drop(work);
    let (new, listed): (Vec<NewShift>, _) = verdicts.all_or_none()?.into_iter().unzip();
    let added = match mode {
        Mode::Preview => None,
        Mode::Import => Some(shifts::add(hospital, caller, &new).await?),
    };
    Ok(Report { shifts: listed, added, notes })
}

async fn judge(
    work: &mut Work,
    row: &Row<Column>,
    order: Option<DateOrder>,
) -> access::Result<(NewShift, Listed)> {
    let mut problems = row.problems();
    let written = Written::read(row, order).map_err(|advice| Problems::one("date", advice));
    let who = match worker(work, row.get(Column::Email)).await {
        Ok(staff) => Ok(staff),
        Err(Error::Invalid(problems)) => Err(problems),
        Err(other) => return Err(other),
    };
    let (Some(who), Some(written)) = (noted(&mut problems, who), noted(&mut problems, written))
    else {
        return Err(problems.into());
    };
    problems.into_result()?;
    let shift = written.shift(&who, &work.env.settings.time_zone)?;
    let email = who.email.map(|email| email.to_string()).unwrap_or_default();
    let NewShift { starts, ends, .. } = shift;
    Ok((shift, Listed { row: row.number, name: who.name, email, starts, ends }))
}

async fn worker(work: &mut Work, cell: &str) -> access::Result<Staff> {
    let email = email(cell, "email")?;
    let advice = match holder(work, &email).await?.1.filter(|staff| staff.active) {
        None => format!("Nobody on the staff has the address {email}"),
        Some(staff) => match office::not_on_self(&work.asker, [staff.id.person()]) {
            Ok(()) => return Ok(staff),
            Err(_) => "This shift is your own. Another administrator has to add it".to_owned(),
        },
    };
    Err(Error::invalid("email", advice))
}

/// A shift as its row has it.
struct Written {
    day: Date,
    hours: Hours,
    last_day: Option<Date>,
}

impl Written {
    fn read(row: &Row<Column>, order: Option<DateOrder>) -> Result<Self, String> {
        // The date stands with the time, or in a column of its own, or in both.
        let edge = |edge, date: Column, time: Column| {
            let (with_time, time) = calendar::split(row.get(time));
            let time = calendar::time(if time.is_empty() { with_time } else { time }, edge)?;
            let texts = [with_time, calendar::split(row.get(date)).0];
            let dates = texts.iter().filter(|text| !text.is_empty());
            let dates = dates.map(|text| calendar::date(text, order));
            match dates.collect::<Result<Vec<Date>, _>>()?[..] {
                [one, other] if one != other => Err(format!("It has two dates, {one} and {other}")),
                ref dates => Ok((dates.first().copied(), time)),
            }
        };
        let (day, from) = edge(Edge::Start, Column::Date, Column::Start)?;
        let (last_day, to) = edge(Edge::End, Column::EndDate, Column::End)?;
        let day = day.ok_or("Give the date on which the shift starts")?;
        Ok(Self { day, hours: Hours { from, to }, last_day })
    }

    fn shift(self, who: &Staff, zone: &TimeZone) -> Result<NewShift, Problems> {
        let shift = self.hours.on(who.id, self.day, zone)?;
        // Midnight is written with either of its days.
        let fits = |day| {
            day == shift.ends.date(zone) || (self.hours.to == Time::midnight() && day == self.day)
        };
        if self.last_day.is_none_or(fits) {
            return Ok(shift);
        }
        Err(Problems::one("to", "A shift must end after it starts, and within a day"))
    }
}
