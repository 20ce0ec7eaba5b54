//! The name and address that every staff member, patient and proxy has.

use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Work},
    accounts::{account::Login, sign_in},
    audit::Action,
    db::Conn,
    domain::{Email, PersonId, Problems, fold, limit},
    notify::Mail,
};

#[derive(Debug, Clone, Default)]
pub struct Person {
    pub name: String,
    pub email: Option<Email>,
}

impl Person {
    pub fn new(name: &str, email: Option<Email>) -> Self {
        Self { name: name.to_owned(), email }
    }

    pub(super) fn checked(&self, problems: &mut Problems) -> Self {
        Self {
            name: problems.line("name", "a name", &self.name, limit::NAME),
            email: self.email.clone(),
        }
    }
}

/// Whom a registration is for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Identity {
    /// Someone new. An address that is in use is an error.
    #[default]
    New,
    /// Whoever has the email address already, if anyone does.
    SameAsEmail,
    Known(PersonId),
}

/// The field on which an address in use is reported, so that the form can ask whether it is the
/// same person.
pub const SAME_PERSON: &str = "same_person";

impl Identity {
    /// The existing person that this stands for, if any.
    pub(super) async fn find(
        self,
        conn: &mut Conn,
        person: &Person,
    ) -> sqlx::Result<Option<PersonId>> {
        Ok(match (self, &person.email) {
            (Self::Known(id), _) => Some(id),
            (Self::SameAsEmail, Some(email)) => {
                Login::named(conn, email.as_str()).await?.map(|login| login.id)
            }
            _ => None,
        })
    }
}

/// Whoever signs in as `username`. Their name must be given too, so that a slip of the finger
/// cannot hand a record to a stranger.
pub async fn identify(
    hospital: &Hospital,
    caller: &Caller,
    username: &str,
    person: &Person,
) -> Result<Identity> {
    let gate = Gate::open(hospital, caller, Action::OpenPage).await?;
    let mut work = gate.admit_administrator().await?;
    let found = Login::named(work.db(), username)
        .await?
        .filter(|login| fold(&login.name) == fold(&person.name));
    work.commit().await?;
    let found = found
        .ok_or_else(|| Error::invalid("username", "Nobody has both this name and this username"))?;
    Ok(Identity::Known(found.id))
}

/// Adds the person, unless `id` is someone already.
pub(crate) async fn ensure(work: &mut Work, id: PersonId, person: &Person) -> Result<()> {
    if Login::of(work.db(), id).await?.is_some() {
        return Ok(());
    }
    if let Some(owner) = owner_of(work, person.email.as_ref()).await? {
        let message = format!(
            "{} already uses this email address. Tick the box if this is the same person. \
             If not, use another address or none",
            owner.name
        );
        return Err(Error::invalid(SAME_PERSON, message));
    }
    let now = work.now();
    sqlx::query(
        "INSERT INTO people (id, name, search, email, created_at) VALUES ($1, $2, $3, $4, $5)",
    )
    .bind(id)
    .bind(&person.name)
    .bind(fold(&person.name))
    .bind(person.email.clone())
    .bind(now)
    .execute(work.db())
    .await?;
    Ok(())
}

pub(crate) async fn owner_of(work: &mut Work, email: Option<&Email>) -> Result<Option<Login>> {
    match email {
        Some(email) => Ok(Login::named(work.db(), email.as_str()).await?),
        None => Ok(None),
    }
}

/// A new address is a new way into the account, so the old one is told and all sessions end.
pub(super) async fn change(work: &mut Work, id: PersonId, person: &Person) -> Result<()> {
    let old = Login::of(work.db(), id).await?.ok_or_else(Error::not_found)?;
    if old.email != person.email {
        if let Some(owner) = owner_of(work, person.email.as_ref()).await? {
            return Err(Error::invalid(
                "email",
                format!("{} already uses this email address", owner.name),
            ));
        }
        sign_in::lock_out(work, id).await?;
        if let Some(to) = old.email.clone() {
            let messages = ["mail-address-changed", "mail-address-changed-body"];
            work.mail(&Mail::worded(to, old.language(), messages)).await?;
        }
    }
    sqlx::query("UPDATE people SET name = $2, search = $3, email = $4 WHERE id = $1")
        .bind(id)
        .bind(&person.name)
        .bind(fold(&person.name))
        .bind(person.email.clone())
        .execute(work.db())
        .await?;
    Ok(())
}
