//! What stands above the events: whether the log can be trusted, and how busy it has been.

use std::collections::BTreeMap;

use jiff::civil::Date;
use pages::office::{Activity, ActivityDay, Seal};

use super::LOG;
use crate::{
    audit::seal::{Standing, activity::Tally},
    history::log::{self, Integrity},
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

pub(super) fn seal(words: &Words, Integrity { standing, verification }: Integrity) -> Seal {
    let (mut alarms, mut facts) = (Vec::new(), Vec::new());
    let mut actions = vec![Action::post("Check the whole log", format!("{LOG}/verify"), &[])];
    match standing {
        Ok(Standing { latest, unsealed }) => {
            let sealed = latest.as_ref().map_or(0, |(_, checkpoint)| checkpoint.size);
            facts.extend([
                Fact("Latest checkpoint", counted(sealed as usize, "event", "events")),
                Fact("Awaiting sealing", counted(unsealed as usize, "event", "events")),
            ]);
            facts.extend(latest.map(|(key, _)| Fact("Key", key.fingerprint())));
            actions.push(Action::link("Download a checkpoint", format!("{LOG}/checkpoint")));
        }
        Err(cause) => alarms.push(format!("New events are not being sealed: {cause}.")),
    }
    let checked = verification.map_or("Not yet".to_owned(), |found| {
        alarms.extend(found.fault.map(|fault| format!("The log failed its last check. {fault}.")));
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
