//! What risk is worked out from: reviews of staff, approvals, and the hospital's figures.

use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{EntryId, Kind, Moment, Operation, Problems, StaffId};

coded_enum! {
    /// What an administrator's review found.
    pub enum Finding { Justified, Misuse }
}

/// A reward or a penalty.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Review {
    pub at: Moment,
    pub finding: Finding,
}

/// Reads `finding@microseconds`, the form in which reviews are loaded along with their person.
impl FromStr for Review {
    type Err = Box<dyn std::error::Error + Send + Sync>;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (finding, micros) = text.split_once('@').ok_or("not a review")?;
        Ok(Self { at: Moment::from_micros(micros.parse()?), finding: finding.parse()? })
    }
}

/// Leave, for a time, for one access whose risk is too high.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Approval {
    pub staff: StaffId,
    pub operation: Operation,
    /// `None` for writing entries of `kind`.
    pub entry: Option<EntryId>,
    pub kind: Kind,
    /// Whether what was asked about was a psychotherapy note or a labelled entry.
    pub closed_to_proxies: bool,
    /// Exclusive.
    pub until: Moment,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct RiskSettings {
    /// Up to this, access is permitted.
    pub appetite: f64,
    /// From this, access is refused.
    pub threshold: f64,
    pub base_trust: f64,
    pub reward: f64,
    /// What is left of a reward after each day.
    pub reward_decay: f64,
    pub penalty: f64,
    pub penalty_decay: f64,
    /// How long an approval lasts.
    pub approval_hours: u16,
    /// This many refusals of one person within an hour go to review.
    pub refusals_to_review: u16,
}

impl Default for RiskSettings {
    fn default() -> Self {
        Self {
            appetite: 0.60,
            threshold: 0.65,
            base_trust: 0.5,
            reward: 0.25,
            reward_decay: 0.95,
            penalty: 0.5,
            penalty_decay: 0.99,
            approval_hours: 24,
            refusals_to_review: 5,
        }
    }
}

impl RiskSettings {
    /// The figures that lie between 0 and 1, by name.
    pub fn fractions(&mut self) -> [(&'static str, &mut f64); 7] {
        [
            ("appetite", &mut self.appetite),
            ("threshold", &mut self.threshold),
            ("base_trust", &mut self.base_trust),
            ("reward", &mut self.reward),
            ("reward_decay", &mut self.reward_decay),
            ("penalty", &mut self.penalty),
            ("penalty_decay", &mut self.penalty_decay),
        ]
    }

    pub(super) fn check(mut self, problems: &mut Problems) {
        for (field, value) in self.fractions() {
            problems.within(field, &format!("The {}", field.replace('_', " ")), *value, 0.0..=1.0);
        }
        if self.threshold <= self.appetite {
            problems.add("threshold", "The threshold must be above the appetite");
        }
        problems.within("approval_hours", "The hours", self.approval_hours, 1..=720);
        problems.within(
            "refusals_to_review",
            "The number of refusals",
            self.refusals_to_review,
            2..=1000,
        );
    }
}
