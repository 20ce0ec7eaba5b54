//! Putting things into words. Patients get plain ones, and never a code.

mod emergency;
mod events;
mod labels;
mod refusals;
mod rules;
mod tasks;
mod time;

pub use emergency::*;
pub use events::*;
use jiff::tz::TimeZone;
pub use labels::*;
pub use refusals::refusal;
pub use tasks::opens;

use crate::domain::{Moment, listed};

/// What wording depends on: when and where the reader is, and whose record it is.
#[derive(Debug, Clone)]
pub struct Words {
    now: Moment,
    zone: TimeZone,
    /// "your", or for a proxy "Mia Novak’s".
    pub your: String,
    /// "you", or for a proxy "Mia Novak".
    pub you: String,
}

impl Words {
    pub fn new(now: Moment, zone: TimeZone, acting_for: Option<String>) -> Self {
        let your = acting_for.as_ref().map_or("your".to_owned(), |name| format!("{name}’s"));
        Self { now, zone, your, you: acting_for.unwrap_or_else(|| "you".to_owned()) }
    }
}

/// "a", "a and b", "a, b and c".
pub fn and_list<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    listed(items, "and")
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
