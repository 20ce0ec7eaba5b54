//! The pathways that administrators keep. Each save is a new version, and at most one version of
//! a pathway is active.

use itertools::Itertools;
use sqlx::FromRow;

use super::in_background;
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Work},
    audit::{Action, Event},
    db::{Conn, Flag, Sql},
    domain::*,
    files,
    pathways::{
        bpmn,
        coverage::{self, Coverage},
        engine::{Fault, Faults, Runnable},
        file::{self, ReadError},
        model::Pathway,
        shipped,
    },
};

/// So that a pathway fits the forms in which it is edited and assigned.
const LONGEST_YAML: usize = 100_000;
const MOST_TASKS: usize = 200;

#[derive(Debug, Clone, FromRow)]
pub struct Version {
    pub id: PathwayId,
    pub number: i64,
    pub name: String,
    pub yaml: String,
    #[sqlx(try_from = "Flag")]
    pub active: bool,
    pub saved_by: Option<String>,
    /// `None` for one that came with CareCircle.
    pub saved_at: Option<Moment>,
}

impl Version {
    pub fn pathway(&self) -> Result<Pathway> {
        file::from_yaml(&self.yaml).map_err(Error::internal)
    }
}

/// Which version of which pathway.
pub type Address = (PathwayId, i64);

fn select() -> Sql {
    Sql::new(
        "SELECT v.pathway_id AS id, v.version AS number, v.name, v.yaml, v.active, v.saved_at,
                p.name AS saved_by
         FROM pathway_versions v LEFT JOIN people p ON p.id = v.saved_by WHERE",
    )
}

/// The shipped pathways that have no rows yet. They are active, and follow each release.
async fn untouched(conn: &mut Conn) -> Result<Vec<Version>> {
    let stored =
        sqlx::query_scalar("SELECT pathway_id FROM pathway_versions WHERE saved_at IS NULL");
    let stored: Vec<PathwayId> = stored.fetch_all(conn).await?;
    let untouched = shipped::all().into_iter().filter(|shipped| !stored.contains(&shipped.id()));
    let version = |shipped: shipped::Shipped| {
        let (name, yaml) =
            (shipped.pathway().map_err(Error::internal)?.name, shipped.yaml.to_owned());
        Ok(Version {
            id: shipped.id(),
            number: 1,
            name,
            yaml,
            active: true,
            saved_by: None,
            saved_at: None,
        })
    };
    untouched.map(version).collect()
}

/// The untouched ones and those that `stored` selects, by name.
async fn with_untouched(conn: &mut Conn, stored: Sql) -> Result<Vec<Version>> {
    let mut versions = untouched(conn).await?;
    versions.extend(stored.all::<Version>(conn).await?);
    versions.sort_by_cached_key(|version| (fold(&version.name), version.id));
    Ok(versions)
}

/// Those that a lead can start.
pub(super) async fn active(conn: &mut Conn) -> Result<Vec<Version>> {
    with_untouched(conn, select().push("v.active = 1")).await
}

/// Newest first.
async fn versions(conn: &mut Conn, id: PathwayId) -> Result<Vec<Version>> {
    let mut versions = with_untouched(conn, select().push("v.pathway_id =").bind(id)).await?;
    versions.retain(|version| version.id == id);
    versions.sort_by_key(|version| -version.number);
    Ok(versions)
}

fn event(action: Action, (id, number): Address) -> Event {
    Event::new(action).detail(format!("pathway {id}, version {number}"))
}

/// Each pathway's newest version, with the number of its active one.
pub async fn list(
    hospital: &Hospital,
    caller: &Caller,
    query: &str,
    page: usize,
) -> Result<Paged<(Version, Option<i64>)>> {
    let mut work =
        Gate::open(hospital, caller, Action::ViewPathways).await?.admit_administrator().await?;
    let newest = select().push(
        "v.version = (SELECT MAX(version) FROM pathway_versions WHERE pathway_id = v.pathway_id)",
    );
    let mut newest = with_untouched(work.db(), newest).await?;
    let active = active(work.db()).await?;
    work.commit().await?;
    newest.retain(|version| matches_search(&version.name, query));
    Ok(Paged::cut(newest, page).map(|version| {
        let in_use = active.iter().find(|other| other.id == version.id).map(|other| other.number);
        (version, in_use)
    }))
}

