//! Signing staff in on the word of the hospital's provider. An email address finds the account
//! the first time. From then on only the provider's own name for them does.

use super::{
    account::Login,
    alerts::Alert,
    provider::{Fault, Identity},
    sessions, two_step,
};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Work, directory},
    audit::{Action, Event},
    db::Conn,
    decision::Reason,
    domain::PersonId,
};

const BY_PROVIDER: &str = "through the provider";

pub async fn sign_in(
    hospital: &Hospital,
    caller: &Caller,
    answer: Result<Identity, Fault>,
) -> Result<(PersonId, Identity)> {
    let mut gate =
        Gate::open(hospital, caller, Event::new(Action::SignIn).detail(BY_PROVIDER)).await?;
    let identity = match answer {
        Ok(identity) => identity,
        Err(fault) => return Err(refuse(gate, &fault).await),
    };
    let linked = linked(gate.db(), &identity).await?;
    let login = match (linked, &identity.email) {
        (Some(person), _) => Login::of(gate.db(), person).await?,
        (None, Some(email)) => Login::named(gate.db(), email.as_str()).await?,
        (None, None) => None,
    };
    gate.recognise(login.as_ref().map(|login| login.id));
    let mut found = None;
    if let Some(login) = login.filter(|login| login.usable) {
        let staff = directory::staff(gate.db(), login.id.as_staff()).await?;
        if staff.is_some_and(|staff| staff.active)
            && (linked.is_some() || link(gate.db(), &identity, login.id).await?)
        {
            found = Some(login);
        }
    }
    let (mut work, login) = gate.pass(found.ok_or(Reason::UnknownToProvider)).await?;
    if linked.is_none() {
        work.log(Event::new(Action::LinkProvider)).await?;
        // A session that began with a lone password could otherwise go on to set up an app.
        sessions::end_all(work.db(), login.id).await?;
        Alert::ProviderLinked.send(&mut work, &login).await?;
    }
    work.commit().await?;
    Ok((login.id, identity))
}

/// Someone who is signed in has been back to the provider, which must know them as the same person.
pub async fn confirm(
    hospital: &Hospital,
    caller: &Caller,
    answer: Result<Identity, Fault>,
) -> Result<()> {
    let event = Event::new(Action::ConfirmPassword).detail(BY_PROVIDER);
    let mut gate = Gate::open(hospital, caller, event).await?;
    let person = match answer {
        Ok(identity) => linked(gate.db(), &identity).await?,
        Err(fault) => return Err(refuse(gate, &fault).await),
    };
    let same = person.filter(|&person| caller.person() == Some(person));
    gate.check(same.ok_or(Reason::UnknownToProvider)).await?.commit().await
}

/// Whether the provider is what stands behind this person's password, in place of an app.
pub async fn is_linked(hospital: &Hospital, person: PersonId, issuer: &str) -> Result<bool> {
    let query = sqlx::query(
        "SELECT subject FROM provider_identities JOIN staff ON id = person_id
         WHERE person_id = $1 AND issuer = $2 AND active = 1",
    );
    let conn = &mut *hospital.db().read().await?;
    Ok(query.bind(person).bind(issuer).fetch_optional(conn).await?.is_some())
}

async fn refuse(gate: Gate, fault: &Fault) -> Error {
    tracing::warn!("a sign-in through the provider failed: {fault}");
    gate.refuse(Reason::ProviderFailed).await
}

async fn linked(conn: &mut Conn, identity: &Identity) -> sqlx::Result<Option<PersonId>> {
    sqlx::query_scalar(
        "SELECT person_id FROM provider_identities WHERE issuer = $1 AND subject = $2",
    )
    .bind(&identity.issuer)
    .bind(&identity.subject)
    .fetch_optional(conn)
    .await
}

/// False where the provider knows this person by another name already, as when an address has
/// been given to someone new.
async fn link(conn: &mut Conn, identity: &Identity, person: PersonId) -> sqlx::Result<bool> {
    let insert = sqlx::query(
        "INSERT INTO provider_identities (issuer, subject, person_id) VALUES ($1, $2, $3)
         ON CONFLICT DO NOTHING",
    );
    let insert = insert.bind(&identity.issuer).bind(&identity.subject).bind(person);
    Ok(insert.execute(conn).await?.rows_affected() == 1)
}

/// For staff who come back. While they were away a password alone may have opened their own
/// record, so nothing that it began may now stand in for the provider.
pub(crate) async fn on_return(work: &mut Work, person: PersonId) -> Result<()> {
    let linked = sqlx::query("SELECT issuer FROM provider_identities WHERE person_id = $1");
    if linked.bind(person).fetch_optional(work.db()).await?.is_some() {
        two_step::remove_app(work, person).await?;
        sessions::end_all(work.db(), person).await?;
    }
    Ok(())
}
