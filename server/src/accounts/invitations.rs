//! Single-use, expiring secrets with which someone chooses a password: a link by mail, a code
//! in a letter, or a link to reset.

use std::net::IpAddr;

use jiff::SignedDuration;

use super::{
    account::{Login, normalised},
    passwords, secrets, sign_in,
    throttle::Attempt,
};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Work},
    audit::{Action, Event},
    db::{Conn, text_columns},
    decision::{Reason, office, require},
    domain::{Email, Moment, PersonId, coded_enum, fold},
    notify::{Mail, outbox},
};

coded_enum! {
    pub enum Medium { Link, Letter, Reset }
}
text_columns!(Medium);

impl Medium {
    fn lifetime(self) -> SignedDuration {
        SignedDuration::from_hours(match self {
            Self::Link => 7 * 24,
            Self::Letter => 28 * 24,
            Self::Reset => 1,
        })
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Secret<'a> {
    /// From a link.
    Token(&'a str),
    /// From a letter, as typed.
    Code(&'a str),
}

impl Secret<'_> {
    fn hash(self) -> String {
        match self {
            Self::Token(token) => secrets::hash(token),
            Self::Code(typed) => secrets::hash(secrets::as_meant(typed)),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Letter {
    pub name: String,
    /// What they will type to sign in.
    pub sign_in_as: String,
    pub code: String,
    pub expires_at: Moment,
}

/// Mails a new link, in place of any earlier one.
pub async fn invite(hospital: &Hospital, caller: &Caller, person: PersonId) -> Result<()> {
    let (mut work, login) = begin(hospital, caller, person, Medium::Link).await?;
    let to = login.email.ok_or_else(|| {
        Error::invalid("email", "They have no email address. Print a letter instead")
    })?;
    mail_link(&mut work, person, to, Medium::Link).await?;
    work.commit().await
}

/// A new link for the operator to pass on, as a path in the portal.
pub async fn link(hospital: &Hospital, person: PersonId) -> Result<String> {
    let (mut work, _) = begin(hospital, &Caller::Operator, person, Medium::Link).await?;
    let path = new_link(&mut work, person, Medium::Link).await?;
    work.commit().await?;
    Ok(path)
}

/// A new letter, in place of any earlier one. Its code cannot be shown again.
pub async fn letter(hospital: &Hospital, caller: &Caller, person: PersonId) -> Result<Letter> {
    let (mut work, login) = begin(hospital, caller, person, Medium::Letter).await?;
    let sign_in_as = match login.identifier() {
        Some(identifier) => identifier.to_owned(),
        None => give_username(work.db(), &login).await?,
    };
    let code = secrets::readable::<4>()?;
    let expires_at = store(&mut work, person, Medium::Letter, Secret::Code(&code)).await?;
    work.commit().await?;
    Ok(Letter { name: login.name, sign_in_as, code, expires_at })
}

async fn begin(
    hospital: &Hospital,
    caller: &Caller,
    person: PersonId,
    medium: Medium,
) -> Result<(Work, Login)> {
    let event = Event::new(Action::Invite).about(person).detail(medium);
    let mut gate = Gate::alone(hospital, caller, event).await?;
    let login = Login::of(gate.db(), person).await?;
    let new_patient = is_only_a_new_patient(gate.db(), person).await?;
    let verdict = office::invite(gate.asker(), person, new_patient).and_then(|()| {
        let login = login.ok_or(Reason::NoGround)?;
        require(login.usable, Reason::Unavailable).map(|()| login)
    });
    gate.pass(verdict).await
}

pub(crate) async fn is_only_a_new_patient(conn: &mut Conn, person: PersonId) -> sqlx::Result<bool> {
    let query = sqlx::query(
        "SELECT p.id FROM people p JOIN patients t ON t.id = p.id
         WHERE p.id = $1 AND p.password_hash IS NULL
           AND NOT EXISTS (SELECT 1 FROM staff WHERE id = p.id)
           AND NOT EXISTS (SELECT 1 FROM proxies WHERE person_id = p.id)",
    );
    Ok(query.bind(person).fetch_optional(conn).await?.is_some())
}

/// Their name as `ada.lovelace`, with a number if that is taken.
async fn give_username(conn: &mut Conn, login: &Login) -> Result<String> {
    const TITLES: [&str; 7] = ["dr", "mr", "mrs", "ms", "miss", "mx", "prof"];
    let folded = fold(&login.name);
    let words: Vec<&str> =
        folded.split_whitespace().filter(|word| !TITLES.contains(word)).collect();
    let stem = match words[..] {
        [] => "user".to_owned(),
        [only] => only.to_owned(),
        [first, .., last] => format!("{first}.{last}"),
    };
    let (mut username, mut number) = (stem.clone(), 1);
    while Login::named(conn, &username).await?.is_some() {
        number += 1;
        username = format!("{stem}{number}");
    }
    let update = sqlx::query("UPDATE people SET username = $2 WHERE id = $1");
    update.bind(login.id).bind(&username).execute(conn).await?;
    Ok(username)
}

async fn store(
    work: &mut Work,
    person: PersonId,
    medium: Medium,
    secret: Secret<'_>,
) -> Result<Moment> {
    let expires_at = work.now().plus(medium.lifetime());
    let earlier = sqlx::query("DELETE FROM invitations WHERE person_id = $1 AND medium = $2");
    earlier.bind(person).bind(medium).execute(work.db()).await?;
    sqlx::query("INSERT INTO invitations (secret_hash, person_id, medium, expires_at) VALUES ($1, $2, $3, $4)")
        .bind(secret.hash())
        .bind(person)
        .bind(medium)
        .bind(expires_at)
        .execute(work.db())
        .await?;
    Ok(expires_at)
}

async fn new_link(work: &mut Work, person: PersonId, medium: Medium) -> Result<String> {
    let token = secrets::token()?;
    store(work, person, medium, Secret::Token(&token)).await?;
    Ok(format!("/invitation/{token}"))
}

async fn mail_link(work: &mut Work, person: PersonId, to: Email, medium: Medium) -> Result<()> {
    let messages = if medium == Medium::Reset {
        ["mail-reset", "mail-reset-body"]
    } else {
        ["mail-invitation", "mail-invitation-body"]
    };
    let language = outbox::language_of(work.db(), &to).await?;
    let link = Some(new_link(work, person, medium).await?);
    work.mail(&Mail { link, ..Mail::worded(to, language, messages) }).await
}

/// Invites someone who has just been registered, if they have an address and no password yet.
pub(crate) async fn welcome(work: &mut Work, person: PersonId) -> Result<()> {
    let login = Login::of(work.db(), person).await?;
    if let Some(to) =
        login.filter(|login| login.usable && !login.has_password()).and_then(|l| l.email)
    {
        work.log(Event::new(Action::Invite).about(person).detail(Medium::Link)).await?;
        mail_link(work, person, to, Medium::Link).await?;
    }
    Ok(())
}

/// Answers the same whether or not there is such an account. Someone who was never invited,
/// such as an imported person, cannot let themself in this way.
pub async fn request_reset(
    hospital: &Hospital,
    address: Option<IpAddr>,
    typed: &str,
) -> Result<()> {
    let allowed = Attempt::new("reset", &normalised(typed), address).allowed(hospital).await?;
    // Counted whoever asks, so that many addresses cannot fill one mailbox. Past that, the latest
    // link still works, and the answer stays the same.
    let may_mail =
        allowed && Attempt::new("reset mail", &normalised(typed), None).allowed(hospital).await?;
    let mut gate =
        Gate::open(hospital, &Caller::Visitor { person: None, address }, Action::RequestReset)
            .await?;
    let login = Login::named(gate.db(), typed).await?;
    let person = login.as_ref().map(|login| login.id);
    gate.recognise(person);
    let invited = sqlx::query("SELECT medium FROM invitations WHERE person_id = $1").bind(person);
    let invited = invited.fetch_optional(gate.db()).await?.is_some();
    let known = login.filter(|login| login.usable && (invited || login.has_password()));
    let recipient =
        known.and_then(|login| Some((login.id, login.email?))).ok_or(Reason::BadCredentials);
    match gate.pass(require(may_mail, Reason::Throttled).and(recipient)).await {
        Ok((mut work, (person, to))) => {
            mail_link(&mut work, person, to, Medium::Reset).await?;
            work.commit().await
        }
        Err(Error::Refused(_)) if allowed => Ok(()),
        Err(error) => Err(error),
    }
}

/// Whose secret this is, if it is still good. Looking changes nothing, because mail scanners
/// open links.
pub async fn holder(hospital: &Hospital, secret: Secret<'_>) -> Result<Option<Login>> {
    let conn = &mut *hospital.db().read().await?;
    let query = sqlx::query_scalar(
        "SELECT person_id FROM invitations WHERE secret_hash = $1 AND expires_at > $2",
    );
    match query.bind(secret.hash()).bind(hospital.now()).fetch_optional(&mut *conn).await? {
        Some(person) => Ok(Login::of(conn, person).await?.filter(|login| login.usable)),
        None => Ok(None),
    }
}

/// Sets the password, uses the secret up, and signs the person out everywhere.
pub async fn accept(
    hospital: &Hospital,
    address: Option<IpAddr>,
    secret: Secret<'_>,
    password: &str,
) -> Result<PersonId> {
    let attempt = Attempt::new("invitation", &secret.hash(), address);
    let allowed = attempt.allowed(hospital).await?;
    let mut chosen = None;
    if let Some(login) = holder(hospital, secret).await?.filter(|_| allowed) {
        attempt.succeeded(hospital).await?;
        chosen = Some((passwords::acceptable_hash(hospital, &login, password).await?, login));
    }

    let person = chosen.as_ref().map(|(_, login)| login.id);
    let mut gate =
        Gate::open(hospital, &Caller::Visitor { person, address }, Action::SetPassword).await?;
    if chosen.is_some() {
        // Of two requests with one secret, only one deletes the row.
        let used =
            sqlx::query("DELETE FROM invitations WHERE secret_hash = $1").bind(secret.hash());
        let first = used.execute(gate.db()).await?.rows_affected() == 1;
        chosen = chosen.filter(|_| first);
    }
    let verdict = require(allowed, Reason::Throttled).and(chosen.ok_or(Reason::BadInvitation));
    let (mut work, (hash, login)) = gate.pass(verdict).await?;
    sign_in::store_password(&mut work, &login, &hash).await?;
    work.commit().await?;
    Ok(login.id)
}
