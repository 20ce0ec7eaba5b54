//! Writing decisions down. Each has an audit row of its own, in one transaction with its
//! obligations. Concurrent decisions that change nothing else share that transaction.

use super::{Hospital, Result, Work, convoy::Errand, docket::Docket, obligations};
use crate::{
    audit::{self, EventId},
    db::{Conn, Reach},
    decision::Decision,
};

#[derive(Debug)]
pub(super) struct Line {
    pub docket: Docket,
    pub decision: Decision,
}

pub(super) async fn write(work: &mut Work, lines: &[Line]) -> Result<()> {
    let ids = record(work.db(), lines).await?;
    obligations::meet(work, ids.into_iter().zip(lines).collect()).await
}

async fn record(conn: &mut Conn, lines: &[Line]) -> sqlx::Result<Vec<EventId>> {
    let rows = lines.iter().map(|Line { docket, decision }| audit::Row {
        stamp: &docket.party.stamp,
        event: &docket.event,
        decision,
    });
    audit::record_all(conn, &rows.collect::<Vec<_>>()).await
}

impl Errand for Line {
    /// Comes once the line is durable.
    type Outcome = ();
    const MOST: usize = 1_000;

    async fn run(hospital: &Hospital, lines: &[Self]) -> Result<Vec<()>> {
        if let Some(line) = lines.iter().find(|line| obligations::has_any(line)) {
            let tx = hospital.db().begin(Reach::OnePatient).await?;
            let mut work = Work::new(hospital.clone(), tx, &line.docket.party);
            write(&mut work, lines).await?;
            work.commit().await?;
        } else {
            // One statement is a transaction already.
            record(&mut *hospital.db().writer().acquire().await?, lines).await?;
        }
        Ok(vec![(); lines.len()])
    }
}
