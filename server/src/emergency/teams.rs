//! Acute teams and their members, which administrators manage.

use sqlx::FromRow;

use crate::{
    access::{
        Caller, Error, Gate, Hospital, Result, Work,
        acute::TeamRow,
        directory::{self, StaffRow},
    },
    audit::{Action, Event},
    db::{Conn, Sql},
    decision::{Reason, office, require},
    domain::*,
    registry::organisations,
};

#[derive(Debug, Clone, Default)]
pub struct Naming {
    pub name: String,
    /// By name; empty for none.
    pub organisation: String,
}

#[derive(Debug, Clone, FromRow)]
pub struct Listed {
    #[sqlx(flatten, try_from = "TeamRow")]
    pub team: AcuteTeam,
    pub members: i64,
    pub on_shift: i64,
}

/// Completes a condition on `acute_members m`: the member is on shift at `now`.
fn working_at(sql: Sql, now: Moment) -> Sql {
    sql.push(
        "EXISTS (SELECT 1 FROM shifts WHERE staff_id = m.staff_id AND withdrawn_at IS NULL AND",
    )
    .bind(now)
    .push("BETWEEN starts_at AND ends_at)")
}

pub(super) async fn find(conn: &mut Conn, id: AcuteTeamId) -> sqlx::Result<Option<AcuteTeam>> {
    let query = sqlx::query_as::<_, TeamRow>(
        "SELECT t.id AS team_id, t.name AS team_name, t.team_type, o.name AS organisation
         FROM acute_teams t LEFT JOIN organisations o ON o.id = t.organisation_id WHERE t.id = $1",
    );
    Ok(query.bind(id).fetch_optional(conn).await?.map(AcuteTeam::from))
}

