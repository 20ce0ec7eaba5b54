//! The audit log, for administrators.

mod downloads;
mod overview;

use super::text;
use crate::{
    audit::{self, Filter, Logged},
    decision::Reason,
    history::log::{self, Review},
    web::{
        kit::prelude::*,
        routes::{Route, button, page},
    },
};

const LOG: &str = "/admin/audit";

pub fn routes() -> Vec<Route> {
    vec![
        page(LOG, events),
        page("/admin/audit/events.csv", downloads::csv),
        page("/admin/audit/events.jsonl", downloads::json_lines),
        page("/admin/audit/checkpoint", downloads::checkpoint),
        button("/admin/audit/verify", overview::verify),
        page("/my/{patient}/history/{event}/receipt", downloads::receipt),
    ]
}

fn read_filter(form: &mut Form, settings: &Settings) -> Filter {
    Filter {
        patient_name: form.text("patient").to_owned(),
        person_name: form.text("person").to_owned(),
        actions: form.all("action"),
        outcome: form.get("outcome"),
        reason: form.get("ground"),
        from: form.day("first_day").map(|day| Moment::start_of(day, &settings.time_zone)),
        until: form.day("last_day").map(|day| Moment::end_of(day, &settings.time_zone)),
        before: form.get("before"),
        ..Filter::default()
    }
}

async fn events(mut v: Visit) -> Reply {
    let filter = read_filter(&mut v.form, &v.settings);
    let words = v.words();
    let (page, seal, activity) = if v.form.fields().is_empty() {
        let Review { page, activity, integrity } =
            log::review(&v.hospital, &v.staff(), &filter).await?;
        (page, overview::seal(&words, integrity), Some(overview::activity(&activity)))
    } else {
        // The chart shows the whole log, which would mislead above a part of it.
        let (page, troubles) = log::search(&v.hospital, &v.staff(), &filter).await?;
        (page, overview::alarms(troubles), None)
    };
    let export = |label: &str, file: &str| {
        Action::link(label, v.keeping_search(&format!("{LOG}/{file}"), &[]))
    };
    let page = pages::office::AuditLog {
        seal,
        activity,
        events: page.events.iter().map(|event| describe(&words, event)).collect(),
        pager: v.log_pager(page.older),
        exports: vec![
            export("Export CSV", "events.csv"),
            export("Export JSON Lines", "events.jsonl"),
        ],
        actions: alphabetical(audit::Action::ALL.iter().map(|&a| Choice::new(a, action_name(a)))),
        outcomes: outcome_choices(),
        grounds: alphabetical(Reason::ALL.iter().map(|r| Choice::new(r, humanised(r.code())))),
    };
    v.show(page).await
}

fn alphabetical(choices: impl Iterator<Item = Choice>) -> Vec<Choice> {
    let mut choices: Vec<Choice> = choices.collect();
    choices.sort_by(|a, b| a.label.cmp(&b.label));
    choices
}

pub(super) fn describe(words: &Words, event: &Logged) -> pages::office::Event {
    let nobody = if event.origin == "server" { "The server" } else { "Not signed in" };
    let nobody = event.system().unwrap_or(nobody);
    // Enough of an entry's identifier to tell it from the patient's others.
    let entry = event.entry_id.map(|entry| format!("entry {:.8}", entry.to_string()));
    pages::office::Event {
        when: words.exactly(event.at),
        number: format!("No. {}", event.id),
        who: event.actor_name.clone().unwrap_or_else(|| nobody.to_owned()),
        whence: dotted([
            text(event.capacity.map(|capacity| format!("as {capacity}"))),
            event.origin.clone(),
        ]),
        what: action_name(event.action),
        particulars: dotted([
            text(event.subject_name.as_ref()),
            text(event.case_code.as_ref().map(|code| format!("case {code}"))),
            text(entry),
            event.detail.clone(),
        ]),
        patient: event.patient_name.clone().unwrap_or_else(|| "–".to_owned()),
        outcome: outcome_tag(event.outcome),
        reasons: dotted(event.reasons.iter().map(|reason| reason.code())),
    }
}
