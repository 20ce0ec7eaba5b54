//! What the server does between requests. No access depends on any of it having run.

use std::time::Duration;

use crate::{
    access::{Hospital, Result},
    accounts,
    consent::reminders,
    notify::{outbox, transport::Postman},
    registry::proxies,
};

/// Also how soon a retry, or mail queued by another node or a command, goes out.
const MAIL_ROUND: Duration = Duration::from_secs(5);
/// For this long, at most, an event could be altered without a trace.
const SEALING_ROUND: Duration = Duration::from_millis(500);
const HOUSEKEEPING_ROUND: Duration = Duration::from_secs(10 * 60);

/// Sends reminders and warnings that are due, and clears away what has expired.
pub async fn housekeeping(hospital: &Hospital) -> Result<()> {
    reminders::send_due(hospital).await?;
    proxies::warn_of_coming_of_age(hospital).await?;
    accounts::sweep(hospital).await
}

/// Runs until it is dropped. A round that fails is logged, and the next tries again.
pub async fn run(hospital: &Hospital, postman: &Postman) {
    let mail = async {
        loop {
            if let Err(error) = outbox::deliver_due(hospital.db(), hospital.clock(), postman).await
            {
                tracing::error!("the outbox could not be read: {error}");
            }
            _ = tokio::time::timeout(MAIL_ROUND, hospital.mail_queued().notified()).await;
        }
    };
    let chores = async {
        loop {
            if let Err(error) = housekeeping(hospital).await {
                tracing::error!("housekeeping failed: {error}");
            }
            tokio::time::sleep(HOUSEKEEPING_ROUND).await;
        }
    };
    tokio::join!(mail, chores, keep_sealing(hospital));
}

/// Care goes on while sealing cannot. A lasting cause is logged once, and shown on the log's page.
async fn keep_sealing(hospital: &Hospital) {
    let Ok(sealer) = hospital.sealer() else { return };
    let mut reported = None;
    loop {
        let failure = sealer.seal().await.err().map(|error| error.to_string());
        if let Some(cause) = failure.as_ref().filter(|_| failure != reported) {
            tracing::error!("the audit log is not being sealed: {cause}");
        }
        reported = failure;
        tokio::time::sleep(SEALING_ROUND).await;
    }
}
