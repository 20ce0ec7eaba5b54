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
    tokio::join!(mail, chores);
}
