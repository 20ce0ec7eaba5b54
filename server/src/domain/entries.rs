//! What can be known about an entry without seeing its content.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::{CaseId, EntryId, Set};
use crate::language::Language;

coded_enum! {
    pub enum Kind {
        MedicalHistory,
        TreatmentSummary,
        LabReport,
        Prescription,
        PersonalInformation,
        PatientNote,
        PsychotherapyNote,
        Administrative,
        Payment,
    }
}

impl Kind {
    /// The kind as a part of the record, in a patient's words.
    pub fn words(self) -> &'static str {
        Language::English.say(self.messages()[0])
    }

    /// Its name as a part of the record, as one entry, and within a sentence.
    pub(crate) fn messages(self) -> [&'static str; 3] {
        match self {
            Self::MedicalHistory => ["kind-history", "kind-history-one", "kind-history-within"],
            Self::TreatmentSummary => {
                ["kind-treatment", "kind-treatment-one", "kind-treatment-within"]
            }
            Self::LabReport => ["kind-tests", "kind-tests-one", "kind-tests-within"],
            Self::Prescription => ["kind-medicines", "kind-medicines-one", "kind-medicines-within"],
            Self::PersonalInformation => {
                ["kind-personal", "kind-personal-one", "kind-personal-within"]
            }
            Self::PatientNote => ["kind-notes", "kind-notes-one", "kind-notes-within"],
            Self::PsychotherapyNote => ["kind-therapy", "kind-therapy-one", "kind-therapy-within"],
            Self::Administrative => {
                ["kind-paperwork", "kind-paperwork-one", "kind-paperwork-within"]
            }
            Self::Payment => ["kind-payments", "kind-payments-one", "kind-payments-within"],
        }
    }

    pub fn is_clinical(self) -> bool {
        !matches!(self, Self::Administrative | Self::Payment)
    }

    /// Whether an entry of this kind is protected, unless it is labelled or made private.
    pub fn is_protected(self) -> bool {
        matches!(
            self,
            Self::MedicalHistory | Self::TreatmentSummary | Self::LabReport | Self::Prescription
        )
    }

    /// Whether a patient's grant can cover this kind.
    pub fn is_grantable(self) -> bool {
        self.is_clinical() && self != Self::PsychotherapyNote
    }
}

coded_enum! {
    pub enum Operation { Read, Write }
}

/// A sensitive label: an HL7 code such as `PSY` or `HIV`. Codes that we have no words for are
/// kept, and count as sensitive like the rest.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Label(String);

#[derive(Debug, thiserror::Error)]
#[error("`{0}` is not a label: use up to 64 letters, digits, dots, hyphens and underscores")]
pub struct NotALabel(String);

impl Label {
    /// The labels that forms offer.
    pub fn common() -> impl Iterator<Item = Self> {
        ["PSY", "HIV", "STD", "ETH", "SDV", "R"].into_iter().map(|code| Self(code.to_owned()))
    }

    pub fn code(&self) -> &str {
        &self.0
    }
}

impl FromStr for Label {
    type Err = NotALabel;

    fn from_str(code: &str) -> Result<Self, NotALabel> {
        let plain = code.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c));
        if plain && (1..=64).contains(&code.len()) {
            Ok(Self(code.to_ascii_uppercase()))
        } else {
            Err(NotALabel(code.to_owned()))
        }
    }
}

impl TryFrom<String> for Label {
    type Error = NotALabel;

    fn try_from(code: String) -> Result<Self, NotALabel> {
        code.parse()
    }
}

impl From<Label> for String {
    fn from(label: Label) -> Self {
        label.0
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The facts about an entry that decisions rest on. An entry that is about to be written, or
/// that stands for a whole kind, has no identifier.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct EntryFacts {
    pub id: Option<EntryId>,
    pub kind: Kind,
    pub labels: Set<Label>,
    pub made_private: bool,
    pub shared_with: Set<CaseId>,
}

impl EntryFacts {
    /// A plain, unshared entry of this kind.
    pub fn of_kind(kind: Kind) -> Self {
        Self {
            id: None,
            kind,
            labels: Set::default(),
            made_private: false,
            shared_with: Set::default(),
        }
    }

    /// A plain entry about to be written. One written in a case is shared with it, except a
    /// psychotherapy note, which only the patient shares.
    pub fn written_in(kind: Kind, case: Option<CaseId>) -> Self {
        let shared_with = case.filter(|_| kind != Kind::PsychotherapyNote).into_iter().collect();
        Self { shared_with, ..Self::of_kind(kind) }
    }

    pub fn is_private(&self) -> bool {
        !self.kind.is_protected() || self.made_private || !self.labels.is_empty()
    }

    pub fn is_closed_to_proxies(&self) -> bool {
        self.kind == Kind::PsychotherapyNote || !self.labels.is_empty()
    }
}
