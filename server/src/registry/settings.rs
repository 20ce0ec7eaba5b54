//! Changing the hospital's settings.

use super::roles;
use crate::{
    access::{Caller, Error, Gate, Hospital, Result},
    audit::Action,
    db::Json,
    decision::office,
    domain::{Settings, one_line},
};

/// The settings, for an administrator. Also the check behind any empty administrator's form.
pub async fn view(hospital: &Hospital, caller: &Caller) -> Result<Settings> {
    let gate = Gate::open(hospital, caller, Action::OpenPage).await?;
    let work = gate.admit_administrator().await?;
    let settings = work.env.settings.clone();
    work.commit().await?;
    Ok(settings)
}

pub async fn change(hospital: &Hospital, caller: &Caller, new: &Settings) -> Result<()> {
    edit(hospital, caller, |settings| *settings = new.clone()).await
}

/// Changes some settings and leaves the rest as they are by then. The log gets all of them.
pub async fn edit(
    hospital: &Hospital,
    caller: &Caller,
    edit: impl FnOnce(&mut Settings),
) -> Result<()> {
    let mut gate = Gate::alone(hospital, caller, Action::ChangeSettings).await?;
    let (verdict, mut settings) = (office::administer(gate.asker()), gate.env().settings.clone());
    if verdict.is_ok() {
        edit(&mut settings);
        settings.hospital_name = one_line(&settings.hospital_name);
        settings.problems().into_result()?;
        let json = serde_json::to_string(&settings).map_err(Error::internal)?;
        gate.note(|event| event.detail(json));
    }
    let mut work = gate.check(verdict).await?;
    if settings.roles != work.env.settings.roles {
        roles::check_rules(&mut work, &settings.roles).await?;
    }
    sqlx::query("UPDATE settings SET json = $1").bind(Json(&settings)).execute(work.db()).await?;
    work.commit().await
}
