//! Remembering which forms have been sent, so that sending one twice does it once.

use std::time::Duration;

use tokio::time::sleep;

use crate::access::{Hospital, Result};

const LOOK_AGAIN: Duration = Duration::from_millis(100);
const LOOKS: u32 = 100;
const SETTLE_AGAIN: Duration = Duration::from_secs(2);
const SETTLINGS: u32 = 1800;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Seen {
    Never,
    /// It is being worked on now.
    Pending,
    /// It was carried out, and led to this page.
    Done(String),
}

/// Claims the form, unless it has been claimed before.
pub async fn claim(hospital: &Hospital, form_hash: &str) -> Result<Seen> {
    let claim = sqlx::query(
        "INSERT INTO submissions (form_hash, at) VALUES ($1, $2) ON CONFLICT DO NOTHING",
    );
    if claim
        .bind(form_hash)
        .bind(hospital.now())
        .execute(hospital.db().writer())
        .await?
        .rows_affected()
        == 1
    {
        return Ok(Seen::Never);
    }
    let earlier =
        sqlx::query_scalar("SELECT led_to FROM submissions WHERE form_hash = $1").bind(form_hash);
    let led_to: Option<Option<String>> =
        earlier.fetch_optional(&mut *hospital.db().read().await?).await?;
    Ok(led_to.flatten().map_or(Seen::Pending, Seen::Done))
}

/// Notes where the form led. One that led nowhere was not carried out, and can be sent again.
pub async fn settle(hospital: &Hospital, form_hash: &str, led_to: Option<&str>) -> Result<()> {
    let query = match led_to {
        Some(page) => {
            sqlx::query("UPDATE submissions SET led_to = $1 WHERE form_hash = $2").bind(page)
        }
        None => sqlx::query("DELETE FROM submissions WHERE form_hash = $1"),
    };
    query.bind(form_hash).execute(hospital.db().writer()).await?;
    Ok(())
}

/// As [`claim`], but waits a while for an earlier sending to end.
pub(crate) async fn claim_patiently(hospital: &Hospital, form_hash: &str) -> Result<Seen> {
    for _ in 0..LOOKS {
        match claim(hospital, form_hash).await? {
            Seen::Pending => sleep(LOOK_AGAIN).await,
            settled => return Ok(settled),
        }
    }
    Ok(Seen::Pending)
}

/// As [`settle`], but keeps trying in the background. A form that failed along with the database
/// can then be sent again once that is back.
pub(crate) async fn settle_surely(hospital: Hospital, form_hash: String, led_to: Option<String>) {
    let Err(error) = settle(&hospital, &form_hash, led_to.as_deref()).await else { return };
    tracing::error!("a form's outcome could not be noted: {error}");
    tokio::spawn(async move {
        for _ in 0..SETTLINGS {
            sleep(SETTLE_AGAIN).await;
            if settle(&hospital, &form_hash, led_to.as_deref()).await.is_ok() {
                return;
            }
        }
    });
}
