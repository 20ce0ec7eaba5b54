//! The review queue and its items: patients' reports, flagged accesses, and approvals.

use super::{log::describe, text};
use crate::{
    access::Cause,
    audit::Logged,
    history::concerns,
    review::{
        approvals::{self, Wanted},
        flags,
        queue::{self, Item, Matter},
    },
    web::kit::prelude::*,
};

const QUEUE: &str = "/admin/review";
const CHOOSE_FINDING: &str = "Choose what you found";

/// Its name, its icon, and where its items are.
fn look(matter: Matter) -> (&'static str, Icon, &'static str) {
    match matter {
        Matter::Approval => ("Approval wanted", Icon::Lock, "/admin/approvals"),
        Matter::Override => ("Emergency that overrode a choice", Icon::Alert, "/admin/emergencies"),
        Matter::Emergency => ("Emergency", Icon::Pulse, "/admin/emergencies"),
        Matter::ShiftExtension => ("Extended shift", Icon::Clock, "/admin/emergencies"),
        Matter::Concern => ("A patient’s report", Icon::Flag, QUEUE),
        Matter::Refusals => ("Repeated refusals", Icon::Stop, "/admin/flags"),
        Matter::Mitigated => ("Access with a stated reason", Icon::Eye, "/admin/flags"),
    }
}

pub async fn queue(v: Visit) -> Reply {
    let (queue, words) =
        (queue::list(&v.hospital, &v.staff(), v.form.get("only"), v.form.page()).await?, v.words());
    let items = v.listing(&queue, |item: &Item| {
        let (name, icon, path) = look(item.matter);
        let tag = if item.done && item.finding.is_none() {
            Tag::new("Answered", Tone::Plain)
        } else {
            finding_tag(item.finding)
        };
        Row::new(dotted([name, item.who.as_deref().unwrap_or_default()]))
            .href(format!("{path}/{}", item.id))
            .icon(icon, if item.done { Tone::Plain } else { Tone::Warn })
            .tags([tag])
            .note(dotted([
                text(item.patient.as_ref().map(|name| format!("Record of {name}"))),
                words.moment(item.at),
            ]))
    });
    let matters = Matter::ALL.iter().map(|&matter| Choice::new(matter, look(matter).0)).collect();
    v.show(pages::office::Reviews { items, matters }).await
}

fn event_row(words: &Words, event: &Logged) -> Row {
    let event = describe(words, event);
    Row::new(dotted([event.what, event.who]))
        .tags([event.outcome])
        .note(dotted([event.when, event.number, event.whence]))
        .note(dotted([event.patient, event.particulars, event.reasons]))
}

fn to_trust(staff: Option<PersonId>) -> Vec<Action> {
    staff
        .map(|staff| Action::link("Their trust", format!("/admin/staff/{staff}/trust")))
        .into_iter()
        .collect()
}

fn found(finding: Option<Finding>) -> Fact {
    Fact("Finding", text(finding.map(|_| finding_tag(finding).text)))
}

pub async fn concern(mut v: Visit, Path(id): Path<ConcernId>) -> Reply {
    if v.form.submitted()
        && let Some(finding) = v.form.required("finding", CHOOSE_FINDING)
        && v.form
            .attempt(
                concerns::answer(&v.hospital, &v.staff(), id, finding, v.form.text("reply")).await,
            )?
            .is_some()
    {
        return v.done("Your finding is saved, and the patient has been told.", QUEUE).await;
    }
    let ((concern, access), words) =
        (concerns::open(&v.hospital, &v.staff(), id).await?, v.words());
    let page = pages::office::Review {
        title: look(Matter::Concern).0,
        actions: to_trust(access.actor_id.filter(|_| access.actor_job.is_some())),
        facts: vec![
            Fact("Patient", concern.patient_name),
            Fact("Reported by", dotted([concern.raised_by_name, words.moment(concern.raised_at)])),
            Fact("Their message", concern.message),
            found(concern.finding),
            Fact("Reply", text(concern.reply)),
        ],
        events: vec![event_row(&words, &access)],
        findings: if concern.finding.is_none() { finding_choices() } else { Vec::new() },
        to_patient: true,
    };
    v.show(page).await
}

pub async fn flag(mut v: Visit, Path(id): Path<FlagId>) -> Reply {
    if v.form.submitted()
        && let Some(finding) = v.form.required("finding", CHOOSE_FINDING)
        && v.form
            .attempt(
                flags::conclude(&v.hospital, &v.staff(), id, finding, v.form.text("note")).await,
            )?
            .is_some()
    {
        return v.done("Your finding is saved.", QUEUE).await;
    }
    let ((flagged, events), words) = (flags::open(&v.hospital, &v.staff(), id).await?, v.words());
    let (matter, purpose) = match flagged.cause {
        Cause::Mitigated => {
            (Matter::Mitigated, events.first().and_then(|event| event.detail_and_purpose().1))
        }
        Cause::Refusals => (Matter::Refusals, None),
    };
    let page = pages::office::Review {
        title: look(matter).0,
        actions: to_trust(Some(flagged.staff_id.person())),
        facts: vec![
            Fact("Who", flagged.name),
            Fact("When", words.moment(flagged.at)),
            Fact("Their reason", text(purpose)),
            found(flagged.finding),
            Fact("Note", text(flagged.note)),
        ],
        events: events.iter().map(|event| event_row(&words, event)).collect(),
        findings: if flagged.finding.is_none() { finding_choices() } else { Vec::new() },
        to_patient: false,
    };
    v.show(page).await
}

pub fn approval_facts(v: &Visit, wanted: &Wanted) -> Vec<Fact> {
    let words = v.words();
    let answer = match (wanted.answered_at, wanted.until) {
        (None, _) => {
            let count = v.settings.risk.approval_hours;
            Fact(v.say("fact-how-long"), fill!(v, "date-hours", count))
        }
        (_, Some(until)) => {
            Fact(v.say("approval-answer"), fill!(v, "approval-until", until = words.end(until)))
        }
        (_, None) => Fact(v.say("approval-answer"), v.say("approval-refused").to_owned()),
    };
    let reason =
        if wanted.purpose.is_empty() { v.say("approval-no-reason") } else { &wanted.purpose };
    vec![
        Fact(v.say("fact-who"), dotted([&wanted.name, &wanted.job_title])),
        Fact(v.say("approval-reason"), reason.to_owned()),
        Fact(v.say("approval-asked"), words.moment(wanted.asked_at)),
        answer,
    ]
}

pub async fn approval(v: Visit, Path(id): Path<ApprovalId>) -> Reply {
    if let Some(approves) = v.form.get("answer").filter(|_| v.form.submitted()) {
        approvals::answer(&v.hospital, &v.staff(), id, approves).await?;
        return v.done("Your answer is saved.", QUEUE).await;
    }
    let wanted = approvals::open(&v.hospital, &v.staff(), id).await?;
    let what = format!("{} {}", humanised(wanted.operation.code()), parts([&wanted.kind]));
    let page = pages::common::Approval {
        question: format!("Approve this access by {}?", wanted.name),
        back: Action::link("Review", QUEUE),
        why_asked: "They have a ground for it, but its risk is above the threshold. The patient has been asked too.".to_owned(),
        facts: [vec![Fact("Patient", wanted.patient_name.clone()), Fact("What", what)], approval_facts(&v, &wanted)].concat(),
        waiting: wanted.answered_at.is_none(),
        in_force: wanted.is_in_force(v.hospital.now()),
    };
    v.show(page).await
}
