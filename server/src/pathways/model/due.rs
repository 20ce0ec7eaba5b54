//! How long a task may wait.

use std::{fmt, str::FromStr};

use jiff::SignedDuration;
use serde::{Deserialize, Serialize};

/// The time from a task's turn coming to its being overdue: `30m`, `4h` or `2d`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Due {
    minutes: u32,
}

const UNITS: [(char, u32); 3] = [('d', 24 * 60), ('h', 60), ('m', 1)];

#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not a due time: write whole minutes, hours or days, like 30m, 4h or 2d")]
pub struct NotADueTime(String);

impl Due {
    pub fn duration(self) -> SignedDuration {
        SignedDuration::from_mins(self.minutes.into())
    }
}

impl FromStr for Due {
    type Err = NotADueTime;

    fn from_str(text: &str) -> Result<Self, NotADueTime> {
        let minutes = UNITS.into_iter().find_map(|(unit, length)| {
            text.trim().strip_suffix(unit)?.trim_end().parse::<u32>().ok()?.checked_mul(length)
        });
        let minutes = minutes.filter(|&minutes| minutes > 0);
        minutes.map(|minutes| Self { minutes }).ok_or_else(|| NotADueTime(text.to_owned()))
    }
}

impl fmt::Display for Due {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let largest = UNITS.into_iter().find(|&(_, length)| self.minutes.is_multiple_of(length));
        let (unit, length) = largest.unwrap_or(('m', 1));
        write!(f, "{}{unit}", self.minutes / length)
    }
}

impl TryFrom<String> for Due {
    type Error = NotADueTime;

    fn try_from(text: String) -> Result<Self, NotADueTime> {
        text.parse()
    }
}

impl From<Due> for String {
    fn from(due: Due) -> Self {
        due.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn due_times_read_back_in_their_largest_whole_unit() {
        for (text, minutes, shown) in [("90m", 90, "90m"), ("48 h", 2880, "2d"), ("4h", 240, "4h")]
        {
            let due: Due = text.parse().unwrap();
            assert_eq!((due.duration().as_mins(), due.to_string().as_str()), (minutes, shown));
        }
        for text in ["", "2", "0d", "-1h", "1.5h", "2w", "4000000000d"] {
            assert!(text.parse::<Due>().is_err(), "{text}");
        }
    }
}
