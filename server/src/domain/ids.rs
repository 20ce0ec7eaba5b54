//! Identifiers. All are random, so that a URL tells nothing and none can be guessed.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};
use uuid::Uuid;

macro_rules! identifiers {
    ($($(#[$meta:meta])* $name:ident),* $(,)?) => {$(
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[serde(transparent)]
        pub struct $name(Uuid);

        impl $name {
            pub fn random() -> Self {
                Self(Uuid::new_v4())
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        impl FromStr for $name {
            type Err = uuid::Error;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                text.parse().map(Self)
            }
        }
    )*};
}

identifiers! {
    /// One human being, who may be staff, a patient and a proxy all at once.
    PersonId,
    /// A person as a member of staff.
    StaffId,
    /// A person as a patient.
    PatientId,
    OrganisationId,
    EntryId,
    CaseId,
    AcuteTeamId,
    ShiftId,
    /// An emergency session.
    EmergencyId,
    EpisodeId,
    ExtensionId,
    EmergencyReviewId,
    MembershipId,
    /// One question put to a patient. Asking for a different role is a new question.
    RequestId,
    RuleId,
    ChoiceId,
    ConcernId,
    OpinionId,
    TaskId,
    DraftId,
    ScenarioId,
    FlagId,
    ApprovalId,
    NoticeId,
    MailId,
    TokenId,
}

impl PersonId {
    pub fn as_staff(self) -> StaffId {
        StaffId(self.0)
    }

    pub fn as_patient(self) -> PatientId {
        PatientId(self.0)
    }
}

impl StaffId {
    pub fn person(self) -> PersonId {
        PersonId(self.0)
    }
}

impl PatientId {
    pub fn person(self) -> PersonId {
        PersonId(self.0)
    }
}
