//! The language in which someone reads their pages, mail and letters.

use super::account::Login;
use crate::{
    access::{Caller, Gate, Hospital, Result},
    audit::{Action, Event},
    domain::PersonId,
    language::Language,
};

/// The caller's own choice, which outweighs whatever a browser asks for.
pub async fn choose(hospital: &Hospital, caller: &Caller, language: Language) -> Result<()> {
    let event = Event::new(Action::ChooseLanguage).detail(language.tag());
    let mut gate = Gate::open(hospital, caller, event).await?;
    let login = Login::of_caller(gate.db(), caller).await?;
    let (mut work, login) = gate.pass(login).await?;
    let update = sqlx::query("UPDATE people SET language = $2 WHERE id = $1");
    update.bind(login.id).bind(language.tag()).execute(work.db()).await?;
    work.commit().await
}

/// Notes what their browser asks for as they sign in, for their mail until they choose.
pub async fn note_browser(hospital: &Hospital, login: &Login, language: Language) -> Result<()> {
    if login.chosen_language().is_none() && login.language() != language {
        let update = sqlx::query("UPDATE people SET browser_language = $2 WHERE id = $1");
        update.bind(login.id).bind(language.tag()).execute(hospital.db().writer()).await?;
    }
    Ok(())
}

/// For a letter that the caller has been allowed to print.
pub(crate) async fn of(hospital: &Hospital, person: PersonId) -> Result<Language> {
    let login = Login::of(&mut *hospital.db().read().await?, person).await?;
    Ok(login.map(|login| login.language()).unwrap_or_default())
}
