//! What the server does between requests. No access depends on any of it having run.

use std::{fmt::Display, time::Duration};

use tokio::{
    sync::watch,
    time::{sleep, timeout},
};

use crate::{
    access::{Hospital, Result},
    accounts,
    consent::reminders,
    notify::{outbox::Courier, transport::Postman},
    registry::proxies,
    tasks::warnings,
};

/// Also how soon a retry, or mail queued by another node or a command, goes out.
const MAIL_ROUND: Duration = Duration::from_secs(5);
/// For this long, at most, an event could be altered without a trace.
const SEALING_ROUND: Duration = Duration::from_millis(500);
const HOUSEKEEPING_ROUND: Duration = Duration::from_secs(10 * 60);
/// A database host that loses power closes no connection, so a query can wait for ever. Every job
/// commits as it goes, and takes up where it was cut off. This is well above one mail's time-out.
const LONGEST_STEP: Duration = Duration::from_secs(120);

/// Tells everything that runs in a server that it is time to finish.
#[derive(Debug, Clone, Default)]
pub struct Stop(watch::Sender<bool>);

impl Stop {
    pub fn now(&self) {
        self.0.send_replace(true);
    }

    /// The outcome of `work`, or `None` as soon as the stop has come.
    pub async fn unless_come<T>(&self, work: impl Future<Output = T>) -> Option<T> {
        let mut stopped = self.0.subscribe();
        tokio::select! {
            biased;
            _ = stopped.wait_for(|&stopped| stopped) => None,
            outcome = work => Some(outcome),
        }
    }
}

/// Sends reminders and warnings that are due, and clears away what has expired.
pub async fn housekeeping(hospital: &Hospital) -> Result<()> {
    reminders::send_due(hospital).await?;
    proxies::warn_of_coming_of_age(hospital).await?;
    warnings::warn_of_lapsed_delegations(hospital).await?;
    accounts::sweep(hospital).await
}

/// Runs until it is dropped. A round that fails is logged, and the next tries again.
pub async fn run(hospital: &Hospital, postman: &Postman) {
    run_until(hospital, postman, &Stop::default()).await;
}

/// As [`run`], and ends once `stop` has come and the mail that is being sent has gone.
pub async fn run_until(hospital: &Hospital, postman: &Postman, stop: &Stop) {
    tokio::join!(
        keep_mailing(hospital, postman, stop),
        stop.unless_come(keep_house(hospital)),
        stop.unless_come(keep_sealing(hospital)),
    );
}

async fn keep_mailing(hospital: &Hospital, postman: &Postman, stop: &Stop) {
    let mut job = Job::new("working through the outbox");
    let mut courier = Courier::new(hospital.db(), hospital.clock(), postman);
    let mut pause = Duration::ZERO;
    while stop.unless_come(timeout(pause, hospital.mail_queued().notified())).await.is_some() {
        let attempt = job.step(courier.deliver_next()).await;
        let may_go_on = attempt.is_some_and(|attempt| attempt.may_go_on());
        pause = if may_go_on { Duration::ZERO } else { MAIL_ROUND };
    }
    job.step(courier.settle()).await;
}

async fn keep_house(hospital: &Hospital) {
    let mut job = Job::new("housekeeping");
    loop {
        job.step(housekeeping(hospital)).await;
        sleep(HOUSEKEEPING_ROUND).await;
    }
}

/// Care goes on while sealing cannot. A lasting cause is also shown on the log's page.
async fn keep_sealing(hospital: &Hospital) {
    let Ok(sealer) = hospital.sealer() else { return };
    let mut job = Job::new("sealing the audit log");
    loop {
        job.step(sealer.seal()).await;
        sleep(SEALING_ROUND).await;
    }
}

/// Logs a lasting failure once, and again when it is over.
struct Job {
    name: &'static str,
    failure: Option<String>,
}

impl Job {
    fn new(name: &'static str) -> Self {
        Self { name, failure: None }
    }

    async fn step<T>(&mut self, step: impl Future<Output = Result<T, impl Display>>) -> Option<T> {
        let outcome = match timeout(LONGEST_STEP, step).await {
            Ok(outcome) => outcome.map_err(|cause| cause.to_string()),
            Err(_) => Err("it took too long".to_owned()),
        };
        let failure = outcome.as_ref().err();
        if failure != self.failure.as_ref() {
            match failure {
                Some(cause) => tracing::error!("{} failed: {cause}", self.name),
                None => tracing::warn!("{} has resumed", self.name),
            }
            self.failure = failure.cloned();
        }
        outcome.ok()
    }
}
