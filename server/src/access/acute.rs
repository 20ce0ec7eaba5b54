//! Loading the facts of acute care, and keeping what a review needs of each use of a window.

use sqlx::FromRow;

use super::{Error, Gate, Result, Work};
use crate::{
    db::{Conn, Sql, text_columns},
    decision::{
        Asker, Decision, Reason,
        emergency::{Act, Acute, Duty},
        window::Citation,
    },
    domain::*,
};

text_columns!(AcuteTeamId, ShiftId, EmergencyId, EpisodeId, ExtensionId, EmergencyReviewId);
text_columns!(TeamType, Origin, Ending);

/// One query for most staff, and a second for those in an acute team.
pub(super) async fn load(
    conn: &mut Conn,
    asker: &Asker,
    patient: PatientId,
    now: Moment,
) -> sqlx::Result<Option<Acute>> {
    let Ok(staff) = asker.staff() else { return Ok(None) };
    let duty = duty(conn, staff.id, now).await?;
    let episodes =
        if duty.teams.is_empty() { Vec::new() } else { episodes_of(conn, patient).await? };
    Ok(Some(Acute { duty, episodes }))
}

/// The person's shift beside one of their teams. Either may be missing.
#[derive(FromRow)]
struct DutyRow {
    shift_id: Option<ShiftId>,
    starts_at: Option<Moment>,
    ends_at: Option<Moment>,
    rostered_end: Option<Moment>,
    team_id: Option<AcuteTeamId>,
    team_name: Option<String>,
    team_type: Option<TeamType>,
    organisation: Option<String>,
}

impl DutyRow {
    fn shift(&self) -> Option<Shift> {
        Some(Shift {
            id: self.shift_id?,
            starts: self.starts_at?,
            ends: self.ends_at?,
            rostered_end: self.rostered_end?,
        })
    }

    fn team(self) -> Option<AcuteTeam> {
        Some(AcuteTeam {
            id: self.team_id?,
            name: self.team_name?,
            team_type: self.team_type?,
            organisation: self.organisation.unwrap_or_default(),
        })
    }
}

pub async fn duty(conn: &mut Conn, staff: StaffId, now: Moment) -> sqlx::Result<Duty> {
    let rows: Vec<DutyRow> = sqlx::query_as(
        "SELECT h.id AS shift_id, h.starts_at, h.ends_at, h.rostered_end,
                t.id AS team_id, t.name AS team_name, t.team_type, o.name AS organisation
         FROM staff s
         LEFT JOIN shifts h ON h.id = (SELECT id FROM shifts
             WHERE staff_id = $1 AND starts_at <= $2 AND withdrawn_at IS NULL
             ORDER BY ends_at DESC LIMIT 1)
         LEFT JOIN acute_members m ON m.staff_id = s.id
         LEFT JOIN acute_teams t ON t.id = m.team_id
         LEFT JOIN organisations o ON o.id = t.organisation_id
         WHERE s.id = $1 ORDER BY t.search, t.id",
    )
    .bind(staff)
    .bind(now)
    .fetch_all(conn)
    .await?;
    let shift = rows.first().and_then(DutyRow::shift);
    Ok(Duty { staff, shift, teams: rows.into_iter().filter_map(DutyRow::team).collect() })
}

#[derive(FromRow)]
pub(crate) struct TeamRow {
    team_id: AcuteTeamId,
    team_name: String,
    team_type: TeamType,
    organisation: Option<String>,
}

impl From<TeamRow> for AcuteTeam {
    fn from(row: TeamRow) -> Self {
        let organisation = row.organisation.unwrap_or_default();
        Self { id: row.team_id, name: row.team_name, team_type: row.team_type, organisation }
    }
}

#[derive(FromRow)]
struct EpisodeRow {
    id: EpisodeId,
    emergency_id: EmergencyId,
    patient_id: PatientId,
    starter_id: StaffId,
    #[sqlx(flatten)]
    team: TeamRow,
    origin: Origin,
    came_from: Option<EpisodeId>,
    opened_by: String,
    reason: String,
    invited_at: Moment,
    treating_at: Option<Moment>,
    revoked_at: Moment,
    notes_until: Moment,
    ending: Ending,
}

