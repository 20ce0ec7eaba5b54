//! Who joined and left a case, and when. It never says why someone left.

use sqlx::FromRow;

use crate::{
    access::{Result, Work},
    db::{Conn, text_columns},
    domain::{CaseId, Moment, StaffId, TeamRole, coded_enum},
};

coded_enum! {
    pub enum Happening {
        Opened,
        /// The patient was asked about a member or a wider role.
        Asked,
        Joined,
        RoleChanged,
        Left,
        /// A waiting member went before ever being in force.
        NeverJoined,
        Closed,
    }
}
text_columns!(Happening);

#[derive(Debug, Clone, FromRow)]
pub struct Line {
    pub at: Moment,
    pub happening: Happening,
    pub name: Option<String>,
    pub role: Option<TeamRole>,
}

pub(super) async fn note(
    work: &mut Work,
    case: CaseId,
    happening: Happening,
    staff: Option<StaffId>,
    role: Option<TeamRole>,
) -> Result<()> {
    sqlx::query(
        "INSERT INTO case_events (case_id, position, at, happening, staff_id, role)
         VALUES ($1, (SELECT COUNT(*) FROM case_events WHERE case_id = $1), $2, $3, $4, $5)",
    )
    .bind(case)
    .bind(work.now())
    .bind(happening)
    .bind(staff)
    .bind(role)
    .execute(work.db())
    .await?;
    Ok(())
}

/// Newest first. Delegations run out by the clock alone, so their ends come from the memberships.
pub(crate) async fn read(conn: &mut Conn, case: CaseId, now: Moment) -> sqlx::Result<Vec<Line>> {
    sqlx::query_as(
        "SELECT e.at, e.position, e.happening, p.name, e.role
         FROM case_events e LEFT JOIN people p ON p.id = e.staff_id WHERE e.case_id = $1
         UNION ALL
         SELECT m.until, -1, CASE WHEN m.role IS NULL THEN 'never_joined' ELSE 'left' END, p.name, m.role
         FROM memberships m JOIN people p ON p.id = m.staff_id
         WHERE m.case_id = $1 AND m.ended_at IS NULL AND m.until <= $2
         ORDER BY 1 DESC, 2 DESC",
    )
    .bind(case)
    .bind(now)
    .fetch_all(conn)
    .await
}
