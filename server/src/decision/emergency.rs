//! Emergency sessions: the rules R1 to R9, and which of them each action needs.

use super::{Decision, Environment, Facts, Reason, require};
use crate::domain::{AcuteTeam, AcuteTeamId, Episode, Moment, Set, Shift, StaffId, TeamType};

/// Where one member of staff stands in acute care.
#[derive(Debug, Clone)]
pub struct Duty {
    pub staff: StaffId,
    /// Of the shifts that have begun, the one that ends last.
    pub shift: Option<Shift>,
    pub teams: Vec<AcuteTeam>,
}

/// One member of staff before one patient's emergencies.
#[derive(Debug, Clone)]
pub struct Acute {
    pub duty: Duty,
    /// Of every team, open or past, oldest first. Not loaded for someone who is in no team.
    pub episodes: Vec<Episode>,
}

#[derive(Debug, Clone, Copy)]
enum Rule {
    R1,
    R2,
    R3,
    R4,
    R5,
    R6,
    R7,
    R8,
    R9,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Act {
    Read,
    Write,
    Start,
    Invite,
    BeginTreatment,
    Leave,
    End,
    /// Seeing who the patient is and how the session goes, for as long as notes can be written.
    Follow,
}

impl Act {
    fn needs(self) -> &'static [Rule] {
        use Rule::*;
        match self {
            Self::Read | Self::Invite | Self::BeginTreatment | Self::Leave => &[R1, R2, R3, R4, R5],
            Self::Write => &[R1, R2, R3, R6, R7],
            Self::Start => &[R1, R2, R8],
            Self::End => &[R1, R2, R3, R4, R5, R6, R9],
            Self::Follow => &[R1, R2, R3, R4, R7],
        }
    }
}

/// The one team and episode for which all of an action's rules must hold.
struct Attempt<'a> {
    duty: &'a Duty,
    now: Moment,
    /// `None` where the person is not a member.
    team: Option<&'a AcuteTeam>,
    episode: Option<&'a Episode>,
}

impl Attempt<'_> {
    /// Whether the rule holds, and the reason if it does not. A rule about a team or an episode
    /// that is missing does not hold, and gives the reason of R2 or R3.
    fn test(&self, rule: Rule) -> Result<(), Reason> {
        use {Reason::*, Rule::*, TeamType::*};
        let now = self.now;
        let team = self.team.ok_or(NotInAcuteTeam);
        let episode = team.and(self.episode.ok_or(NotInSession));
        match rule {
            R1 => require(self.duty.is_on_shift(now), OffShift),
            R2 => team.map(drop),
            R3 => episode.map(drop),
            R4 => require(now >= episode?.invited, NotInSession),
            R5 => require(now <= episode?.revoked, WindowClosed),
            R6 => require(episode?.treating.is_some_and(|since| now >= since), NotTreating),
            R7 => require(now <= episode?.notes_until, WindowClosed),
            R8 => require(matches!(team?.team_type, CallCentre | Hospital), TeamCannotStart),
            R9 => require(
                team?.team_type == Hospital && episode?.starter != self.duty.staff,
                CannotEnd,
            ),
        }
    }

    /// A refusal carries the reason of every rule that does not hold.
    fn allows(&self, act: Act) -> Result<(), Decision> {
        let failed: Set<Reason> = act.needs().iter().filter_map(|&r| self.test(r).err()).collect();
        if failed.is_empty() { Ok(()) } else { Err(Decision::deny_for(failed)) }
    }
}

impl Duty {
    pub fn is_on_shift(&self, now: Moment) -> bool {
        self.shift.is_some_and(|shift| shift.starts <= now && now <= shift.ends)
    }

    fn team(&self, id: AcuteTeamId) -> Option<&AcuteTeam> {
        self.teams.iter().find(|team| team.id == id)
    }

    /// Whether the rules allow `act` through this one episode.
    pub fn may(&self, act: Act, episode: &Episode, now: Moment) -> Result<(), Decision> {
        require(episode.patient.person() != self.staff.person(), Reason::NoGround)?;
        let team = self.team(episode.team.id);
        Attempt { duty: self, now, team, episode: Some(episode) }.allows(act)?;
        let repeats = act == Act::BeginTreatment && episode.treating.is_some();
        Ok(require(!repeats, Reason::AlreadyTreating)?)
    }

