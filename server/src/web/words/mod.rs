//! Putting things into words. Patients get plain ones, and never a code.

mod emergency;
mod events;
mod labels;
mod reader;
mod refusals;
mod rules;
mod staff;
mod tasks;
mod time;

use std::ops::Deref;

pub use emergency::*;
pub use events::*;
use jiff::tz::TimeZone;
pub use labels::*;
pub use reader::Reader;
pub use refusals::refusal;
pub use staff::*;

use crate::domain::Moment;

/// What wording depends on: who the reader is, and when and where.
#[derive(Debug, Clone)]
pub struct Words {
    now: Moment,
    zone: TimeZone,
    reader: Reader,
}

impl Words {
    pub fn new(now: Moment, zone: TimeZone, reader: Reader) -> Self {
        Self { now, zone, reader }
    }
}

impl Deref for Words {
    type Target = Reader;

    fn deref(&self) -> &Reader {
        &self.reader
    }
}

/// Joins those parts that are not empty.
pub fn dotted<T: AsRef<str>>(parts: impl IntoIterator<Item = T>) -> String {
    let parts: Vec<T> = parts.into_iter().filter(|part| !part.as_ref().is_empty()).collect();
    parts.iter().map(T::as_ref).collect::<Vec<_>>().join(" · ")
}

pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// A code such as `lab_technician` as "Lab technician".
pub fn humanised(code: &str) -> String {
    let mut letters = code.chars().map(|letter| if letter == '_' { ' ' } else { letter });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// For a phrase that moves into the middle of a sentence. Names in it keep their capitals.
pub fn lower_first(phrase: &str) -> String {
    let mut letters = phrase.chars();
    letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
}