impl From<EpisodeRow> for Episode {
    fn from(row: EpisodeRow) -> Self {
        Self {
            id: row.id,
            emergency: row.emergency_id,
            patient: row.patient_id,
            starter: row.starter_id,
            team: row.team.into(),
            origin: row.origin,
            came_from: row.came_from,
            opened_by: row.opened_by,
            reason: row.reason,
            invited: row.invited_at,
            treating: row.treating_at,
            revoked: row.revoked_at,
            notes_until: row.notes_until,
            ending: row.ending,
        }
    }
}

/// Oldest first. `narrow` adds conditions on `episodes e` and `emergencies g`.
pub(crate) async fn episodes(
    conn: &mut Conn,
    narrow: impl FnOnce(Sql) -> Sql,
) -> sqlx::Result<Vec<Episode>> {
    let query = narrow(Sql::new(
        "SELECT e.id, e.emergency_id, g.patient_id, g.starter_id, e.team_id, t.name AS team_name,
                t.team_type, o.name AS organisation, e.origin, e.came_from, p.name AS opened_by,
                e.reason, e.invited_at, e.treating_at, e.revoked_at, e.notes_until, e.ending
         FROM episodes e
         JOIN emergencies g ON g.id = e.emergency_id
         JOIN acute_teams t ON t.id = e.team_id
         JOIN people p ON p.id = e.opened_by
         LEFT JOIN organisations o ON o.id = t.organisation_id
         WHERE",
    ));
    let rows: Vec<EpisodeRow> = query.push("ORDER BY e.invited_at, e.id").all(conn).await?;
    Ok(rows.into_iter().map(Episode::from).collect())
}

pub(crate) async fn episodes_of(conn: &mut Conn, patient: PatientId) -> sqlx::Result<Vec<Episode>> {
    episodes(conn, |sql| sql.push("g.patient_id =").bind(patient)).await
}

impl Gate {
    /// As [`Gate::pass`], for rules that refuse with several reasons. `permit` says what to log.
    pub async fn admit<T>(
        self,
        verdict: Result<T, Decision>,
        permit: impl FnOnce(&T) -> Decision,
    ) -> Result<(Work, T)> {
        let work = self.enforce(&verdict.as_ref().map_or_else(Clone::clone, permit)).await?;
        Ok((work, verdict.map_err(Error::Refused)?))
    }

    /// With the reasons that a stranger's entry would get, so that they do not tell the two apart.
    pub(super) async fn refuse_unknown_entry(mut self) -> Result<Error> {
        let (mut refusal, now) = (Decision::deny(Reason::NoGround), self.env().now);
        if let Ok(staff) = self.asker().staff().map(|staff| staff.id) {
            let acute = Acute { duty: duty(self.db(), staff, now).await?, episodes: Vec::new() };
            let closed = acute.through(Act::Read, None, now).err();
            refusal.reasons.extend(closed.iter().flat_map(|closed| closed.reasons.iter().copied()));
        }
        Ok(self.enforce(&refusal).await.err().unwrap_or(Error::Refused(refusal)))
    }
}

/// Notes that the asker took part in the episodes that `decision` cites, and what they overrode.
pub(super) async fn keep_for_review(work: &mut Work, decision: &Decision) -> Result<()> {
    let staff = work.person();
    let cited: Vec<Citation> = decision.rules.iter().filter_map(|r| Citation::parse(r)).collect();
    for &citation in &cited {
        let Citation::Episode(episode) = citation else { continue };
        for &citation in &cited {
            let insert = match citation {
                Citation::Episode(_) => sqlx::query(
                    "INSERT INTO episode_staff (episode_id, staff_id) VALUES ($1, $2)
                     ON CONFLICT DO NOTHING",
                ),
                Citation::OverriddenRule(rule) => sqlx::query(
                    "INSERT INTO overrides (choice_id, episode_id, staff_id, terms)
                     SELECT id, $2, $3, terms FROM rules WHERE id = $1 ON CONFLICT DO NOTHING",
                )
                .bind(rule),
                Citation::OverriddenRequest(request) => sqlx::query(
                    "INSERT INTO overrides (choice_id, episode_id, staff_id) VALUES ($1, $2, $3)
                     ON CONFLICT DO NOTHING",
                )
                .bind(request),
            };
            insert.bind(episode).bind(staff).execute(work.db()).await?;
        }
    }
    Ok(())
}
