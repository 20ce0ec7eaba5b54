//! The audit log, for administrators.

use super::text;
use crate::{
    audit::{self, Filter, Logged},
    history::log,
    web::kit::prelude::*,
};

fn read_filter(form: &mut Form, settings: &Settings) -> Filter {
    Filter {
        patient_name: form.text("patient").to_owned(),
        person_name: form.text("person").to_owned(),
        actions: form.all("action"),
        outcome: form.get("outcome"),
        from: form.day("first_day").map(|day| Moment::start_of(day, &settings.time_zone)),
        until: form.day("last_day").map(|day| Moment::end_of(day, &settings.time_zone)),
        before: form.get("before"),
        ..Filter::default()
    }
}

pub async fn log(mut v: Visit) -> Reply {
    let filter = read_filter(&mut v.form, &v.settings);
    let (page, words) = (log::review(&v.hospital, &v.staff(), &filter).await?, v.words());
    let mut actions: Vec<Choice> =
        audit::Action::ALL.iter().map(|&action| Choice::new(action, action_name(action))).collect();
    actions.sort_by(|a, b| a.label.cmp(&b.label));
    let page = pages::office::AuditLog {
        events: page.events.iter().map(|event| describe(&words, event)).collect(),
        pager: v.log_pager(page.older),
        actions,
        outcomes: outcome_choices(),
    };
    v.show(page).await
}

pub(super) fn describe(words: &Words, event: &Logged) -> pages::office::Event {
    let nobody = if event.origin == "server" { "The server" } else { "Not signed in" };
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

pub fn routes() -> Vec<crate::web::routes::Route> {
    vec![crate::web::routes::page("/admin/audit", log)]
}
