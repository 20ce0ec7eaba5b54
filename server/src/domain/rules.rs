//! A patient's own rules: denials, withholdings and grants.

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::{EntryId, Kind, Label, Moment, OrganisationId, PersonId, RuleId, Set, StaffId};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Rule {
    pub id: RuleId,
    /// The patient, a proxy, or the secretary who took down the patient's answer.
    pub made_by: PersonId,
    /// Whether the choice was the patient's own, which puts it beyond a proxy's reach.
    pub patients_own: bool,
    pub made_at: Moment,
    pub terms: Terms,
}

/// What a rule says. Its JSON form is stored, so variants and fields may only be added.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Terms {
    Denial(Denial),
    Withholding(Withholding),
    Grant(Grant),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Denial {
    pub who: StaffId,
    pub in_emergency: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Withholding {
    pub what: Part,
    pub from: Audience,
    pub writing_only: bool,
    /// Both days are included, in the hospital's time zone.
    pub first_day: Option<Date>,
    pub last_day: Option<Date>,
    pub in_emergency: bool,
}

/// A part of a record.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Part {
    Entry(EntryId),
    Kind(Kind),
    Label(Label),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Audience {
    Person(StaffId),
    Organisation(OrganisationId),
    AllStaff,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Grant {
    pub who: StaffId,
    pub reads: Set<Kind>,
    pub writes: Set<Kind>,
    /// Exclusive.
    pub until: Moment,
}

impl Denial {
    pub fn of(who: StaffId) -> Self {
        Self { who, in_emergency: false }
    }
}

impl Withholding {
    /// For reading and writing, with no dates, and not in an emergency.
    pub fn of(what: Part, from: Audience) -> Self {
        Self {
            what,
            from,
            writing_only: false,
            first_day: None,
            last_day: None,
            in_emergency: false,
        }
    }
}

impl Terms {
    /// Whether both are about the same thing, so that making one replaces the other.
    pub fn is_twin_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Denial(a), Self::Denial(b)) => a.who == b.who,
            (Self::Grant(a), Self::Grant(b)) => a.who == b.who,
            (Self::Withholding(a), Self::Withholding(b)) => {
                *a == Withholding { in_emergency: a.in_emergency, ..b.clone() }
            }
            _ => false,
        }
    }

    /// Whether making this rule takes `other` away: its twin, or a denied person's grant.
    pub fn displaces(&self, other: &Self) -> bool {
        self.is_twin_of(other)
            || matches!((self, other), (Self::Denial(d), Self::Grant(g)) if d.who == g.who)
    }

    pub fn is_restriction(&self) -> bool {
        !matches!(self, Self::Grant(_))
    }

    pub fn holds_in_emergency(&self) -> bool {
        match self {
            Self::Denial(denial) => denial.in_emergency,
            Self::Withholding(withholding) => withholding.in_emergency,
            Self::Grant(_) => false,
        }
    }

    /// The one member of staff whom the rule names, if it does.
    pub fn person(&self) -> Option<StaffId> {
        match self {
            Self::Denial(Denial { who, .. })
            | Self::Grant(Grant { who, .. })
            | Self::Withholding(Withholding { from: Audience::Person(who), .. }) => Some(*who),
            Self::Withholding(_) => None,
        }
    }

    pub fn organisation(&self) -> Option<OrganisationId> {
        match self {
            Self::Withholding(Withholding { from: Audience::Organisation(id), .. }) => Some(*id),
            _ => None,
        }
    }

    /// The one entry that the rule names, if it does.
    pub fn entry(&self) -> Option<EntryId> {
        match self {
            Self::Withholding(Withholding { what: Part::Entry(entry), .. }) => Some(*entry),
            _ => None,
        }
    }
}
