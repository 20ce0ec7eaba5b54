//! The choices that a hospital makes for itself.

use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};

use super::{ConsentMode, EmergencySettings, Problems, limit};

/// Stored as JSON. A setting that was never saved has its default.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub hospital_name: String,
    #[serde(with = "jiff::fmt::serde::tz::required")]
    pub time_zone: TimeZone,
    /// The mode that a new patient starts with.
    pub consent_mode: ConsentMode,
    /// The birthday on which a patient starts to act for themself, and guardians stop.
    pub age_of_consent: u8,
    pub emergency: EmergencySettings,
    pub max_members: u16,
    pub max_main_members: u16,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            hospital_name: "Your hospital".to_owned(),
            time_zone: TimeZone::UTC,
            consent_mode: ConsentMode::AskFirst,
            age_of_consent: 16,
            emergency: EmergencySettings::default(),
            max_members: 20,
            max_main_members: 2,
        }
    }
}

impl Settings {
    pub fn problems(&self) -> Problems {
        let mut problems = Problems::default();
        problems.line("hospital_name", "the hospital's name", &self.hospital_name, limit::NAME);
        problems.within("age_of_consent", "The age", self.age_of_consent, 12..=21);
        self.emergency.check(&mut problems);
        problems.within("max_members", "The team size", self.max_members, 1..=200);
        problems.within("max_main_members", "The number of leads", self.max_main_members, 1..=200);
        problems
    }
}
