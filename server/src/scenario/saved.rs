//! The scenario files that a hospital keeps, to be run against every draft before it is activated.

use sqlx::FromRow;

use super::{Played, Scenario};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result},
    audit::{Action, Event},
    decision::Policy,
    domain::{Problems, ScenarioId, limit},
};

const MOST_SAVED: usize = 50;

#[derive(Debug, Clone, FromRow)]
pub struct Saved {
    pub id: ScenarioId,
    pub name: String,
    pub yaml: String,
}

pub async fn list(hospital: &Hospital, caller: &Caller) -> Result<Vec<Saved>> {
    let mut work =
        Gate::open(hospital, caller, Action::ViewPolicy).await?.admit_administrator().await?;
    let saved = sqlx::query_as("SELECT id, name, yaml FROM policy_scenarios ORDER BY name, id")
        .fetch_all(work.db())
        .await?;
    work.commit().await?;
    Ok(saved)
}

/// It replaces one of the same name. It must run, but need not pass: it may be meant for a draft.
pub async fn save(hospital: &Hospital, caller: &Caller, yaml: &str) -> Result<()> {
    let others = list(hospital, caller).await?;
    let mut problems = Problems::default();
    let yaml = problems.text("yaml", "a scenario, or choose a file", yaml, limit::TEXT);
    problems.clone().into_result()?;
    let unusable = |error: anyhow::Error| Error::invalid("yaml", format!("{error:#}"));
    let scenario = Scenario::parse(&yaml).map_err(unusable)?;
    let name = problems.line(
        "yaml",
        "a `name:` in the scenario",
        scenario.name().unwrap_or_default(),
        limit::NAME,
    );
    if others.iter().filter(|other| other.name != name).count() >= MOST_SAVED {
        problems
            .add("yaml", format!("Up to {MOST_SAVED} scenarios can be saved. Remove one first"));
    }
    problems.into_result()?;
    scenario.play(None, None).await.map_err(unusable)?;

    let mut work =
        Gate::open(hospital, caller, Event::new(Action::EditPolicy).detail("scenario saved"))
            .await?
            .admit_administrator()
            .await?;
    sqlx::query("DELETE FROM policy_scenarios WHERE name = $1")
        .bind(&name)
        .execute(work.db())
        .await?;
    let insert = sqlx::query("INSERT INTO policy_scenarios (id, name, yaml) VALUES ($1, $2, $3)");
    insert.bind(ScenarioId::random()).bind(name).bind(yaml).execute(work.db()).await?;
    work.commit().await
}

pub async fn remove(hospital: &Hospital, caller: &Caller, id: ScenarioId) -> Result<()> {
    let mut work =
        Gate::open(hospital, caller, Event::new(Action::EditPolicy).detail("scenario removed"))
            .await?
            .admit_administrator()
            .await?;
    sqlx::query("DELETE FROM policy_scenarios WHERE id = $1").bind(id).execute(work.db()).await?;
    work.commit().await
}

#[derive(Debug, Clone)]
pub struct Run {
    pub name: String,
    pub steps: usize,
    /// Each step that failed, or why the file could not be run.
    pub faults: Vec<String>,
}

/// Each runs on a temporary database of its own, whatever the hospital's is.
pub async fn run_against(hospital: &Hospital, caller: &Caller, cedar: &str) -> Result<Vec<Run>> {
    let saved = list(hospital, caller).await?;
    let (policy, mut runs) = (Policy::stored(cedar), Vec::new());
    for Saved { name, yaml, .. } in saved {
        runs.push(match async { Scenario::parse(&yaml)?.play(None, Some(&policy)).await }.await {
            Ok(played) => Run {
                name,
                steps: played.len(),
                faults: played
                    .iter()
                    .filter(|step| !step.passed())
                    .map(Played::to_string)
                    .collect(),
            },
            Err(error) => Run { name, steps: 0, faults: vec![format!("{error:#}")] },
        });
    }
    Ok(runs)
}
