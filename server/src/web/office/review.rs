//! The queue of accesses that patients have questioned.

use super::{log::describe, text};
use crate::{
    history::concerns::{self, Finding},
    web::kit::prelude::*,
};

fn finding_tag(finding: Option<Finding>) -> Tag {
    match finding {
        None => Tag::new("To review", Tone::Warn),
        Some(Finding::Justified) => Tag::new("Justified", Tone::Good),
        Some(Finding::Misuse) => Tag::new("Misuse", Tone::Bad),
    }
}

pub async fn queue(v: Visit) -> Reply {
    let (queue, words) =
        (concerns::queue(&v.hospital, &v.staff(), v.form.page()).await?, v.words());
    let items = v.listing(&queue, |concern| {
        Row::new(format!(
            "{} does not recognise an access by {}",
            concern.raised_by_name,
            text(concern.actor_name.as_ref())
        ))
        .href(format!("/admin/review/{}", concern.id))
        .icon(Icon::Flag, Tone::Plain)
        .tags([finding_tag(concern.finding)])
        .note(format!("Reported {}", words.moment(concern.raised_at)))
    });
    v.show(pages::office::Reviews { items }).await
}

pub async fn concern(mut v: Visit, Path(id): Path<ConcernId>) -> Reply {
    if v.form.submitted()
        && let Some(finding) = v.form.required("finding", "Choose what you found")
        && v.form
            .attempt(
                concerns::answer(&v.hospital, &v.staff(), id, finding, v.form.text("reply")).await,
            )?
            .is_some()
    {
        return v
            .done("Your finding is saved, and the patient has been told.", "/admin/review")
            .await;
    }
    let ((concern, access), words) =
        (concerns::open(&v.hospital, &v.staff(), id).await?, v.words());
    let access = describe(&words, &access);
    let facts = vec![
        Fact("Patient", concern.patient_name),
        Fact("Reported by", dotted([concern.raised_by_name, words.moment(concern.raised_at)])),
        Fact("Their message", concern.message),
        Fact("Access by", dotted([access.who, access.whence])),
        Fact("What", dotted([access.what, access.particulars])),
        Fact("When", dotted([access.when, access.number])),
        Fact("Outcome", dotted([access.outcome.text, access.reasons])),
        Fact("Finding", text(concern.finding.map(|finding| finding_tag(Some(finding)).text))),
        Fact("Reply", text(concern.reply)),
    ];
    let findings = [
        Choice::new(Finding::Justified, "Justified").hint("There was a good reason for it."),
        Choice::new(Finding::Misuse, "Misuse").hint("It should not have happened."),
    ];
    let findings = if concern.finding.is_none() { findings.into() } else { Vec::new() };
    v.show(pages::office::Review { title: "A patient’s report", facts, findings }).await
}