#[derive(Debug, Clone)]
pub struct Template {
    pub version: Version,
    pub pathway: Pathway,
    /// What keeps it from being activated.
    pub faults: Vec<Fault>,
    /// Newest first.
    pub versions: Vec<Version>,
}

fn faults(pathway: &Pathway, roles: &Set<Role>) -> Vec<Fault> {
    Runnable::with_roles(pathway.clone(), roles).map_or_else(|Faults(all)| all, |_| Vec::new())
}

pub async fn open(hospital: &Hospital, caller: &Caller, address: Address) -> Result<Template> {
    let mut work = Gate::open(hospital, caller, event(Action::ViewPathways, address))
        .await?
        .admit_administrator()
        .await?;
    let (versions, roles) = (versions(work.db(), address.0).await?, work.env.settings.roles.all());
    work.commit().await?;
    let version = versions
        .iter()
        .find(|version| version.number == address.1)
        .ok_or_else(Error::not_found)?
        .clone();
    in_background(move || {
        let pathway = version.pathway()?;
        Ok(Template { faults: faults(&pathway, &roles), version, pathway, versions })
    })
    .await?
}

/// Against the active policy, whatever rules the file itself lists.
pub async fn coverage(
    hospital: &Hospital,
    caller: &Caller,
    address: Address,
) -> Result<(Template, Coverage)> {
    let template = open(hospital, caller, address).await?;
    let (settings, policy) = hospital.rules(&mut *hospital.db().read().await?).await?;
    let rules = coverage::rules_of(&policy, &settings.roles.all()).map_err(Error::internal)?;
    let coverage = Coverage::of(&template.pathway, &rules);
    Ok((template, coverage))
}

/// Adds a pathway from a YAML or BPMN file. It is not active.
pub async fn upload(hospital: &Hospital, caller: &Caller, bytes: Vec<u8>) -> Result<Address> {
    save(hospital, caller, None, "file", move || {
        let pathway = file::from_bytes(&bytes)?;
        if bpmn::looks_like_xml(&bytes) {
            file::to_yaml(&pathway).map_err(|error| ReadError::Yaml(error.to_string()))
        } else {
            Ok(files::decode(bytes)?)
        }
    })
    .await
}

/// Adds a version of `existing`, or else a new pathway. What is active stays as it is.
pub async fn write(
    hospital: &Hospital,
    caller: &Caller,
    existing: Option<PathwayId>,
    yaml: &str,
) -> Result<Address> {
    let yaml = yaml.to_owned();
    save(hospital, caller, existing, "yaml", move || Ok(yaml)).await
}

async fn save(
    hospital: &Hospital,
    caller: &Caller,
    existing: Option<PathwayId>,
    field: &'static str,
    read: impl FnOnce() -> Result<String, ReadError> + Send + 'static,
) -> Result<Address> {
    // Only an administrator's file is read, and outside the transaction that keeps others out.
    let work =
        Gate::open(hospital, caller, Action::ViewPathways).await?.admit_administrator().await?;
    let roles = work.env.settings.roles.all();
    work.commit().await?;
    let checked =
        in_background(move || read().map_err(unreadable).and_then(|yaml| check(&yaml, &roles)))
            .await?;
    let (name, yaml) = checked.map_err(|message| Error::invalid(field, message))?;

    let id = existing.unwrap_or_else(PathwayId::random);
    let mut gate = Gate::alone(hospital, caller, Action::EditPathway).await?;
    let latest = versions(gate.db(), id).await?.first().map(|version| version.number);
    let number = latest.unwrap_or_default() + 1;
    gate.note(|_| event(Action::EditPathway, (id, number)));
    let mut work = gate.admit_administrator().await?;
    if existing.is_some() && latest.is_none() {
        return Err(Error::not_found());
    }
    keep_shipped(&mut work, id).await?;
    let version = Version {
        id,
        number,
        name,
        yaml,
        active: false,
        saved_by: None,
        saved_at: Some(work.now()),
    };
    insert(&mut work, &version).await?;
    work.commit().await?;
    Ok((id, number))
}

