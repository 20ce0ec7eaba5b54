//! Setting up two-step sign-in, and undoing it. Every change signs the person out everywhere.

use sqlx::FromRow;

use super::{account::Login, alerts::Alert, codes, sessions, totp::Seed};
use crate::{
    access::{Caller, Gate, Hospital, Result, Work},
    audit::{Action, Event},
    decision::{Reason, office, require},
    domain::{Moment, PersonId},
};

#[derive(Debug, Clone, Copy, FromRow)]
pub struct Status {
    pub since: Moment,
    pub recovery_codes: i64,
}

/// `None` where they have no app.
pub async fn status(hospital: &Hospital, person: PersonId) -> Result<Option<Status>> {
    let query = sqlx::query_as(
        "SELECT since, (SELECT COUNT(*) FROM recovery_codes WHERE person_id = $1) AS recovery_codes
         FROM authenticators WHERE person_id = $1",
    );
    Ok(query.bind(person).fetch_optional(&mut *hospital.db().read().await?).await?)
}

/// Takes on an app, in place of any other, once `typed` shows that it has the seed. Returns new
/// recovery codes, which cannot be shown again.
pub async fn set_up(
    hospital: &Hospital,
    caller: &Caller,
    seed: &Seed,
    typed: &str,
) -> Result<Vec<String>> {
    let mut gate = Gate::open(hospital, caller, Action::SetUpTwoStep).await?;
    let login = Login::of_caller(gate.db(), caller).await?;
    let step = seed.step_of(typed, gate.env().now)?.ok_or(Reason::BadCode);
    let (mut work, (login, step)) = gate.pass(login.and_then(|login| Ok((login, step?)))).await?;
    remove_app(&mut work, login.id).await?;
    sqlx::query(
        "INSERT INTO authenticators (person_id, seed, since, last_step) VALUES ($1, $2, $3, $4)",
    )
    .bind(login.id)
    .bind(&seed.0)
    .bind(work.now())
    .bind(step)
    .execute(work.db())
    .await?;
    let codes = codes::issue(&mut work, login.id).await?;
    conclude(work, &login, Alert::AppSetUp).await?;
    Ok(codes)
}

pub async fn replace_recovery_codes(hospital: &Hospital, caller: &Caller) -> Result<Vec<String>> {
    let mut gate = Gate::open(hospital, caller, Action::ReplaceRecoveryCodes).await?;
    let login = Login::of_caller(gate.db(), caller).await?.and_then(with_app);
    let (mut work, login) = gate.pass(login).await?;
    let codes = codes::issue(&mut work, login.id).await?;
    conclude(work, &login, Alert::RecoveryCodesReplaced).await?;
    Ok(codes)
}

/// `required` is whether this person has to have a second step.
pub async fn turn_off(hospital: &Hospital, caller: &Caller, required: bool) -> Result<()> {
    let mut gate = Gate::open(hospital, caller, Action::TurnOffTwoStep).await?;
    let login = Login::of_caller(gate.db(), caller).await?.and_then(with_app);
    let (mut work, login) =
        gate.pass(require(!required, Reason::TwoStepRequired).and(login)).await?;
    remove_app(&mut work, login.id).await?;
    conclude(work, &login, Alert::AppRemoved).await
}

/// For someone who has lost both their app and their recovery codes, or whose account at the
/// hospital's provider has been replaced. Their password stays.
pub async fn reset(hospital: &Hospital, caller: &Caller, person: PersonId) -> Result<()> {
    let (mut work, login) = on_behalf(hospital, caller, person, Action::ResetTwoStep).await?;
    remove_app(&mut work, person).await?;
    let unlink = sqlx::query("DELETE FROM provider_identities WHERE person_id = $1");
    unlink.bind(person).execute(work.db()).await?;
    conclude(work, &login, Alert::SecondStepReset).await
}

/// The check behind the page that asks before a reset.
pub async fn may_reset(hospital: &Hospital, caller: &Caller, person: PersonId) -> Result<Login> {
    let (work, login) = on_behalf(hospital, caller, person, Action::OpenPage).await?;
    work.commit().await?;
    Ok(login)
}

/// Begins something that an administrator does to someone else's account.
pub(super) async fn on_behalf(
    hospital: &Hospital,
    caller: &Caller,
    person: PersonId,
    action: Action,
) -> Result<(Work, Login)> {
    let mut gate = Gate::open(hospital, caller, Event::new(action).about(person)).await?;
    let login = Login::of(gate.db(), person).await?.ok_or(Reason::NoGround);
    let another = office::not_on_self(gate.asker(), [person]);
    gate.admit_administrator_to(another.and(login)).await
}

fn with_app(login: Login) -> Result<Login, Reason> {
    require(login.has_app, Reason::NoGround).map(|()| login)
}

pub(super) async fn remove_app(work: &mut Work, person: PersonId) -> Result<()> {
    let delete = sqlx::query("DELETE FROM authenticators WHERE person_id = $1");
    delete.bind(person).execute(work.db()).await?;
    codes::withdraw(work, person).await
}

async fn conclude(mut work: Work, login: &Login, alert: Alert) -> Result<()> {
    sessions::end_all(work.db(), login.id).await?;
    alert.send(&mut work, login).await?;
    work.commit().await
}
