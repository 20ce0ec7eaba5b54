//! "Why?": each step of one decision.

use jiff::civil::DateTime;
use pages::office::Answer;

use super::{text, trust::band};
use crate::{
    decision::{Decision, Outcome, Reason, risk::Band},
    policy::why::{self, Explanation, Question, Subject},
    registry::{
        patients::{self, Search},
        settings,
    },
    web::kit::prelude::*,
};

/// Marks someone on the patient's side, who may be staff as well.
const PATIENTS_SIDE: &str = "for:";

pub async fn whom(v: Visit) -> Reply {
    settings::view(&v.hospital, &v.staff()).await?;
    let search =
        Search { query: v.form.text("q").to_owned(), page: v.form.page(), ..Search::default() };
    let (found, words) = (patients::search(&v.hospital, &v.staff(), &search).await?, v.words());
    let patients = v.listing(&found, |patient| {
        Row::person(&patient.name)
            .href(format!("/admin/why/{}", patient.id))
            .note(words.born(patient.born))
    });
    v.show(pages::office::WhyWhom { patients }).await
}

fn read(v: &mut Visit, patient: PatientId) -> Option<Question> {
    let actor = match v.form.text("who").strip_prefix(PATIENTS_SIDE) {
        Some(person) => person.parse().ok().map(|person| Actor::for_patient(person, patient)),
        None => {
            v.form.required("who", "Find the person by name, and choose them").map(Actor::staff)
        }
    };
    let (entry, operation) = (
        v.form.required("entry", "Choose an entry"),
        v.form.required("operation", "Choose an action"),
    );
    let at = v.form.required::<DateTime>("at", "Enter a date and a time");
    let address = v.form.optional("address", "Enter an address such as 10.1.2.3");
    let at = Moment::at_local(at?, &v.settings.time_zone);
    let question = Question {
        actor: actor?,
        entry: entry?,
        operation: operation?,
        at,
        address,
        has_purpose: v.form.has("has_purpose"),
    };
    v.form.is_sound().then_some(question)
}

pub async fn why(mut v: Visit, Path(id): Path<PatientId>) -> Reply {
    let Subject { patient, proxies, entries } = why::subject(&v.hospital, &v.staff(), id).await?;
    let mut answer = None;
    if v.form.submitted()
        && let Some(question) = read(&mut v, id)
    {
        answer = Some(steps(&why::explain(&v.hospital, &v.staff(), id, question).await?));
    }
    let (words, now) = (v.words(), v.hospital.now().local(&v.settings.time_zone));
    v.form.start_with([("at", now.strftime("%Y-%m-%dT%H:%M").to_string())]);

    let own = Choice::new(format!("{PATIENTS_SIDE}{id}"), &patient.name).hint("The patient");
    let proxies = proxies.iter().map(|proxy| {
        Choice::new(format!("{PATIENTS_SIDE}{}", proxy.person), &proxy.name)
            .hint(humanised(proxy.kind.code()))
    });
    let entries = entries.iter().filter_map(|(entry, dated)| {
        let id = entry.id?.to_string();
        let private = if entry.is_private() && entry.kind.is_protected() { "private" } else { "" };
        Some(Choice::new(
            &id,
            dotted([entry_name(entry.kind), private, &words.partial(*dated), &id[..8]]),
        ))
    });
    let who = v.finder(&v.staff(), "who", None, [own].into_iter().chain(proxies).collect()).await?;
    v.show(pages::office::Why {
        patient: patient.name.clone(),
        who,
        entries: entries.collect(),
        operations: operation_choices(),
        answer,
    })
    .await
}

fn codes<'a>(reasons: impl IntoIterator<Item = &'a Reason>) -> String {
    and_list(reasons.into_iter().map(|reason| reason.code().replace('_', " ")))
}

fn step(title: &str, passed: bool, finding: impl Into<String>) -> Row {
    let (icon, tone, tag) = if passed {
        (Icon::Check, Tone::Good, "Passes")
    } else {
        (Icon::Cross, Tone::Bad, "Refuses")
    };
    Row::new(title).icon(icon, tone).tag(tag, tone).line(finding)
}

fn steps(Explanation { active_account, trace, hospital_rules }: &Explanation) -> Answer {
    let with_rules = |row: Row, decision: &Decision| {
        let deciding = hospital_rules.iter().filter(|rule| decision.rules.contains(&rule.id));
        deciding.fold(row, |row, rule| row.line(format!("{}: {}", rule.id, rule.says)))
    };
    let decision = &trace.decision;
    let account = if *active_account {
        "The account is active."
    } else {
        "The account is unknown or deactivated."
    };
    let mut steps = vec![step("1. Account", *active_account, account)];
    if *active_account {
        steps.push(match &trace.prohibition {
            None => step("2. Hospital prohibitions", true, "No rule forbids it."),
            Some(refusal) if refusal.because(Reason::PolicyError) => with_rules(
                step("2. Hospital prohibitions", false, "A rule could not be evaluated."),
                refusal,
            ),
            Some(refusal) => with_rules(step("2. Hospital prohibitions", false, ""), refusal),
        });
    }
    match &trace.care {
        _ if steps.len() < 2 || trace.prohibition.is_some() => {}
        None => steps.push(step(
            "3. The patient and proxies",
            decision.permits(),
            format!("{}.", humanised(&codes(decision.reasons.iter()))),
        )),
        Some(care) => {
            let (grounds, risk) = (&care.grounds, care.risk);
            let waits = if decision.because(Reason::ConsentPending) {
                "None yet: a request waits for the patient."
            } else {
                "They have none."
            };
            let found = if grounds.reasons.is_empty() {
                waits.to_owned()
            } else {
                format!("{}.", humanised(&codes(grounds.reasons.iter())))
            };
            steps.push(with_rules(
                step("4a. A ground", !grounds.reasons.is_empty(), found),
                grounds,
            ));
            let said = text(
                Some(codes(care.restrictions.iter()))
                    .filter(|said| !said.is_empty())
                    .map(|said| format!("{}.", humanised(&said))),
            );
            steps.push(step(
                "4b. The patient’s say",
                said.is_empty(),
                if said.is_empty() { "Nothing stands against it.".to_owned() } else { said },
            ));
            let figures = format!(
                "Security level {:.1} against trust {:.2} gives risk {:.3}. {}.",
                risk.level,
                risk.trust,
                risk.risk,
                band(risk.band)
            );
            let by_rule = (decision.because(Reason::PurposeRequired)
                && risk.band != Band::NeedsPurpose)
                .then_some("A hospital rule asks for a reason.");
            let approved =
                decision.because(Reason::RiskApproved).then_some("It has been approved for now.");
            steps.push(
                step("4c. Risk", !care.held_by_risk, figures).line(text(by_rule.or(approved))),
            );
            if !decision.permits() || decision.because(Reason::Emergency) {
                let finding = match &care.window {
                    _ if decision.permits() => {
                        "A window is open, and covers this entry.".to_owned()
                    }
                    Ok(()) => "A window is open, but does not cover this entry.".to_owned(),
                    Err(reasons) => format!("No window is open: {}.", codes(reasons.iter())),
                };
                steps.push(step("5. Emergency", decision.permits(), finding));
            }
        }
    }
    let (word, tone) = match decision.outcome {
        Outcome::Permit => ("Permitted", Tone::Good),
        Outcome::Mitigated => ("Permitted, with a later review", Tone::Warn),
        Outcome::Deny => ("Refused", Tone::Bad),
    };
    Answer { sentence: format!("{word}: {}.", codes(decision.reasons.iter())), tone, steps }
}