/// The teams whose name or organisation matches, by name.
pub(super) async fn listed(conn: &mut Conn, query: &str, now: Moment) -> sqlx::Result<Vec<Listed>> {
    let select = Sql::new(
        "SELECT t.id AS team_id, t.name AS team_name, t.team_type, o.name AS organisation,
                (SELECT COUNT(*) FROM acute_members WHERE team_id = t.id) AS members,
                (SELECT COUNT(*) FROM acute_members m WHERE m.team_id = t.id AND",
    );
    working_at(select, now)
        .push(") AS on_shift FROM acute_teams t")
        .push("LEFT JOIN organisations o ON o.id = t.organisation_id WHERE TRUE")
        .and_named("(t.search || ' ' || COALESCE(o.search, ''))", query)
        .push("ORDER BY t.search, t.id")
        .all(conn)
        .await
}

pub(super) async fn on_shift(
    conn: &mut Conn,
    team: AcuteTeamId,
    now: Moment,
) -> sqlx::Result<Vec<StaffId>> {
    let members = Sql::new("SELECT m.staff_id FROM acute_members m WHERE m.team_id =").bind(team);
    let rows: Vec<(StaffId,)> = working_at(members.push("AND"), now).all(conn).await?;
    Ok(rows.into_iter().map(|(staff,)| staff).collect())
}

pub async fn search(
    hospital: &Hospital,
    caller: &Caller,
    query: &str,
    page: usize,
) -> Result<Paged<Listed>> {
    let work =
        Gate::open(hospital, caller, Action::ViewAcuteTeams).await?.admit_administrator().await?;
    let now = work.now();
    let found = listed(&mut *work.then_read().await?, query, now).await?;
    Ok(Paged::cut(found, page))
}

#[derive(Debug, Clone)]
pub struct Roster {
    pub team: AcuteTeam,
    /// With whether each is on shift now.
    pub members: Vec<(Staff, bool)>,
}

pub async fn roster(hospital: &Hospital, caller: &Caller, id: AcuteTeamId) -> Result<Roster> {
    let gate = Gate::open(hospital, caller, Action::ViewAcuteTeams).await?;
    let (mut work, team) = administer(gate, id, None).await?;
    let members = directory::select_staff()
        .push("AND s.id IN (SELECT staff_id FROM acute_members WHERE team_id =")
        .bind(id)
        .push(") ORDER BY p.search, p.id");
    let members: Vec<StaffRow> = members.all(work.db()).await?;
    let now = work.now();
    let working = on_shift(work.db(), id, now).await?;
    work.commit().await?;
    let members = members.into_iter().map(Staff::from).map(|staff| {
        let on_shift = working.contains(&staff.id);
        (staff, on_shift)
    });
    Ok(Roster { team, members: members.collect() })
}

/// Lets an administrator at a team, unless they would be naming themself.
async fn administer(
    mut gate: Gate,
    team: AcuteTeamId,
    named: Option<StaffId>,
) -> Result<(Work, AcuteTeam)> {
    let found = find(gate.db(), team).await?.ok_or(Reason::NoGround);
    let verdict = office::not_on_self(gate.asker(), named.map(StaffId::person));
    gate.admit_administrator_to(verdict.and(found)).await
}

fn event(action: Action, team: AcuteTeamId) -> Event {
    Event::new(action).detail(format!("team {team}"))
}

/// A team's type never changes, because its past episodes were decided by it.
pub async fn create(
    hospital: &Hospital,
    caller: &Caller,
    team_type: TeamType,
    naming: &Naming,
) -> Result<AcuteTeamId> {
    let id = AcuteTeamId::random();
    let gate = Gate::alone(hospital, caller, event(Action::AddAcuteTeam, id)).await?;
    let mut work = gate.admit_administrator().await?;
    let insert = sqlx::query(
        "INSERT INTO acute_teams (id, team_type, name, search) VALUES ($1, $2, '', '')",
    );
    insert.bind(id).bind(team_type).execute(work.db()).await?;
    store(&mut work, id, naming).await?;
    work.commit().await?;
    Ok(id)
}

pub async fn rename(
    hospital: &Hospital,
    caller: &Caller,
    id: AcuteTeamId,
    naming: &Naming,
) -> Result<()> {
    let gate = Gate::alone(hospital, caller, event(Action::ChangeAcuteTeam, id)).await?;
    let (mut work, _) = administer(gate, id, None).await?;
    store(&mut work, id, naming).await?;
    work.commit().await
}

async fn store(work: &mut Work, id: AcuteTeamId, naming: &Naming) -> Result<()> {
    let mut problems = Problems::default();
    let name = problems.line("name", "the team's name", &naming.name, limit::NAME);
    let organisation = &naming.organisation;
    let organisation =
        problems.optional_line("organisation", "the organisation", organisation, limit::NAME);
    problems.into_result()?;
    let organisation = match organisation.as_str() {
        "" => None,
        name => Some(organisations::ensure(work, name).await?),
    };
    // Two teams that read the same in a list would get each other's patients.
    let twin = sqlx::query(
        "SELECT id FROM acute_teams
         WHERE id <> $1 AND name = $2 AND COALESCE(organisation_id, '') = COALESCE($3, '')",
    );
    if twin.bind(id).bind(&name).bind(organisation).fetch_optional(work.db()).await?.is_some() {
        return Err(Error::invalid("name", "This organisation has a team of that name already"));
    }
    sqlx::query(
        "UPDATE acute_teams SET name = $2, search = $3, organisation_id = $4 WHERE id = $1",
    )
    .bind(id)
    .bind(&name)
    .bind(fold(&name))
    .bind(organisation)
    .execute(work.db())
    .await?;
    Ok(())
}

/// They have the team's open episodes at once. Adding a member again changes nothing.
pub async fn add_member(
    hospital: &Hospital,
    caller: &Caller,
    team: AcuteTeamId,
    who: StaffId,
) -> Result<()> {
    let event = event(Action::AddAcuteMember, team).about(who.person());
    let mut gate = Gate::alone(hospital, caller, event).await?;
    let active = directory::staff(gate.db(), who).await?.is_some_and(|staff| staff.active);
    if let Err(reason) = office::administer(gate.asker()).and(require(active, Reason::Unavailable))
    {
        return Err(gate.refuse(reason).await);
    }
    let (mut work, _) = administer(gate, team, Some(who)).await?;
    let insert = sqlx::query(
        "INSERT INTO acute_members (staff_id, team_id) VALUES ($1, $2) ON CONFLICT DO NOTHING",
    );
    insert.bind(who).bind(team).execute(work.db()).await?;
    work.commit().await
}

pub async fn remove_member(
    hospital: &Hospital,
    caller: &Caller,
    team: AcuteTeamId,
    who: StaffId,
) -> Result<()> {
    let event = event(Action::RemoveAcuteMember, team).about(who.person());
    let gate = Gate::alone(hospital, caller, event).await?;
    let (mut work, _) = administer(gate, team, Some(who)).await?;
    let delete = sqlx::query("DELETE FROM acute_members WHERE staff_id = $1 AND team_id = $2");
    delete.bind(who).bind(team).execute(work.db()).await?;
    work.commit().await
}

/// Takes a leaver out of every team.
pub(crate) async fn expel(work: &mut Work, who: StaffId) -> Result<()> {
    let delete = sqlx::query("DELETE FROM acute_members WHERE staff_id = $1");
    delete.bind(who).execute(work.db()).await?;
    Ok(())
}
