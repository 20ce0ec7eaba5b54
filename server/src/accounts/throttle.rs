//! Slowing down guesses. Counts are in the database, so they hold across restarts and nodes, and
//! are taken before the guess is checked, so that guesses made at once all count.

use std::net::IpAddr;

use jiff::SignedDuration;

use super::secrets;
use crate::access::{Hospital, Result};

pub const WINDOW: SignedDuration = SignedDuration::from_mins(15);

/// One kind of guess, at one account or code, from one address.
pub struct Attempt {
    /// Narrowest first. A guess that one limit stops does not count against the wider ones, so
    /// one address cannot lock an account for everybody, nor one account an address.
    limits: [(String, i64); 3],
}

impl Attempt {
    pub fn new(purpose: &str, target: &str, address: Option<IpAddr>) -> Self {
        let address = address.map(network).unwrap_or_default();
        let key =
            |target: &str, address: &str| secrets::hash(format!("{purpose}\n{address}\n{target}"));
        Self {
            limits: [
                (key(target, &address), 5),
                (key("*", &address), 200),
                (key(target, "*"), 100),
            ],
        }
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
        let [(narrow, _), (address, _), (target, _)] = &self.limits;
        sqlx::query(
            "UPDATE attempts SET count = CASE WHEN key_hash = $1 THEN 0 ELSE count - 1 END
             WHERE key_hash IN ($1, $2, $3)",
        )
        .bind(narrow)
        .bind(address)
        .bind(target)
        .execute(hospital.db().writer())
        .await?;
        Ok(())
    }
}

/// One IPv6 customer has a whole /64 to guess from.
fn network(address: IpAddr) -> String {
    match address.to_canonical() {
        IpAddr::V4(address) => address.to_string(),
        IpAddr::V6(address) => format!("{:x}", address.to_bits() >> 64),
    }
}
