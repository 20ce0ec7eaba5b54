//! Remembering which forms have been sent, so that sending one twice does it once.

use crate::access::{Hospital, Result};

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
