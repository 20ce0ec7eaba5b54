//! Loading the facts of acute care, and keeping what a review needs of each use of a window.

use serde::Deserialize;
use sqlx::FromRow;

use super::{
    Error, Gate, Result, Work,
    snapshot::{self, Wanted},
};
use crate::{
    db::{
        Conn, Json, Sql,
        packed::{list, maybe_moment, moment, one, row},
        text_columns,
    },
    decision::{
        Asker, Decision,
        emergency::{Acute, Duty},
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

/// Two columns for the member of staff `r.id` at the time `$1`: of the shifts that have begun the
/// one that ends last, and their teams, each after what it is sorted by.
pub(super) fn duty_of_r() -> [String; 2] {
    let shift = one(
        &row("h.id, h.starts_at, h.ends_at, h.rostered_end"),
        "shifts h WHERE h.staff_id = r.id AND h.starts_at <= $1 AND h.withdrawn_at IS NULL
         ORDER BY h.ends_at DESC LIMIT 1",
    );
    let team = row("t.search, json_build_array(t.id, t.name, t.team_type,
        (SELECT name FROM organisations WHERE id = t.organisation_id))");
    let team = one(&team, "acute_teams t WHERE t.id = m.team_id");
    [shift, list(&team, "acute_members m WHERE m.staff_id = r.id")]
}

#[derive(Deserialize)]
pub(super) struct ShiftRow {
    id: ShiftId,
    #[serde(deserialize_with = "moment")]
    starts: Moment,
    #[serde(deserialize_with = "moment")]
    ends: Moment,
    #[serde(deserialize_with = "moment")]
    rostered_end: Moment,
}

pub(super) fn duty_from(
    staff: StaffId,
    shift: Option<ShiftRow>,
    mut teams: Vec<(String, TeamRow)>,
) -> Duty {
    teams.sort_by(|(a, this), (b, other)| (a, this.team_id).cmp(&(b, other.team_id)));
    let shift = shift.map(|ShiftRow { id, starts, ends, rostered_end }| Shift {
        id,
        starts,
        ends,
        rostered_end,
    });
    Duty { staff, shift, teams: teams.into_iter().map(|(_, team)| team.into()).collect() }
}

pub async fn duty(conn: &mut Conn, staff: StaffId, now: Moment) -> sqlx::Result<Duty> {
    let wanted = Wanted::asker(Some(Actor::staff(staff)));
    let found = snapshot::take(conn, now, &wanted).await?.staff.into_values().next();
    Ok(found.map_or(Duty { staff, shift: None, teams: Vec::new() }, |(_, duty)| duty))
}

#[derive(FromRow, Deserialize)]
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

#[derive(FromRow, Deserialize)]
pub(super) struct EpisodeRow {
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
    #[serde(deserialize_with = "moment")]
    invited_at: Moment,
    #[serde(deserialize_with = "maybe_moment")]
    treating_at: Option<Moment>,
    #[serde(deserialize_with = "moment")]
    revoked_at: Moment,
    #[serde(deserialize_with = "moment")]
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

/// Names are found by subqueries, which cost nothing for a patient who has had no emergency.
const SELECT_EPISODES: &str = "
    SELECT e.id, e.emergency_id, g.patient_id, g.starter_id, e.team_id, t.name AS team_name,
           t.team_type, (SELECT name FROM organisations WHERE id = t.organisation_id) AS organisation,
           e.origin, e.came_from, (SELECT name FROM people WHERE id = e.opened_by) AS opened_by,
           e.reason, e.invited_at, e.treating_at, e.revoked_at, e.notes_until, e.ending
    FROM episodes e
    JOIN emergencies g ON g.id = e.emergency_id
    JOIN acute_teams t ON t.id = e.team_id
    WHERE";

/// Selects the [`EpisodeRow`]s of the patient `w.id`, packed.
pub(super) fn episodes_of_w() -> String {
    let episode = row("r.id, r.emergency_id, r.patient_id, r.starter_id,
        json_build_array(r.team_id, r.team_name, r.team_type, r.organisation), r.origin, r.came_from,
        r.opened_by, r.reason, r.invited_at, r.treating_at, r.revoked_at, r.notes_until, r.ending");
    list(&episode, &format!("({SELECT_EPISODES} g.patient_id = w.id) r"))
}

/// Oldest first. `narrow` adds conditions on `episodes e` and `emergencies g`.
pub(crate) async fn episodes(
    conn: &mut Conn,
    narrow: impl FnOnce(Sql) -> Sql,
) -> sqlx::Result<Vec<Episode>> {
    let query = narrow(Sql::new(SELECT_EPISODES));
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
}

/// Notes that the asker took part in the episodes that `decision` cites, and what they overrode.
pub(super) async fn keep_for_review(
    work: &mut Work,
    decision: &Decision,
    overridden: &[Rule],
) -> Result<()> {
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
                    "INSERT INTO overrides (choice_id, terms, episode_id, staff_id)
                     VALUES ($1, COALESCE($2, (SELECT terms FROM rules WHERE id = $1)), $3, $4)
                     ON CONFLICT DO NOTHING",
                )
                .bind(rule)
                .bind(overridden.iter().find(|it| it.id == rule).map(|it| Json(&it.terms))),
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
