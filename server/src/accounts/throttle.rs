//! Slowing down guesses. Counts are in the database, so they hold across restarts and nodes, and
//! are taken before the guess is checked, so that guesses made at once all count.

use std::net::IpAddr;

use jiff::SignedDuration;

use super::secrets;
use crate::{
    access::{Hospital, Result},
    rates::subscriber,
};

pub const WINDOW: SignedDuration = SignedDuration::from_mins(15);

/// One kind of guess, at one account or code, from one address.
pub struct Attempt {
    /// Narrowest first. A guess that one limit stops does not count against the wider ones, so
    /// one address cannot lock an account for everybody, nor one account an address.
    limits: Vec<(String, i64)>,
}

impl Attempt {
    pub fn new(purpose: &str, target: &str, address: Option<IpAddr>) -> Self {
        let from = address.map(|address| subscriber(address).to_string()).unwrap_or_default();
        let key = |target: &str, from: &str| secrets::hash(format!("{purpose}\n{from}\n{target}"));
        let mut limits = vec![(key(target, &from), 5)];
        // Those with no address have nothing in common, and must not share a count.
        limits.extend(address.map(|_| (key("\n", &from), 200)));
        limits.push((key(target, "*"), 100));
        Self { limits }
    }

    /// Counts the attempt, and says whether it may go ahead.
    pub async fn allowed(&self, hospital: &Hospital) -> Result<bool> {
        let now = hospital.now();
        for (key, limit) in &self.limits {
            let counts: Vec<i64> = sqlx::query_scalar(
                "INSERT INTO attempts (key_hash, since, count) VALUES ($1, $2, 1)
                 ON CONFLICT (key_hash) DO UPDATE SET
                     count = CASE WHEN attempts.since <= $3 THEN 1 ELSE attempts.count + 1 END,
                     since = CASE WHEN attempts.since <= $3 THEN $2 ELSE attempts.since END
                 RETURNING count",
            )
            .bind(key)
            .bind(now)
            .bind(now.minus(WINDOW))
            .fetch_all(hospital.db().writer())
            .await?;
            if counts.iter().any(|count| count > limit) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A right guess is not held against anyone.
    pub async fn succeeded(&self, hospital: &Hospital) -> Result<()> {
        let key = |index: usize| self.limits.get(index).map(|(key, _)| key.clone());
        sqlx::query(
            "UPDATE attempts SET count = CASE WHEN key_hash = $1 THEN 0 ELSE count - 1 END
             WHERE key_hash IN ($1, $2, $3)",
        )
        .bind(key(0))
        .bind(key(1))
        .bind(key(2))
        .execute(hospital.db().writer())
        .await?;
        Ok(())
    }
}
