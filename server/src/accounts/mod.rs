//! Accounts: passwords, invitations, signing in and staying signed in.

pub mod account;
pub mod invitations;
pub mod passwords;
pub mod secrets;
pub mod sessions;
pub mod sign_in;
pub mod submissions;
mod throttle;

use jiff::SignedDuration;

use crate::access::{Hospital, Result};

/// Deletes sessions, throttling counts and form receipts that can no longer matter.
pub async fn sweep(hospital: &Hospital) -> Result<()> {
    let long_ago = hospital.now().minus(SignedDuration::from_hours(24));
    for statement in [
        "DELETE FROM sessions WHERE seen_at < $1",
        "DELETE FROM attempts WHERE since < $1",
        "DELETE FROM submissions WHERE at < $1",
    ] {
        sqlx::query(statement).bind(long_ago).execute(hospital.db().writer()).await?;
    }
    Ok(())
}
