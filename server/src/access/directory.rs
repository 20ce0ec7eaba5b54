//! Loading staff, as decisions and pages need them.

use std::str::FromStr;

use serde::Deserialize;
use sqlx::{
    Any, Decode, FromRow, Type,
    any::{AnyTypeInfo, AnyValueRef},
    error::BoxDynError,
};

use crate::{
    db::{Conn, Flag, Sql, packed::maybe_parsed},
    domain::{Email, Organisation, OrganisationId, Review, Role, Set, Staff, StaffId},
};

struct Reviews(Vec<Review>);

impl FromStr for Reviews {
    type Err = BoxDynError;

    fn from_str(text: &str) -> Result<Self, BoxDynError> {
        let mut reviews = text.split(' ').map(str::parse).collect::<Result<Vec<Review>, _>>()?;
        // A sum of floats depends on their order, which the database does not fix.
        reviews.sort_by_key(|review| (review.at, review.finding));
        Ok(Self(reviews))
    }
}

impl Type<Any> for Reviews {
    fn type_info() -> AnyTypeInfo {
        <String as Type<Any>>::type_info()
    }
}

impl Decode<'_, Any> for Reviews {
    fn decode(value: AnyValueRef<'_>) -> Result<Self, BoxDynError> {
        <&str as Decode<Any>>::decode(value)?.parse()
    }
}

/// A [`StaffRow`], from the row `r` of [`SELECT_STAFF`].
pub(super) const COLUMNS_OF_R: &str = "r.id, r.name, r.email, r.job_title, r.organisation_id,
    r.organisation, r.department, r.supervisor_id, r.roles, r.active, r.reviews";

#[derive(FromRow, Deserialize)]
pub(crate) struct StaffRow {
    id: StaffId,
    name: String,
    #[serde(deserialize_with = "maybe_parsed")]
    email: Option<Email>,
    job_title: String,
    organisation_id: Option<OrganisationId>,
    organisation: Option<String>,
    department: String,
    supervisor_id: Option<StaffId>,
    #[serde(deserialize_with = "maybe_parsed")]
    roles: Option<Set<Role>>,
    active: Flag,
    #[serde(deserialize_with = "maybe_parsed")]
    reviews: Option<Reviews>,
}

impl From<StaffRow> for Staff {
    fn from(row: StaffRow) -> Self {
        let organisation = row.organisation_id.zip(row.organisation);
        Self {
            id: row.id,
            name: row.name,
            email: row.email,
            job_title: row.job_title,
            organisation: organisation.map(|(id, name)| Organisation { id, name }),
            department: row.department,
            supervisor: row.supervisor_id,
            roles: row.roles.unwrap_or_default(),
            active: row.active.0,
            reviews: row.reviews.map(|reviews| reviews.0).unwrap_or_default(),
        }
    }
}

pub(super) const SELECT_STAFF: &str = "
    SELECT s.id, p.name, p.email, s.job_title, s.organisation_id, o.name AS organisation,
           s.department, s.supervisor_id, s.active * p.active AS active,
           (SELECT string_agg(finding || '@' || at, ' ') FROM verdicts WHERE staff_id = s.id)
               AS reviews,
           (SELECT string_agg(role, ' ') FROM staff_roles WHERE staff_id = s.id) AS roles
    FROM staff s
    JOIN people p ON p.id = s.id
    LEFT JOIN organisations o ON o.id = s.organisation_id
    WHERE TRUE";

/// Selects [`StaffRow`]s from `staff s` and `people p`. Add conditions with `AND`.
pub(crate) fn select_staff() -> Sql {
    Sql::new(SELECT_STAFF)
}

pub async fn staff(conn: &mut Conn, id: StaffId) -> sqlx::Result<Option<Staff>> {
    Ok(several(conn, [id]).await?.pop())
}

pub async fn several(
    conn: &mut Conn,
    ids: impl IntoIterator<Item = StaffId>,
) -> sqlx::Result<Vec<Staff>> {
    let ids: Vec<StaffId> = ids.into_iter().collect();
    if ids.is_empty() {
        return Ok(Vec::new());
    }
    let query = select_staff().push("AND s.id").one_of(ids);
    Ok(query.all::<StaffRow>(conn).await?.into_iter().map(Staff::from).collect())
}

pub async fn administrators(conn: &mut Conn) -> sqlx::Result<Vec<StaffId>> {
    sqlx::query_scalar(
        "SELECT s.id FROM staff_roles r JOIN staff s ON s.id = r.staff_id
         JOIN people p ON p.id = s.id
         WHERE r.role = 'administrator' AND s.active = 1 AND p.active = 1",
    )
    .fetch_all(conn)
    .await
}
