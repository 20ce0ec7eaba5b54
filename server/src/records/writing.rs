//! Adding and amending entries, and making them private. Nothing is ever erased.

use super::content::{self, NewText};
use crate::{
    access::{Caller, Gate, Hospital, Result, Scene, Target, entry_facts},
    audit::{Action, Event},
    cases::sharing,
    consent::receipts::{self, Channel, Choice},
    db::Flag,
    decision::{Reason, choices, require, teams},
    domain::*,
};

/// The detail that tells an amendment from a new entry in the log.
pub const AMENDMENT: &str = "amendment";

/// Where an entry is written. One written in a case is shared with it, unless it is a
/// psychotherapy note.
#[derive(Debug, Clone, Copy)]
pub enum Place {
    Record(PatientId),
    Case(CaseId),
}

#[derive(Debug, Clone)]
pub struct NewEntry {
    pub kind: Kind,
    pub labels: Set<Label>,
    pub title: String,
    pub body: String,
    /// May be empty.
    pub purpose: String,
}

impl NewEntry {
    pub fn new(kind: Kind, title: &str, body: &str) -> Self {
        Self {
            kind,
            labels: Set::default(),
            title: title.to_owned(),
            body: body.to_owned(),
            purpose: String::new(),
        }
    }
}

/// The kinds that the asker could add to the record, or in a case.
pub(crate) fn writable_kinds(scene: &Scene, case: Option<CaseId>) -> Vec<Kind> {
    let judge = scene.judge();
    let fitting = Kind::ALL.iter().copied().filter(|kind| case.is_none() || kind.is_clinical());
    fitting
        .filter(|&kind| {
            judge.is_within_reach(Operation::Write, &EntryFacts::written_in(kind, case))
        })
        .collect()
}

/// The operator, who has no ground to write, can still load entries, as an import does.
pub async fn add(
    hospital: &Hospital,
    caller: &Caller,
    place: Place,
    new: &NewEntry,
) -> Result<EntryId> {
    let (target, case) = match place {
        Place::Record(patient) => (Target::Patient(patient), None),
        Place::Case(case) => (Target::Case(case), Some(case)),
    };
    let (mut gate, scene) = Gate::on(hospital, caller, target, Action::Write).await?;
    gate.state_purpose(&new.purpose)?;
    if let Some(case) = case {
        let fits = teams::work_in(scene.facts(), case)
            .and(require(new.kind.is_clinical(), Reason::NotShareable));
        if let Err(reason) = fits {
            return Err(gate.refuse(reason).await);
        }
    }
    let id = EntryId::random();
    let facts = EntryFacts {
        id: Some(id),
        labels: new.labels.clone(),
        ..EntryFacts::written_in(new.kind, case)
    };
    let (mut work, permit) = if *caller == Caller::Operator {
        let mut work = gate.check(Ok(())).await?;
        let permit = work.permit_import(scene.patient(), id).await?;
        (work, permit)
    } else {
        gate.permit_write(&scene, Some(&facts)).await?
    };

    let mut problems = Problems::default();
    let title = problems.line("title", "a title", &new.title, limit::TITLE);
    let body = problems.text("body", "the text", &new.body, limit::TEXT);
    problems.into_result()?;
    let text =
        NewText { author: work.person().map(PersonId::as_staff), title: &title, body: &body };
    let today = PartialDate::Day(scene.env.today());
    content::create(&mut work, permit, (scene.patient(), &facts), Some(today), &text).await?;
    for &case in facts.shared_with.iter() {
        sharing::attach(&mut work, &scene, case, &facts).await?;
    }
    work.commit().await?;
    Ok(id)
}

pub async fn amend(hospital: &Hospital, caller: &Caller, id: EntryId, body: &str) -> Result<()> {
    amend_for(hospital, caller, id, body, "").await
}

/// `purpose` may be empty.
pub async fn amend_for(
    hospital: &Hospital,
    caller: &Caller,
    id: EntryId,
    body: &str,
    purpose: &str,
) -> Result<()> {
    let event = Event::new(Action::Write).detail(AMENDMENT);
    let (mut gate, scene) = Gate::on(hospital, caller, Target::Entry(id), event).await?;
    gate.state_purpose(purpose)?;
    let entry = entry_facts(gate.db(), scene.patient(), id).await?;
    let (mut work, permit) = gate.permit_write(&scene, entry.as_ref()).await?;
    let mut problems = Problems::default();
    let body = problems.text("body", "the amendment", body, limit::TEXT);
    problems.into_result()?;
    let text = NewText { author: work.person().map(PersonId::as_staff), title: "", body: &body };
    content::append(&mut work, permit, &text).await?;
    work.commit().await
}

pub async fn set_private(
    hospital: &Hospital,
    caller: &Caller,
    id: EntryId,
    private: bool,
) -> Result<()> {
    let event =
        Event::new(Action::SetPrivate).detail(if private { "private" } else { "protected" });
    let (mut gate, scene) = Gate::on(hospital, caller, Target::Entry(id), event).await?;
    let entry = entry_facts(gate.db(), scene.patient(), id).await?;
    let mut work = gate.check(choices::set_private(scene.facts(), entry.as_ref(), private)).await?;
    let update =
        sqlx::query("UPDATE entries SET made_private = $2 WHERE id = $1 AND made_private <> $2");
    let changed = update.bind(id).bind(Flag(private)).execute(work.db()).await?.rows_affected() > 0;
    if changed && !scene.facts().is_staff() {
        let choice = Choice::Private { entry: id, private };
        receipts::keep(&mut work, scene.patient(), Channel::Portal, &choice).await?;
    }
    work.commit().await
}
