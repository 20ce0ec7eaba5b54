//! Teams, episodes and time left in words, and a session as a picture.

use carecircle_app::{
    models::{Tag, Tone},
    pages::emergency::{Bar, Chart, Lane, Phase},
};
use jiff::SignedDuration;

use super::{Reader, Words, counted, dotted};
use crate::{
    audit::{Action, Logged},
    decision::{Outcome, Reason},
    domain::{AcuteTeam, Ending, Episode, Moment, Origin, TeamType},
    language::fill,
};

impl Reader {
    pub fn team_type_name(&self, team_type: TeamType) -> &'static str {
        self.say(match team_type {
            TeamType::CallCentre => "emergency-call-centre",
            TeamType::Ambulance => "emergency-ambulance",
            TeamType::Hospital => "emergency-hospital-team",
        })
    }

    pub fn about_team(&self, team: &AcuteTeam) -> String {
        dotted([self.team_type_name(team.team_type), &team.organisation])
    }

    /// How the patient's history marks an access through a window.
    pub fn emergency_marks(&self, event: &Logged) -> Vec<&'static str> {
        let through_window = event.reasons.contains(&Reason::Emergency)
            || (event.action == Action::ViewEmergencyRecord && event.outcome != Outcome::Deny);
        let marks = [
            (through_window, "emergency-tag"),
            (!overrides(event).is_empty(), "history-set-aside"),
        ];
        marks.into_iter().filter(|&(holds, _)| holds).map(|(_, id)| self.say(id)).collect()
    }
}

/// Rounded down, so that nobody counts on time that they do not have.
pub fn duration(length: SignedDuration) -> String {
    let minutes = usize::try_from(length.as_mins()).unwrap_or_default();
    match (minutes / 60, minutes % 60) {
        (0, 0) => "Under a minute".to_owned(),
        (0, minutes) => format!("{minutes} min"),
        (hours @ 1..48, 0) => format!("{hours} h"),
        (hours @ 1..48, minutes) => format!("{hours} h {minutes} min"),
        (hours, _) if hours % 24 == 0 => counted(hours / 24, "day", "days"),
        (hours, _) => format!("{} {} h", counted(hours / 24, "day", "days"), hours % 24),
    }
}

/// What an access overrode, for a reviewer.
pub fn overrides(event: &Logged) -> Vec<&'static str> {
    let names = [
        (Reason::OverrodeDenial, "a denial"),
        (Reason::OverrodeWithholding, "a withholding"),
        (Reason::OverrodeRequest, "a waiting request"),
    ];
    names.into_iter().filter(|(code, _)| event.reasons.contains(code)).map(|(_, n)| n).collect()
}

impl Words {
    /// A time, with its day unless that is today.
    pub fn clock(&self, moment: Moment) -> String {
        if self.date_of(moment) == self.today() { self.time(moment) } else { self.dated(moment) }
    }

    fn dated(&self, moment: Moment) -> String {
        let (day, time) = (self.date_of(moment), self.time(moment));
        fill!(self, "date-time-on-day", time, day = day.day(), month = day.month())
    }

    /// A time after `start`, with its day unless that is the same.
    pub fn later(&self, start: Moment, moment: Moment) -> String {
        let same_day = self.date_of(moment) == self.date_of(start);
        if same_day { self.time(moment) } else { self.dated(moment) }
    }

    pub fn episode_state(&self, episode: &Episode) -> Tag {
        let (id, tone) = match (episode.is_open(self.now), episode.treating) {
            (true, None) => ("episode-called-in", Tone::Warn),
            (true, Some(_)) => ("episode-treating", Tone::Good),
            (false, Some(_)) if self.now <= episode.notes_until => {
                ("episode-finishing-notes", Tone::Info)
            }
            (false, _) => ("episode-finished", Tone::Plain),
        };
        Tag::new(self.say(id), tone)
    }

    /// How the team came in.
    pub fn origin(&self, episode: &Episode) -> String {
        let (name, reason) = (&episode.opened_by, &episode.reason);
        match episode.origin {
            Origin::Started if reason.is_empty() => fill!(self, "episode-started-by", name),
            Origin::Started => fill!(self, "episode-started-because", name, reason),
            Origin::Handover => fill!(self, "episode-to-take-over", name),
            Origin::Consultation => fill!(self, "episode-to-advise", name),
        }
    }

    /// From the first invitation to now, or to the end of the last episode.
    pub fn chart(&self, session: &[Episode]) -> Chart {
        let start = session.iter().map(|episode| episode.invited).min().unwrap_or(self.now);
        let last = session.iter().flat_map(phases).map(|(_, _, to)| to).max();
        let end = last.unwrap_or(self.now).min(self.now);
        let length = end.since(start).max(SignedDuration::from_secs(1));
        let percent = |at: Moment| 100.0 * at.min(end).since(start).div_duration_f64(length);
        let lane = |episode: &Episode| Lane {
            team: episode.team.name.clone(),
            state: self.episode_state(episode),
            bars: phases(episode)
                .filter(|&(_, from, _)| from <= end)
                .map(|(phase, from, to)| Bar { phase, from: percent(from), to: percent(to) })
                .collect(),
            in_words: self.lane_in_words(episode, start),
        };
        Chart {
            lanes: session.iter().map(lane).collect(),
            from: self.clock(start),
            to: if end == self.now {
                self.say("date-now").to_owned()
            } else {
                self.later(start, end)
            },
        }
    }

    fn lane_in_words(&self, episode: &Episode, start: Moment) -> String {
        let at =
            |id: &'static str, moment: Moment| fill!(self, id, time = self.later(start, moment));
        let mut sentences = Vec::new();
        if episode.origin == Origin::Started {
            sentences.push(at("episode-started-at", episode.invited));
        } else {
            sentences.push(at("episode-called-at", episode.invited));
            sentences.extend(episode.treating.map(|since| at("episode-treating-at", since)));
        }
        let ending = match episode.ending {
            Ending::TimeOut if episode.is_open(self.now) => "episode-ends-by",
            Ending::TimeOut => "episode-ran-out-at",
            Ending::Left => "episode-left-at",
            Ending::HandedOver => "episode-handed-over-at",
            Ending::Discharged => "episode-ended-at",
            Ending::Merged => "episode-merged-at",
        };
        sentences.push(at(ending, episode.revoked));
        let notes =
            phases(episode).find(|&(phase, from, _)| phase == Phase::Notes && from < self.now);
        sentences.extend(notes.map(|(_, _, until)| at("episode-notes-until", until)));
        sentences.join(" ")
    }
}

/// Each phase that the episode has, with its start and end.
fn phases(episode: &Episode) -> impl Iterator<Item = (Phase, Moment, Moment)> + use<> {
    let Episode { invited, treating, revoked, notes_until, .. } = *episode;
    let invitation = (Phase::Invited, invited, treating.unwrap_or(revoked));
    let treatment = treating
        .map(|since| [(Phase::Treating, since, revoked), (Phase::Notes, revoked, notes_until)]);
    [invitation].into_iter().chain(treatment.into_iter().flatten()).filter(|(_, a, b)| a < b)
}
