//! Signing in and out, and proving or changing one's password.

use std::net::IpAddr;

use super::{
    account::{Login, normalised},
    alerts::Alert,
    codes, passwords, sessions,
    throttle::Attempt,
};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Work},
    audit::{Action, Event},
    decision::{Reason, Verdict, require},
    domain::PersonId,
};

/// The first step. Someone who has an app is not signed in until [`enter_code`] succeeds too.
pub async fn sign_in(
    hospital: &Hospital,
    address: Option<IpAddr>,
    typed: &str,
    password: &str,
) -> Result<PersonId> {
    let login = Login::named(&mut *hospital.db().read().await?, typed).await?;
    let attempt = Attempt::new("password", &normalised(typed), address);
    let verdict = try_password(hospital, &attempt, login.as_ref(), password).await?;
    let person = login.as_ref().map(|login| login.id);
    let halfway = login.is_some_and(|login| login.has_app);
    let event =
        Event::new(Action::SignIn).detail(if halfway { "password, before the code" } else { "" });
    let gate = Gate::open(hospital, &Caller::Visitor { person, address }, event).await?;
    let (work, person) = gate.pass(verdict.and(person.ok_or(Reason::BadCredentials))).await?;
    work.commit().await?;
    Ok(person)
}

/// The second step, for someone who has given their password.
pub async fn enter_code(hospital: &Hospital, caller: &Caller, code: &str) -> Result<()> {
    let mut gate = Gate::open(hospital, caller, Action::EnterCode).await?;
    let verdict = match Login::of_caller(gate.db(), caller).await? {
        Ok(login) => codes::redeem(&mut gate, Some(&login), code).await?,
        Err(reason) => Err(reason),
    };
    gate.check(verdict).await?.commit().await
}

/// Both steps at once. Wrong passwords do not hold this up, so guessing at an account cannot lock
/// its owner out. That is safe only while every refusal looks the same to the visitor.
pub async fn sign_in_with_code(
    hospital: &Hospital,
    address: Option<IpAddr>,
    typed: &str,
    (password, code): (&str, &str),
) -> Result<PersonId> {
    let login = Login::named(&mut *hospital.db().read().await?, typed).await?;
    let person = login.as_ref().map(|login| login.id);
    let stored = login.as_ref().and_then(|login| login.password_hash.clone());
    let right = passwords::verify(password, stored).await?;
    let login = login.filter(|login| right && login.usable && login.has_app);
    let mut gate =
        Gate::open(hospital, &Caller::Visitor { person, address }, Action::SignIn).await?;
    let redeemed = codes::redeem(&mut gate, login.as_ref(), code).await?;
    let verdict = login.ok_or(Reason::BadCredentials).and_then(|login| redeemed.map(|()| login.id));
    let (work, person) = gate.pass(verdict).await?;
    work.commit().await?;
    Ok(person)
}

/// Logs a sign-in that needed no password: on choosing one, or in the demo.
pub async fn vouch_for(
    hospital: &Hospital,
    address: Option<IpAddr>,
    person: PersonId,
    how: &str,
) -> Result<()> {
    let caller = Caller::Visitor { person: Some(person), address };
    let mut gate = Gate::open(hospital, &caller, Event::new(Action::SignIn).detail(how)).await?;
    let usable = Login::of(gate.db(), person).await?.is_some_and(|login| login.usable);
    gate.check(require(usable, Reason::Inactive)).await?.commit().await
}

pub async fn sign_out(hospital: &Hospital, caller: &Caller) -> Result<()> {
    Gate::open(hospital, caller, Action::SignOut).await?.check(Ok(())).await?.commit().await
}

async fn try_password(
    hospital: &Hospital,
    attempt: &Attempt,
    login: Option<&Login>,
    password: &str,
) -> Result<Verdict> {
    if !attempt.allowed(hospital).await? {
        return Ok(Err(Reason::Throttled));
    }
    if !passwords::verify(password, login.and_then(|login| login.password_hash.clone())).await? {
        return Ok(Err(Reason::BadCredentials));
    }
    if !login.is_some_and(|login| login.usable) {
        return Ok(Err(Reason::Inactive));
    }
    attempt.succeeded(hospital).await?;
    Ok(Ok(()))
}

/// Asks someone who is signed in for their password again, with the limits of signing in.
pub async fn confirm_password(
    hospital: &Hospital,
    caller: &Caller,
    password: &str,
) -> Result<Login> {
    let person = caller.person().ok_or_else(Error::not_found)?;
    let login = Login::of(&mut *hospital.db().read().await?, person).await?;
    let attempt = Attempt::new("confirm", &person.to_string(), None);
    let verdict = try_password(hospital, &attempt, login.as_ref(), password).await?;
    let gate = Gate::open(hospital, caller, Action::ConfirmPassword).await?;
    let (work, login) = gate.pass(verdict.and(login.ok_or(Reason::Inactive))).await?;
    work.commit().await?;
    Ok(login)
}

/// Signs the person out everywhere, here too.
pub async fn change_password(
    hospital: &Hospital,
    caller: &Caller,
    current: &str,
    new: &str,
) -> Result<()> {
    let login = confirm_password(hospital, caller, current).await?;
    let hash = passwords::acceptable_hash(hospital, &login, new).await?;
    let mut work = Gate::open(hospital, caller, Action::SetPassword).await?.check(Ok(())).await?;
    store_password(&mut work, &login, &hash).await?;
    // Not on a reset, which would give whoever reads their mail ever more tries.
    codes::forgive(work.db(), login.id).await?;
    work.commit().await
}

/// For staff who sign in through the hospital's provider, and need a password to sign reports.
pub async fn choose_first_password(hospital: &Hospital, caller: &Caller, new: &str) -> Result<()> {
    let login = Login::of_caller(&mut *hospital.db().read().await?, caller).await?;
    let mut chosen = Err(Reason::BadCredentials);
    if let Some(login) = login.ok().filter(|login| !login.has_password()) {
        chosen = Ok((passwords::acceptable_hash(hospital, &login, new).await?, login));
    }
    let gate = Gate::open(hospital, caller, Action::SetPassword).await?;
    let (mut work, (hash, login)) = gate.pass(chosen).await?;
    store_password(&mut work, &login, &hash).await?;
    work.commit().await
}

pub(super) async fn store_password(work: &mut Work, login: &Login, hash: &str) -> Result<()> {
    let update = sqlx::query("UPDATE people SET password_hash = $2 WHERE id = $1");
    update.bind(login.id).bind(hash).execute(work.db()).await?;
    lock_out(work, login.id).await?;
    if login.has_password() {
        Alert::PasswordChanged.send(work, login).await?;
    }
    Ok(())
}

/// Ends a person's sessions, and voids their links and letters.
pub(crate) async fn lock_out(work: &mut Work, person: PersonId) -> Result<()> {
    sessions::end_all(work.db(), person).await?;
    sqlx::query("DELETE FROM invitations WHERE person_id = $1")
        .bind(person)
        .execute(work.db())
        .await?;
    Ok(())
}
