//! How busy the log has been. The sealer keeps count as it goes, so that a chart reads no events.

use std::{collections::BTreeMap, sync::LazyLock};

use jiff::{ToSpan, civil::Date, tz::TimeZone};

use super::leaf::Stored;
use crate::{
    db::{
        Conn, Json,
        packed::{Packed, list, row},
    },
    decision::Outcome,
    domain::Moment,
};

/// In microseconds.
const QUARTER_HOUR: i64 = 15 * 60 * 1_000_000;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Tally {
    pub allowed: i64,
    pub refused: i64,
}

pub(super) async fn count(conn: &mut Conn, events: &[Stored]) -> sqlx::Result<()> {
    let mut quarters = BTreeMap::<i64, Tally>::new();
    for Stored { shown, .. } in events {
        let tally = quarters.entry(shown.at - shown.at % QUARTER_HOUR).or_default();
        if shown.outcome == Outcome::Deny.code() {
            tally.refused += 1;
        } else {
            tally.allowed += 1;
        }
    }
    for (since, Tally { allowed, refused }) in quarters {
        let add = sqlx::query(
            "INSERT INTO audit_activity (since, allowed, refused) VALUES ($1, $2, $3)
             ON CONFLICT (since) DO UPDATE
             SET allowed = audit_activity.allowed + $2, refused = audit_activity.refused + $3",
        );
        add.bind(since).bind(allowed).bind(refused).execute(&mut *conn).await?;
    }
    Ok(())
}

/// Each of the `days` days that end with `last`, quiet ones too.
pub async fn by_day(
    conn: &mut Conn,
    last: Date,
    days: usize,
    zone: &TimeZone,
) -> sqlx::Result<BTreeMap<Date, Tally>> {
    let mut tallies: BTreeMap<Date, Tally> =
        last.series(-1.day()).take(days).map(|day| (day, Tally::default())).collect();
    let first = tallies.keys().next().copied().unwrap_or(last);
    static QUARTERS: LazyLock<Packed> = LazyLock::new(|| {
        let within = "audit_activity WHERE since >= $1 AND since < $2";
        Packed::new(format!("SELECT {}", list(&row("since, allowed, refused"), within)))
    });
    let Json(quarters): Json<Vec<(i64, i64, i64)>> = sqlx::query_scalar(QUARTERS.on(conn))
        .bind(Moment::start_of(first, zone))
        .bind(Moment::end_of(last, zone))
        .fetch_one(conn)
        .await?;
    for (since, allowed, refused) in quarters {
        let tally = tallies.entry(Moment::from_micros(since).date(zone)).or_default();
        tally.allowed += allowed;
        tally.refused += refused;
    }
    Ok(tallies)
}
