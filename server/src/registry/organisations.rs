//! The hospitals, practices and services that staff work for.

use crate::{
    access::{Caller, Gate, Hospital, Result, Work},
    audit::Action,
    db::Sql,
    decision::office,
    domain::{Organisation, OrganisationId, fold},
};

/// The organisation of this name, accents and case aside. It is added if it is new.
pub(crate) async fn ensure(work: &mut Work, name: &str) -> Result<OrganisationId> {
    let known =
        sqlx::query_scalar("SELECT id FROM organisations WHERE search = $1").bind(fold(name));
    if let Some(id) = known.fetch_optional(work.db()).await? {
        return Ok(id);
    }
    let id = OrganisationId::random();
    let insert = sqlx::query("INSERT INTO organisations (id, name, search) VALUES ($1, $2, $3)");
    insert.bind(id).bind(name).bind(fold(name)).execute(work.db()).await?;
    Ok(id)
}

pub async fn find(
    hospital: &Hospital,
    caller: &Caller,
    query: &str,
    most: usize,
) -> Result<Vec<Organisation>> {
    let gate = Gate::open(hospital, caller, Action::ViewStaff).await?;
    let verdict = office::look_up_staff(gate.asker());
    let mut work = gate.check(verdict).await?;
    let found =
        Sql::new("SELECT id, name FROM organisations WHERE TRUE").and_named("search", query);
    let found: Vec<(OrganisationId, String)> =
        found.push("ORDER BY search").limit(most).all(work.db()).await?;
    work.commit().await?;
    Ok(found.into_iter().map(|(id, name)| Organisation { id, name }).collect())
}
