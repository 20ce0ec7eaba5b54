//! Changing the hospital's settings.

use crate::{
    access::{Caller, Error, Gate, Hospital, Result},
    audit::{Action, Event},
    db::Json,
    decision::office,
    domain::{Settings, one_line},
};

/// The settings, for an administrator. Also the check behind any empty administrator's form.
pub async fn view(hospital: &Hospital, caller: &Caller) -> Result<Settings> {
    let gate = Gate::open(hospital, caller, Action::OpenPage).await?;
    let verdict = office::administer(gate.asker());
    let work = gate.check(verdict).await?;
    let settings = work.env.settings.clone();
    work.commit().await?;
    Ok(settings)
}

pub async fn change(hospital: &Hospital, caller: &Caller, settings: &Settings) -> Result<()> {
    let settings =
        Settings { hospital_name: one_line(&settings.hospital_name), ..settings.clone() };
    let problems = settings.problems().into_result();
    let json = serde_json::to_string(&settings).map_err(Error::internal)?;
    let event =
        Event::new(Action::ChangeSettings).detail(if problems.is_ok() { &json } else { "" });
    let gate = Gate::alone(hospital, caller, event).await?;
    let verdict = office::administer(gate.asker());
    let mut work = gate.check(verdict).await?;
    problems?;
    sqlx::query("UPDATE settings SET json = $1").bind(Json(&settings)).execute(work.db()).await?;
    work.commit().await
}
