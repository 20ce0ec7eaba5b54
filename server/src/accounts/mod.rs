//! Accounts: passwords, second steps, invitations, signing in and staying signed in.

pub mod account;
mod alerts;
pub mod blocklist;
mod codes;
pub mod devices;
pub mod identities;
pub mod invitations;
pub mod languages;
pub mod passwords;
pub mod proof;
pub mod provider;
pub mod secrets;
pub mod sessions;
pub mod sign_in;
pub mod submissions;
mod throttle;
pub mod totp;
pub mod two_step;

use jiff::SignedDuration;

use crate::access::{Hospital, Result};

/// Deletes sessions, throttling counts and form receipts that can no longer matter.
pub async fn sweep(hospital: &Hospital) -> Result<()> {
    let long_ago = hospital.now().minus(SignedDuration::from_hours(24));
    for (statement, before) in [
        ("DELETE FROM sessions WHERE seen_at < $1", hospital.now().minus(sessions::IDLE_TIME_OUT)),
        ("DELETE FROM attempts WHERE since < $1", long_ago),
        ("DELETE FROM submissions WHERE at < $1", long_ago),
    ] {
        sqlx::query(statement).bind(before).execute(hospital.db().writer()).await?;
    }
    Ok(())
}
