//! Reading, adding and amending entries.

use super::cases::caption;
use crate::{
    access::Error,
    cases::view::{self, Intent},
    decision::Reason,
    records::{self, NewEntry, Place},
    web::kit::prelude::*,
};

pub async fn entry(mut v: Visit, Path(id): Path<EntryId>) -> Reply {
    let (caller, purpose) = (
        v.staff(),
        if v.form.submitted() { v.form.text("purpose").to_owned() } else { String::new() },
    );
    if v.form.submitted()
        && v.form.fields().iter().any(|(name, _)| name == "body")
        && v.form
            .attempt(
                records::amend_for(&v.hospital, &caller, id, v.form.text("body"), &purpose).await,
            )?
            .is_some()
    {
        // Coming back to the entry would ask for the reason all over again.
        let next = if purpose.is_empty() { &v.path } else { "/today" };
        return v.done("Your amendment is saved.", task_path(&v).as_deref().unwrap_or(next)).await;
    }
    let entry = match records::read_for(&v.hospital, &caller, id, &purpose).await {
        Ok(entry) => entry,
        Err(error)
            if error.is_refusal(Reason::PurposeRequired) || matches!(error, Error::Invalid(_)) =>
        {
            if v.form.submitted() {
                v.form.attempt::<()>(Err(error))?;
            }
            return v.show(pages::common::StatePurpose).await;
        }
        Err(error) => return Err(Failure::concealing(error)),
    };
    let words = v.words();
    let (whose, back) = match (&entry.patient, entry.cases.first()) {
        (Some(patient), _) => {
            (patient.name.clone(), Action::link("Record", format!("/patients/{}", patient.id)))
        }
        (None, Some(case)) => {
            (format!("Case {}", case.code), Action::link("Case", format!("/cases/{}", case.id)))
        }
        (None, None) => (String::new(), Action::link("Today", "/today")),
    };
    let from_case = entry.cases.iter().find(|case| Some(case.id) == v.form.get("case"));
    let back = from_case.map_or(back, |case| Action::link("Case", format!("/cases/{}", case.id)));
    let make_private = entry
        .may_make_private
        .then(|| Action::post("Make private", format!("/entries/{id}/private"), &[]));
    let page = pages::common::Entry {
        caption: dotted([whose, words.about_entry(&entry.heading)]),
        back: task_path(&v).map_or(back, |task| Action::link("Task", task)),
        tags: entry_tags(&entry.heading.facts),
        passages: words.passages(&entry.texts),
        actions: make_private.into_iter().collect(),
        may_amend: entry.may_amend,
        audience: None,
        title: entry.heading.title,
    };
    v.show(page).await
}

/// The way back, for someone who has come from a task.
fn task_path(v: &Visit) -> Option<String> {
    v.form.get::<TaskId>("task").map(|task| format!("/tasks/{task}"))
}

pub async fn make_private(v: Visit, Path(id): Path<EntryId>) -> Reply {
    records::set_private(&v.hospital, &v.staff(), id, true).await.map_err(Failure::concealing)?;
    v.done(
        "The entry is now private. Advisers and coordinators cannot see it.",
        &format!("/entries/{id}"),
    )
    .await
}

pub async fn write_in_record(mut v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let cancel = format!("/patients/{patient}");
    if save(&mut v, Place::Record(patient)).await? {
        return v.done("The entry is saved.", &cancel).await;
    }
    let (patient, kinds) = records::before_writing(&v.hospital, &v.staff(), patient).await?;
    show_form(
        &v,
        patient.name,
        "It is shared with no case until someone shares it.",
        cancel,
        &kinds,
    )
    .await
}

pub async fn write_in_case(mut v: Visit, Path(case): Path<CaseId>) -> Reply {
    let cancel = task_path(&v).unwrap_or_else(|| format!("/cases/{case}"));
    if save(&mut v, Place::Case(case)).await? {
        return v.done("The entry is saved.", &cancel).await;
    }
    let case = view::before(&v.hospital, &v.staff(), case, Intent::Write).await?;
    show_form(
        &v,
        caption(&case),
        "It is shared with this case, unless it is a therapy note.",
        cancel,
        &case.may.write,
    )
    .await
}

async fn save(v: &mut Visit, place: Place) -> Result<bool, Failure> {
    if !v.form.submitted() {
        return Ok(false);
    }
    let kind = v.form.required("kind", "Choose the kind of entry");
    let Some(kind) = kind else { return Ok(false) };
    let new = NewEntry {
        labels: v.form.all("labels"),
        purpose: v.form.text("purpose").to_owned(),
        ..NewEntry::new(kind, v.form.text("title"), v.form.text("body"))
    };
    Ok(v.form.attempt(records::add(&v.hospital, &v.staff(), place, &new).await)?.is_some())
}

async fn show_form(
    v: &Visit,
    caption: String,
    lead: &'static str,
    cancel: String,
    kinds: &[Kind],
) -> Reply {
    let kinds = kinds.iter().map(|&kind| Choice::new(kind, entry_name(kind))).collect();
    let labels = Label::common().map(|label| Choice::new(&label, label_name(&label))).collect();
    v.show(pages::staff::NewEntry { caption, lead, cancel, kinds, labels }).await
}
