//! Correcting and withdrawing a task that has not started, and is part of no pathway.

use super::work::{self, NewTask, Setting};
use crate::{
    access::{Caller, Error, Hospital, Result, Work},
    audit::{Action, Event},
    cases::view::{CaseView, describe},
    decision::{Reason, require, tasks, teams},
    domain::*,
    notify::{Delivery, Notice, Topic},
};

async fn enter(
    hospital: &Hospital,
    caller: &Caller,
    id: TaskId,
    event: Event,
) -> Result<(Work, Setting, Task)> {
    let (gate, at) = Setting::enter(hospital, caller, id, event).await?;
    let verdict = tasks::assignable(at.scene.facts(), at.case, id).and_then(|(_, task)| {
        require(at.course.is_none(), Reason::PartOfPathway).map(|()| task.clone())
    });
    let (work, task) = gate.pass(verdict).await?;
    Ok((work, at, task))
}

/// A task that the caller may correct or withdraw.
pub async fn open(hospital: &Hospital, caller: &Caller, id: TaskId) -> Result<(CaseView, Task)> {
    let event = work::event(Action::OpenPage, id, None);
    let (mut work, at, task) = enter(hospital, caller, id, event).await?;
    let (lead, case) = teams::lead(at.scene.facts(), at.case).map_err(|_| Error::not_found())?;
    let view = describe(work.db(), &at.scene, lead, case).await?;
    work.commit().await?;
    Ok((view, task))
}

/// It stays with its assignee, whatever `new` names. The patient is told if it opens other things.
pub async fn correct(
    hospital: &Hospital,
    caller: &Caller,
    id: TaskId,
    new: &NewTask,
) -> Result<()> {
    let event = work::event(Action::CorrectTask, id, None);
    let (mut work, at, old) = enter(hospital, caller, id, event).await?;
    let mut problems = Problems::default();
    let task = new.applied_to(&old, work.now(), &mut problems);
    problems.into_result()?;
    sqlx::query("UPDATE tasks SET title = $2, reads = $3, writes = $4, due_at = $5 WHERE id = $1")
        .bind(id)
        .bind(&task.title)
        .bind(&task.reads)
        .bind(&task.writes)
        .bind(task.due_at)
        .execute(work.db())
        .await?;
    if let Some(assignee) = task.assignee.filter(|_| task != old) {
        let notice = Notice::new(Topic::TaskChanged).case(at.case).about(assignee.person());
        if (&task.reads, &task.writes) != (&old.reads, &old.writes) {
            let circle = &at.scene.circle;
            work::tell_what_it_opens(&mut work, circle, &task, &notice, Delivery::PortalAndMail)
                .await?;
        }
        work.tell_staff([assignee], &notice, Delivery::PortalOnly).await?;
    }
    work.commit().await
}

/// Returns the case that it was in.
pub async fn withdraw(hospital: &Hospital, caller: &Caller, id: TaskId) -> Result<CaseId> {
    let event = work::event(Action::WithdrawTask, id, None);
    let (mut work, at, task) = enter(hospital, caller, id, event).await?;
    sqlx::query("DELETE FROM tasks WHERE id = $1").bind(id).execute(work.db()).await?;
    let notice = Notice::new(Topic::TaskWithdrawn).case(at.case);
    work.tell_staff(task.assignee, &notice, Delivery::PortalOnly).await?;
    work.commit().await?;
    Ok(at.case)
}
