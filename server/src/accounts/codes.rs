//! Checking the second step of a sign-in: a code from the app, or a recovery code. Each works once.

use jiff::SignedDuration;

use super::{
    account::Login,
    alerts::Alert,
    secrets,
    totp::{self, Seed},
};
use crate::{
    access::{Gate, Result, Work},
    db::Conn,
    decision::{Reason, Verdict, require},
    domain::{Moment, PersonId},
    notify::outbox,
};

const RECOVERY_CODES: usize = 10;
/// After this many wrong codes in a row, each further try waits for [`PAUSE`].
const FREE_TRIES: i64 = 5;
const PAUSE: SignedDuration = SignedDuration::from_mins(1);
/// After this many, only a recovery code works.
const MOST_TRIES: i64 = 100;

/// Uses the code up. Only someone who has the password gets here, so nobody else can spend the
/// tries; and recovery codes are too long to guess, so nothing stops them.
///
/// With no `login` it refuses after the same work, so that timing tells nothing.
pub(super) async fn redeem(gate: &mut Gate, login: Option<&Login>, typed: &str) -> Result<Verdict> {
    let (person, now) = (login.map_or_else(PersonId::random, |login| login.id), gate.env().now);
    let (verdict, alert) = if totp::looks_like_code(typed) {
        gate.note(|event| event.detail("code from an app"));
        from_app(gate.db(), person, typed, now).await?
    } else {
        gate.note(|event| event.detail("recovery code"));
        for_recovery(gate.db(), person, typed).await?
    };
    if verdict.is_ok() {
        forgive(gate.db(), person).await?;
    }
    if let Some(mail) = alert.and_then(|alert| alert.mail_to(login?)) {
        outbox::enqueue(gate.db(), now, &mail).await?;
    }
    Ok(verdict)
}

/// Forgets their wrong codes.
pub(super) async fn forgive(conn: &mut Conn, person: PersonId) -> Result<()> {
    let update = sqlx::query("UPDATE authenticators SET failures = 0 WHERE person_id = $1");
    update.bind(person).execute(conn).await?;
    Ok(())
}

async fn from_app(
    conn: &mut Conn,
    person: PersonId,
    typed: &str,
    now: Moment,
) -> Result<(Verdict, Option<Alert>)> {
    // Counting first locks the row, so codes that come at once are taken in turn.
    let counted: Vec<(String, i64, i64)> = sqlx::query_as(
        "UPDATE authenticators SET failures = failures + 1, tried_at = $2
         WHERE person_id = $1 AND failures < $3 AND (failures < $4 OR tried_at <= $5)
         RETURNING seed, last_step, failures",
    )
    .bind(person)
    .bind(now)
    .bind(MOST_TRIES)
    .bind(FREE_TRIES)
    .bind(now.minus(PAUSE))
    .fetch_all(&mut *conn)
    .await?;
    let Some((seed, last_step, failures)) = counted.into_iter().next() else {
        let spent = sqlx::query(
            "SELECT failures FROM authenticators WHERE person_id = $1 AND failures >= $2",
        );
        let spent = spent.bind(person).bind(MOST_TRIES).fetch_optional(conn).await?.is_some();
        return Ok((Err(if spent { Reason::CodesStopped } else { Reason::CodesThrottled }), None));
    };
    let Some(step) = Seed(seed).step_of(typed, now)?.filter(|&step| step > last_step) else {
        let alert = [FREE_TRIES, MOST_TRIES].contains(&failures).then_some(Alert::WrongCodes);
        return Ok((Err(Reason::BadCode), alert));
    };
    let spend = sqlx::query("UPDATE authenticators SET last_step = $2 WHERE person_id = $1");
    spend.bind(person).bind(step).execute(conn).await?;
    Ok((Ok(()), None))
}

async fn for_recovery(
    conn: &mut Conn,
    person: PersonId,
    typed: &str,
) -> Result<(Verdict, Option<Alert>)> {
    let spend = sqlx::query("DELETE FROM recovery_codes WHERE person_id = $1 AND code_hash = $2");
    let spent = spend.bind(person).bind(stored(typed)).execute(conn).await?.rows_affected() == 1;
    Ok((require(spent, Reason::BadCode), spent.then_some(Alert::RecoveryCodeUsed)))
}

fn stored(code: &str) -> String {
    secrets::hash(secrets::as_meant(code))
}

/// New recovery codes, in place of any others. At 120 bits each, a plain hash keeps them safe.
pub(super) async fn issue(work: &mut Work, person: PersonId) -> Result<Vec<String>> {
    withdraw(work, person).await?;
    let codes: Vec<_> =
        (0..RECOVERY_CODES).map(|_| secrets::readable::<6>()).collect::<Result<_>>()?;
    for code in &codes {
        let keep = sqlx::query("INSERT INTO recovery_codes (person_id, code_hash) VALUES ($1, $2)");
        keep.bind(person).bind(stored(code)).execute(work.db()).await?;
    }
    Ok(codes)
}

pub(super) async fn withdraw(work: &mut Work, person: PersonId) -> Result<()> {
    let delete = sqlx::query("DELETE FROM recovery_codes WHERE person_id = $1");
    delete.bind(person).execute(work.db()).await?;
    Ok(())
}
