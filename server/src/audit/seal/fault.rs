//! The ways in which a log can turn out to have been altered.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::audit::EventId;

/// Where a checkpoint was kept.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, strum::Display)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    #[strum(to_string = "the checkpoint in the database")]
    Database,
    #[strum(to_string = "the checkpoint in the data folder")]
    DataFolder,
    #[strum(to_string = "the checkpoint that was given")]
    Given,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Fault {
    Edited {
        event: EventId,
    },
    Removed {
        event: EventId,
    },
    Reordered {
        event: EventId,
        now: EventId,
    },
    /// It is gone, with every event sealed after it.
    CutOff {
        event: EventId,
    },
    Inserted {
        event: EventId,
    },
    /// Leaves are gone too, so the first lost event has no number. `after` is the last good one.
    Missing {
        after: Option<EventId>,
        signed: u64,
        by: Source,
    },
    /// The hashes were made to fit, which hides which of these events was changed.
    Rewritten {
        event: EventId,
        last: EventId,
    },
    BadSignature {
        of: Source,
    },
    /// There are leaves beyond the latest checkpoint.
    Unsigned,
}

impl Fault {
    /// The number of the first event that may be affected, where there is one.
    pub(super) fn begins(self) -> Option<EventId> {
        match self {
            Self::Edited { event }
            | Self::Removed { event }
            | Self::Reordered { event, .. }
            | Self::CutOff { event }
            | Self::Inserted { event }
            | Self::Rewritten { event, .. } => Some(event),
            Self::Missing { after, .. } => after.map(|after| after.saturating_add(1)),
            Self::BadSignature { .. } | Self::Unsigned => None,
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Edited { event } => write!(f, "Event {event} was edited"),
            Self::Removed { event } => write!(f, "Event {event} was removed"),
            Self::Reordered { event, now } => {
                write!(f, "Event {event} was reordered: it now stands as event {now}")
            }
            Self::CutOff { event } => write!(f, "Event {event} and all after it were cut off"),
            Self::Inserted { event } => write!(f, "Event {event} was slipped in among sealed ones"),
            Self::Missing { after, signed, by } => {
                let place =
                    after.map_or("at the start".to_owned(), |id| format!("after event {id}"));
                write!(f, "Events were removed or cut off {place}: {by} vouches for {signed}")
            }
            Self::Rewritten { event, last } => {
                write!(f, "Something from event {event} to event {last} was rewritten, hashes too")
            }
            Self::BadSignature { of } => write!(
                f,
                "This log’s key did not sign {of}: it is forged, or one of the two is another log’s"
            ),
            Self::Unsigned => f.write_str(
                "The latest checkpoint was removed, or seals were added without the key",
            ),
        }
    }
}
