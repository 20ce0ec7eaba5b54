//! Acute teams, shifts, and the episodes that make up an emergency session.

use jiff::SignedDuration;
use serde::{Deserialize, Serialize};

use super::{AcuteTeamId, EmergencyId, EpisodeId, Moment, PatientId, Problems, ShiftId, StaffId};

coded_enum! {
    pub enum TeamType { CallCentre, Ambulance, Hospital }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct AcuteTeam {
    pub id: AcuteTeamId,
    pub name: String,
    pub team_type: TeamType,
    /// Empty for none.
    pub organisation: String,
}

/// Both ends are included.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shift {
    pub id: ShiftId,
    pub starts: Moment,
    pub ends: Moment,
    /// Where it ended before any extension.
    pub rostered_end: Moment,
}

coded_enum! {
    /// How a team came into a session.
    pub enum Origin { Started, Handover, Consultation }
}

coded_enum! {
    /// What revoked an episode, or will if nobody does.
    pub enum Ending {
        TimeOut,
        Left,
        HandedOver,
        Discharged,
        /// The team had an episode for the patient and one for their temporary identity.
        Merged,
    }
}

/// One team's part in an emergency session. Every bound is inclusive.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Episode {
    pub id: EpisodeId,
    pub emergency: EmergencyId,
    pub patient: PatientId,
    /// Who started the session.
    pub starter: StaffId,
    pub team: AcuteTeam,
    pub origin: Origin,
    pub came_from: Option<EpisodeId>,
    /// The name of whoever started this episode, or invited the team.
    pub opened_by: String,
    /// Empty for an invitation.
    pub reason: String,
    pub invited: Moment,
    pub treating: Option<Moment>,
    /// The time-out, until someone closes the episode sooner.
    pub revoked: Moment,
    /// `revoked` plus the extra time.
    pub notes_until: Moment,
    pub ending: Ending,
}

impl Episode {
    pub fn is_open(&self, now: Moment) -> bool {
        now <= self.revoked
    }
}

/// All in minutes. An episode keeps those that held when it began, so that a change can neither
/// reopen a window nor close one on a team.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct EmergencySettings {
    pub call_centre_time_out: u32,
    pub ambulance_time_out: u32,
    pub hospital_time_out: u32,
    pub call_centre_extra_time: u32,
    pub ambulance_extra_time: u32,
    pub hospital_extra_time: u32,
    pub longest_extension: u32,
}

impl Default for EmergencySettings {
    fn default() -> Self {
        Self {
            call_centre_time_out: 2 * 60,
            ambulance_time_out: 6 * 60,
            hospital_time_out: 72 * 60,
            call_centre_extra_time: 0,
            ambulance_extra_time: 30,
            hospital_extra_time: 30,
            longest_extension: 4 * 60,
        }
    }
}

impl EmergencySettings {
    pub const LONGEST_TIME_OUT: u32 = 14 * 24 * 60;
    pub const LONGEST_EXTRA: u32 = 24 * 60;

    pub fn time_out(&self, team_type: TeamType) -> SignedDuration {
        minutes(match team_type {
            TeamType::CallCentre => self.call_centre_time_out,
            TeamType::Ambulance => self.ambulance_time_out,
            TeamType::Hospital => self.hospital_time_out,
        })
    }

    pub fn extra_time(&self, team_type: TeamType) -> SignedDuration {
        minutes(match team_type {
            TeamType::CallCentre => self.call_centre_extra_time,
            TeamType::Ambulance => self.ambulance_extra_time,
            TeamType::Hospital => self.hospital_extra_time,
        })
    }

    /// The latest end to which `shift` can be extended, in one step or several.
    pub fn latest_end(&self, shift: &Shift) -> Moment {
        shift.rostered_end.plus(minutes(self.longest_extension))
    }

    /// Each setting, by the name that it has in forms and files.
    pub fn fields(&mut self) -> [(&'static str, &mut u32); 7] {
        [
            ("call_centre_time_out", &mut self.call_centre_time_out),
            ("ambulance_time_out", &mut self.ambulance_time_out),
            ("hospital_time_out", &mut self.hospital_time_out),
            ("call_centre_extra_time", &mut self.call_centre_extra_time),
            ("ambulance_extra_time", &mut self.ambulance_extra_time),
            ("hospital_extra_time", &mut self.hospital_extra_time),
            ("longest_extension", &mut self.longest_extension),
        ]
    }

    pub(super) fn check(mut self, problems: &mut Problems) {
        for (field, &mut value) in self.fields() {
            let (what, range) = match field {
                "longest_extension" => ("The extension, in minutes,", 0..=Self::LONGEST_EXTRA),
                _ if field.ends_with("time_out") => {
                    ("A time-out, in minutes,", 1..=Self::LONGEST_TIME_OUT)
                }
                _ => ("Extra time, in minutes,", 0..=Self::LONGEST_EXTRA),
            };
            problems.within(field, what, value, range);
        }
    }
}

fn minutes(count: u32) -> SignedDuration {
    SignedDuration::from_mins(count.into())
}
