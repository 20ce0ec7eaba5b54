//! A file's acute teams and shifts, and the steps that run an emergency session.

use anyhow::{Context, Result};

use super::{
    actions::Step,
    cast::{Cast, Side},
    fields::Offset,
    file::{self, File},
};
use crate::{
    access::{Caller, Hospital},
    domain::{AcuteTeamId, Moment},
    emergency::{
        sessions::{self, Acting},
        shifts::{self, NewShift},
        teams::{self, Naming},
    },
};

impl Cast {
    pub(super) async fn add_acute_care(&mut self, hospital: &Hospital, file: &File) -> Result<()> {
        for (name, member) in file.staff.iter().filter(|(_, member)| !member.shifts.is_empty()) {
            let added = self.add_shifts(hospital, name, file.start, &member.shifts).await;
            added.with_context(|| format!("staff `{name}`"))?;
        }
        for (name, team) in &file.acute_teams {
            let added = self.add_team(hospital, name, team).await;
            added.with_context(|| format!("acute team `{name}`"))?;
        }
        Ok(())
    }

    async fn add_shifts(
        &self,
        hospital: &Hospital,
        name: &str,
        start: Moment,
        spans: &[(Offset, Offset)],
    ) -> Result<()> {
        let who = self.staff(name)?;
        let shift = |&(Offset(from), Offset(to)): &(Offset, Offset)| NewShift {
            who,
            starts: start.plus(from),
            ends: start.plus(to),
        };
        let new: Vec<NewShift> = spans.iter().map(shift).collect();
        shifts::add(hospital, &Caller::Operator, &new).await?;
        Ok(())
    }

    async fn add_team(
        &mut self,
        hospital: &Hospital,
        name: &str,
        team: &file::AcuteTeam,
    ) -> Result<()> {
        let naming = Naming { name: name.to_owned(), ..Naming::default() };
        let id = teams::create(hospital, &Caller::Operator, team.team_type, &naming).await?;
        for member in &team.members {
            teams::add_member(hospital, &Caller::Operator, id, self.staff(member)?).await?;
        }
        self.acute_teams.set(name, id);
        Ok(())
    }

    fn acute_team(&self, name: &str) -> Result<AcuteTeamId> {
        self.acute_teams.get(name).with_context(|| format!("no acute team is named `{name}`"))
    }
}

impl Step<'_> {
    pub(super) fn in_session(&mut self) -> Result<(Caller, Acting)> {
        let (by, patient) = self.on_patient(Side::Staff)?;
        Ok((by, Acting::Team(patient, self.named("team", Cast::acute_team)?)))
    }

    pub(super) async fn start_emergency(&mut self) -> Result<()> {
        let (by, patient) = self.on_patient(Side::Staff)?;
        let team = self.named("team", Cast::acute_team)?;
        sessions::start(self.hospital, &by, patient, team, "Started in a scenario").await?;
        Ok(())
    }

    pub(super) async fn invite(&mut self) -> Result<()> {
        let (by, acting) = self.in_session()?;
        let invited = self.named("invited", Cast::acute_team)?;
        let handover = self.fields.flag("handover")?.unwrap_or(true);
        sessions::invite(self.hospital, &by, acting, invited, handover).await?;
        Ok(())
    }
}
