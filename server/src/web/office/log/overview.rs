//! What stands above the events: whether the log can be trusted, and how busy it has been.

use std::collections::BTreeMap;

use jiff::civil::Date;
use pages::office::{Activity, ActivityDay, Seal};

use super::LOG;
use crate::{
    audit::seal::{Standing, activity::Tally},
    history::log::{self, Integrity, Troubles},
    web::kit::prelude::*,
};

pub async fn verify(v: Visit) -> Reply {
    let found = log::verify(&v.hospital, &v.staff()).await?;
    match found.fault {
        // The page raises the alarm, which a green "done" must not soften.
        Some(_) => v.go(LOG),
        None => v.done(format!("All {} sealed events are intact.", found.sealed), LOG).await,
    }
}

pub(super) fn alarms(Troubles { stopped, fault }: Troubles) -> Seal {
    let stopped = stopped.map(|cause| format!("New events are not being sealed: {cause}."));
    let failed = fault.map(|fault| format!("The log failed its last check. {fault}."));
    let alarms = stopped.into_iter().chain(failed).collect();
    Seal { alarms, facts: Vec::new(), actions: Vec::new() }
}

pub(super) fn seal(words: &Words, integrity: Integrity) -> Seal {
    let Seal { alarms, mut facts, mut actions } = alarms(integrity.troubles());
    actions.push(Action::post("Check the whole log", format!("{LOG}/verify"), &[]));
    if let Ok(Standing { latest, unsealed }) = integrity.standing {
        let sealed = latest.as_ref().map_or(0, |(_, checkpoint)| checkpoint.size);
        facts.extend([
            Fact("Latest checkpoint", counted(sealed as usize, "event", "events")),
            Fact("Awaiting sealing", counted(unsealed as usize, "event", "events")),
        ]);
        facts.extend(latest.map(|(key, _)| Fact("Key", key.fingerprint())));
        actions.push(Action::link("Download a checkpoint", format!("{LOG}/checkpoint")));
    }
    let checked = integrity.verification.map_or("Not yet".to_owned(), |found| {
        let verdict = if found.fault.is_some() { "Failed" } else { "Intact" };
        format!("{verdict}, {}", words.moment(found.at))
    });
    facts.push(Fact("Last full check", checked));
    Seal { alarms, facts, actions }
}

pub(super) fn activity(days: &BTreeMap<Date, Tally>) -> Activity {
    let day = |(date, tally): (&Date, &Tally)| ActivityDay {
        date: date.strftime("%-d %b").to_string(),
        allowed: tally.allowed,
        refused: tally.refused,
    };
    Activity(days.iter().map(day).collect())
}
