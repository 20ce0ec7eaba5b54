//! Mail waits in a table until a mail server has taken it, so that none is lost or sent for a
//! change that was rolled back.

use jiff::SignedDuration;
use sqlx::FromRow;

use super::transport::{Failure, Postman};
use crate::{
    db::{Conn, Db},
    domain::{Clock, Email, MailId, Moment},
    language::Language,
};

const FIRST_RETRY: SignedDuration = SignedDuration::from_secs(10);
const LONGEST_WAIT: SignedDuration = SignedDuration::from_mins(30);
/// How long a node has a mail to itself. Well above the time-out of one delivery.
const LEASE: SignedDuration = SignedDuration::from_mins(5);
/// A mail that the server keeps rejecting is given up on. One that finds no server never is.
const REJECTIONS_ALLOWED: i64 = 12;

#[derive(Debug, Clone, FromRow)]
pub struct Mail {
    #[sqlx(rename = "recipient")]
    pub to: Email,
    pub subject: String,
    pub body: String,
    /// A path in the portal.
    pub link: Option<String>,
}

impl Mail {
    /// From the messages of a subject and a body.
    pub fn worded(to: Email, language: Language, [subject, body]: [&'static str; 2]) -> Self {
        let [subject, body] = [subject, body].map(|id| language.say(id).to_owned());
        Self { to, subject, body, link: None }
    }
}

/// The language of whoever has this address. English for someone who has no account.
pub async fn language_of(conn: &mut Conn, to: &Email) -> sqlx::Result<Language> {
    let query = "SELECT COALESCE(language, browser_language) FROM people WHERE email = $1";
    let tag: Option<Option<String>> =
        sqlx::query_scalar(query).bind(to).fetch_optional(conn).await?;
    Ok(Language::stored(tag.flatten().as_deref()))
}

#[derive(Debug, FromRow)]
pub(super) struct Queued {
    pub id: MailId,
    pub created_at: Moment,
    attempts: i64,
    rejections: i64,
    /// The recipient's when it was queued, for the greeting.
    pub language: Option<String>,
    #[sqlx(flatten)]
    pub mail: Mail,
}

pub async fn enqueue(conn: &mut Conn, now: Moment, mail: &Mail) -> sqlx::Result<()> {
    sqlx::query(
        "INSERT INTO outbox (id, recipient, subject, body, link, created_at, due_at, language)
         VALUES ($1, $2, $3, $4, $5, $6, $6,
                 (SELECT COALESCE(language, browser_language) FROM people WHERE email = $2))",
    )
    .bind(MailId::random())
    .bind(&mail.to)
    .bind(&mail.subject)
    .bind(&mail.body)
    .bind(mail.link.clone())
    .bind(now)
    .execute(conn)
    .await
    .map(drop)
}

/// Sends what is due, oldest first, and returns how many went out. Several nodes can do this at once.
pub async fn deliver_due(db: &Db, clock: &Clock, postman: &Postman) -> sqlx::Result<usize> {
    let (mut courier, mut sent) = (Courier::new(db, clock, postman), 0);
    loop {
        let attempt = courier.deliver_next().await?;
        sent += usize::from(attempt == Attempt::Sent);
        if !attempt.may_go_on() {
            return Ok(sent);
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Attempt {
    NothingDue,
    Sent,
    NotTaken,
    NoMailServer,
}

impl Attempt {
    pub fn may_go_on(self) -> bool {
        matches!(self, Self::Sent | Self::NotTaken)
    }
}

/// Takes mail out of the outbox, one at a time.
#[derive(Debug)]
pub struct Courier<'a> {
    db: &'a Db,
    clock: &'a Clock,
    postman: &'a Postman,
    /// What became of the last mail, until the database has been told. Were this forgotten when
    /// the database fails, a mail that has gone would go again at the end of its lease.
    unsettled: Option<(Queued, Result<(), Failure>)>,
}

impl<'a> Courier<'a> {
    pub fn new(db: &'a Db, clock: &'a Clock, postman: &'a Postman) -> Self {
        Self { db, clock, postman, unsettled: None }
    }

    pub async fn deliver_next(&mut self) -> sqlx::Result<Attempt> {
        self.settle().await?;
        let Some(queued) = claim(self.db, self.clock.now()).await? else {
            return Ok(Attempt::NothingDue);
        };
        let outcome = self.postman.send(&queued).await;
        let attempt = match outcome {
            Ok(()) => Attempt::Sent,
            Err(Failure::Unreachable(_)) => Attempt::NoMailServer,
            Err(Failure::Deferred(_) | Failure::Rejected(_)) => Attempt::NotTaken,
        };
        self.unsettled = Some((queued, outcome));
        self.settle().await?;
        Ok(attempt)
    }

    /// Notes what became of the last mail, if that is still to do.
    pub async fn settle(&mut self) -> sqlx::Result<()> {
        match &self.unsettled {
            None => {}
            Some((queued, Ok(()))) => {
                let delete = sqlx::query("DELETE FROM outbox WHERE id = $1");
                delete.bind(queued.id).execute(self.db.writer()).await?;
            }
            Some((queued, Err(failure))) => self.put_back(queued, failure).await?,
        }
        self.unsettled = None;
        Ok(())
    }

    async fn put_back(&self, queued: &Queued, failure: &Failure) -> sqlx::Result<()> {
        let rejections = queued.rejections + i64::from(matches!(failure, Failure::Rejected(_)));
        let given_up = rejections >= REJECTIONS_ALLOWED;
        tracing::warn!(mail = %queued.id, attempts = queued.attempts, given_up, "{failure}");
        // Not if the lease has run out meanwhile and another node has claimed it.
        sqlx::query(
            "UPDATE outbox SET due_at = $3, link = $4, rejections = $5
             WHERE id = $1 AND attempts = $2",
        )
        .bind(queued.id)
        .bind(queued.attempts)
        .bind((!given_up).then(|| self.clock.now().plus(back_off(queued.attempts))))
        .bind(queued.mail.link.clone().filter(|_| !given_up))
        .bind(rejections)
        .execute(self.db.writer())
        .await
        .map(drop)
    }
}

#[derive(Debug, Clone, Copy, FromRow)]
pub struct Backlog {
    pub waiting: i64,
    pub given_up: i64,
    /// When the oldest that waits was queued.
    pub oldest: Option<Moment>,
}

pub async fn backlog(conn: &mut Conn) -> sqlx::Result<Backlog> {
    let query = sqlx::query_as(
        "SELECT COUNT(due_at) AS waiting, COUNT(*) - COUNT(due_at) AS given_up,
                MIN(CASE WHEN due_at IS NOT NULL THEN created_at END) AS oldest
         FROM outbox",
    );
    query.fetch_one(conn).await
}

async fn claim(db: &Db, now: Moment) -> sqlx::Result<Option<Queued>> {
    // Looking first keeps an idle outbox from taking the write lock.
    let due = "SELECT id FROM outbox WHERE due_at <= $1 ORDER BY due_at LIMIT 1";
    loop {
        let next = sqlx::query_scalar::<_, MailId>(due).bind(now);
        let Some(id) = next.fetch_optional(&mut *db.read().await?).await? else { return Ok(None) };
        let claimed: Vec<Queued> = sqlx::query_as(
            "UPDATE outbox SET due_at = $3, attempts = attempts + 1 WHERE id = $1 AND due_at <= $2
             RETURNING id, created_at, attempts, rejections, language, recipient, subject, body, link",
        )
        .bind(id)
        .bind(now)
        .bind(now.plus(LEASE))
        .fetch_all(db.writer())
        .await?;
        if let Some(queued) = claimed.into_iter().next() {
            return Ok(Some(queued));
        }
    }
}

fn back_off(attempts: i64) -> SignedDuration {
    FIRST_RETRY.saturating_mul(1 << (attempts - 1).clamp(0, 16)).min(LONGEST_WAIT)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn waits_double_up_to_half_an_hour() {
        let waits = [1, 2, 3, 8, 9, 1000].map(|attempts| back_off(attempts).as_secs());
        assert_eq!(waits, [10, 20, 40, 1280, 1800, 1800]);
    }
}
