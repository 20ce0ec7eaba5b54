//! Every policy that has been active. None is ever changed: rolling back makes a new version.

use sqlx::FromRow;

use crate::{
    access::{Caller, Error, Gate, Hospital, PolicyVersion, Result, SHIPPED_VERSION, Work},
    audit::{Action, Event},
    db::{Conn, Sql},
    decision::Policy,
    domain::{Moment, Paged, PersonId},
};

#[derive(Debug, Clone, FromRow)]
pub struct Version {
    pub version: PolicyVersion,
    pub name: String,
    pub cedar: String,
    pub activated_by: Option<String>,
    /// `None` for the shipped policy.
    pub activated_at: Option<Moment>,
}

fn select() -> Sql {
    Sql::new(
        "SELECT v.version, v.name, v.cedar, p.name AS activated_by, v.activated_at
         FROM policy_versions v LEFT JOIN people p ON p.id = v.activated_by WHERE TRUE",
    )
}

fn shipped() -> Result<Version> {
    let cedar = Policy::shipped()?.text().to_owned();
    Ok(Version {
        version: SHIPPED_VERSION,
        name: "As shipped".to_owned(),
        cedar,
        activated_by: None,
        activated_at: None,
    })
}

pub(super) async fn active(conn: &mut Conn) -> sqlx::Result<PolicyVersion> {
    sqlx::query_scalar("SELECT COALESCE(MAX(version), 0) FROM policy_versions")
        .fetch_one(conn)
        .await
}

pub(super) async fn load(conn: &mut Conn, version: PolicyVersion) -> Result<Version> {
    if version == SHIPPED_VERSION {
        return shipped();
    }
    select()
        .push("AND v.version =")
        .bind(version)
        .all(conn)
        .await?
        .pop()
        .ok_or_else(Error::not_found)
}

/// Newest first, so the first of the first page is the active one.
pub async fn list(hospital: &Hospital, caller: &Caller, page: usize) -> Result<Paged<Version>> {
    let mut work =
        Gate::open(hospital, caller, Action::ViewPolicy).await?.admit_administrator().await?;
    let mut versions: Vec<Version> =
        select().push("ORDER BY v.version DESC").all(work.db()).await?;
    work.commit().await?;
    versions.push(shipped()?);
    Ok(Paged::cut(versions, page))
}

#[derive(Debug, Clone)]
pub struct InContext {
    pub version: Version,
    pub before: Option<Version>,
    pub is_active: bool,
}

pub async fn open(
    hospital: &Hospital,
    caller: &Caller,
    number: PolicyVersion,
) -> Result<InContext> {
    let mut work =
        Gate::open(hospital, caller, Action::ViewPolicy).await?.admit_administrator().await?;
    let version = load(work.db(), number).await?;
    let before =
        if number == SHIPPED_VERSION { None } else { Some(load(work.db(), number - 1).await?) };
    let is_active = active(work.db()).await? == number;
    work.commit().await?;
    Ok(InContext { version, before, is_active })
}

/// Activates a policy with no draft and no review, as the operator does for a scenario.
pub async fn install(hospital: &Hospital, policy: &Policy, name: &str) -> Result<()> {
    let gate =
        Gate::alone(hospital, &Caller::Operator, Event::new(Action::ActivatePolicy).detail(name))
            .await?;
    let mut work = gate.admit_administrator().await?;
    append(&mut work, policy, name).await?;
    work.commit().await
}

pub(super) async fn append(work: &mut Work, policy: &Policy, name: &str) -> Result<()> {
    let version = active(work.db()).await? + 1;
    sqlx::query("INSERT INTO policy_versions (version, cedar, name, activated_by, activated_at) VALUES ($1, $2, $3, $4, $5)")
        .bind(version)
        .bind(policy.text())
        .bind(name)
        .bind(work.person().map(PersonId::as_staff))
        .bind(work.now())
        .execute(work.db())
        .await?;
    Ok(())
}