fn unreadable(error: ReadError) -> String {
    format!("The pathway cannot be read: {error}")
}

/// Its name and text. An unfinished pathway can be saved, but not one that contradicts itself.
fn check(yaml: &str, roles: &Set<Role>) -> Result<(String, String), String> {
    let yaml = yaml.replace("\r\n", "\n").replace('\0', "");
    if yaml.chars().count() > LONGEST_YAML {
        return Err(format!("A pathway can have up to {LONGEST_YAML} characters of YAML"));
    }
    let pathway = file::from_yaml(&yaml).map_err(unreadable)?;
    if pathway.tasks.len() > MOST_TASKS {
        return Err(format!("A pathway can have up to {MOST_TASKS} tasks"));
    }
    let faults = faults(&pathway, roles);
    let contradictions =
        faults.iter().filter(|fault| matches!(fault, Fault::Contradiction { .. })).join(". ");
    if !contradictions.is_empty() {
        return Err(format!("The constraints contradict each other: {contradictions}"));
    }
    let name: String = one_line(&pathway.name).chars().take(limit::TITLE).collect();
    Ok((if name.is_empty() { "Unnamed pathway".to_owned() } else { name }, yaml))
}

async fn insert(work: &mut Work, version: &Version) -> Result<()> {
    sqlx::query(
        "INSERT INTO pathway_versions (pathway_id, version, name, yaml, active, saved_by, saved_at)
         VALUES ($1, $2, $3, $4, $5, $6, $7)",
    )
    .bind(version.id)
    .bind(version.number)
    .bind(&version.name)
    .bind(&version.yaml)
    .bind(Flag(version.active))
    .bind(version.saved_at.and(work.person()))
    .bind(version.saved_at)
    .execute(work.db())
    .await?;
    Ok(())
}

/// A shipped pathway becomes the hospital's own at its first change.
async fn keep_shipped(work: &mut Work, id: PathwayId) -> Result<()> {
    match untouched(work.db()).await?.into_iter().find(|version| version.id == id) {
        Some(version) => insert(work, &version).await,
        None => Ok(()),
    }
}

/// New runs follow this version. Those that have begun keep theirs.
pub async fn activate(hospital: &Hospital, caller: &Caller, address: Address) -> Result<()> {
    if !open(hospital, caller, address).await?.faults.is_empty() {
        return Err(Error::invalid(
            "",
            "This version cannot be activated until its faults are put right",
        ));
    }
    let mut work = withdraw(hospital, caller, Action::ActivatePathway, address).await?;
    let update = sqlx::query(
        "UPDATE pathway_versions SET active = 1 WHERE pathway_id = $1 AND version = $2",
    );
    update.bind(address.0).bind(address.1).execute(work.db()).await?;
    work.commit().await
}

/// No new run can begin, of any version.
pub async fn retire(hospital: &Hospital, caller: &Caller, address: Address) -> Result<()> {
    withdraw(hospital, caller, Action::RetirePathway, address).await?.commit().await
}

async fn withdraw(
    hospital: &Hospital,
    caller: &Caller,
    action: Action,
    address: Address,
) -> Result<Work> {
    let mut work =
        Gate::alone(hospital, caller, event(action, address)).await?.admit_administrator().await?;
    keep_shipped(&mut work, address.0).await?;
    let update = sqlx::query("UPDATE pathway_versions SET active = 0 WHERE pathway_id = $1");
    match update.bind(address.0).execute(work.db()).await?.rows_affected() {
        0 => Err(Error::not_found()),
        _ => Ok(work),
    }
}