    /// The team, if it may start a session for some patient.
    pub fn may_start(&self, team: AcuteTeamId, now: Moment) -> Result<&AcuteTeam, Decision> {
        let team = self.team(team);
        Attempt { duty: self, now, team, episode: None }.allows(Act::Start)?;
        Ok(team.ok_or(Reason::NotInAcuteTeam)?)
    }

    /// The shift that ends, or has ended, during this open episode of one of the person's teams,
    /// if it can still be made to reach past now.
    pub fn may_extend(&self, episode: &Episode, env: &Environment) -> Result<Shift, Decision> {
        require(episode.patient.person() != self.staff.person(), Reason::NoGround)?;
        self.team(episode.team.id).ok_or(Reason::NotInAcuteTeam)?;
        require(episode.is_open(env.now), Reason::WindowClosed)?;
        let extendable = self.shift.filter(|shift| {
            (episode.invited..episode.revoked).contains(&shift.ends)
                && shift.ends.max(env.now) < env.settings.emergency.latest_end(shift)
        });
        Ok(extendable.ok_or(Reason::CannotExtend)?)
    }
}

impl Acute {
    /// The newest episode through which the rules allow `act`, in the team `only` or in any.
    pub fn through(
        &self,
        act: Act,
        only: Option<AcuteTeamId>,
        now: Moment,
    ) -> Result<&Episode, Decision> {
        let duty = &self.duty;
        let counts = |team: AcuteTeamId| only.is_none_or(|only| only == team);
        let theirs = |episode: &&Episode| duty.team(episode.team.id).is_some_and(|t| counts(t.id));
        let mut reasons = Set::default();
        for episode in self.episodes.iter().rev().filter(theirs) {
            match duty.may(act, episode, now) {
                Ok(()) => return Ok(episode),
                Err(refusal) => reasons.extend(refusal.reasons.iter().copied()),
            }
        }
        if reasons.is_empty() {
            let team = duty.teams.iter().find(|team| counts(team.id));
            Attempt { duty, now, team, episode: None }.allows(act)?;
        }
        Err(Decision::deny_for(reasons))
    }

    pub fn open_episodes(&self, now: Moment) -> impl Iterator<Item = &Episode> {
        self.episodes.iter().filter(move |episode| episode.is_open(now))
    }

    fn has_room_for(&self, team: AcuteTeamId, now: Moment) -> Result<(), Reason> {
        require(self.open_episodes(now).all(|open| open.team.id != team), Reason::AlreadyInSession)
    }
}

impl<'a> Facts<'a> {
    /// The asker's standing, which nobody has on their own record.
    pub fn acute(&self) -> Result<&'a Acute, Reason> {
        let staff = self.staff()?;
        let own = self.circle.acute.as_ref().filter(|acute| acute.duty.staff == staff.id);
        own.ok_or(Reason::NotInAcuteTeam)
    }
}

pub fn start(facts: Facts<'_>, team: AcuteTeamId) -> Result<&AcuteTeam, Decision> {
    let (acute, now) = (facts.acute()?, facts.env.now);
    let team = acute.duty.may_start(team, now)?;
    acute.has_room_for(team.id, now)?;
    Ok(team)
}

/// `invited` is `None` where there is no such team.
pub fn invite<'a>(
    facts: Facts<'a>,
    team: AcuteTeamId,
    invited: Option<&'a AcuteTeam>,
) -> Result<(&'a Episode, &'a AcuteTeam), Decision> {
    let from = act(facts, Act::Invite, team)?;
    let invited = invited.ok_or(Reason::NoGround)?;
    facts.acute()?.has_room_for(invited.id, facts.env.now)?;
    Ok((from, invited))
}

/// The episode through which `team` may do `act`.
pub fn act(facts: Facts<'_>, act: Act, team: AcuteTeamId) -> Result<&Episode, Decision> {
    facts.acute()?.through(act, Some(team), facts.env.now)
}
