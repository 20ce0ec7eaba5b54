//! Who may add, assign, start and finish a task.

use super::{Facts, Reason, require, teams};
use crate::domain::{Case, CaseId, Membership, Staff, StaffId, Task, TaskId};

/// A member who can be given tasks: by their role in force or, while they wait, the one asked for.
pub fn assignee(case: &Case, who: StaffId) -> Result<&Membership, Reason> {
    let member = case.member(who).ok_or(Reason::NotAMember)?;
    let fit = member.held_or_awaited().next().is_some_and(|role| !role.is_advisory());
    require(fit, Reason::CannotTakeTasks).map(|()| member)
}

pub fn add<'a>(
    facts: Facts<'a>,
    case: CaseId,
    who: Option<StaffId>,
) -> Result<Option<&'a Membership>, Reason> {
    let (_, case) = teams::lead(facts, case)?;
    who.map(|who| assignee(case, who)).transpose()
}

fn not_started<'a>(facts: Facts<'_>, case: &'a Case, task: TaskId) -> Result<&'a Task, Reason> {
    let task = case.task(task).ok_or(Reason::TaskFinished)?;
    require(!task.is_in_progress(facts.env.now), Reason::TaskStarted).map(|()| task)
}

pub fn assign<'a>(
    facts: Facts<'a>,
    case: CaseId,
    task: TaskId,
    who: StaffId,
) -> Result<(&'a Task, &'a Membership), Reason> {
    let (_, case) = teams::lead(facts, case)?;
    Ok((not_started(facts, case, task)?, assignee(case, who)?))
}

/// The asker's own task, while they are in force.
fn own<'a>(
    facts: Facts<'a>,
    case: CaseId,
    task: TaskId,
) -> Result<(&'a Staff, &'a Case, &'a Task), Reason> {
    let (staff, case) = teams::work_in(facts, case)?;
    let task = case.task(task).ok_or(Reason::TaskFinished)?;
    require(task.assignee == Some(staff.id), Reason::NotAssignee)?;
    require(case.role_of(staff.id).is_some(), Reason::ConsentPending).map(|()| (staff, case, task))
}

/// The assignee passes a task that has not started to one of their own delegates.
pub fn hand_over<'a>(
    facts: Facts<'a>,
    case: CaseId,
    task: TaskId,
    who: StaffId,
) -> Result<(&'a Task, &'a Membership), Reason> {
    let (staff, case, _) = own(facts, case, task)?;
    let (task, delegate) = (not_started(facts, case, task)?, assignee(case, who)?);
    let theirs = delegate
        .delegation
        .is_some_and(|d| Some(d.from) == case.member(staff.id).map(|own| own.id));
    require(theirs, Reason::NotALead).map(|()| (task, delegate))
}

pub fn start<'a>(facts: Facts<'a>, case: CaseId, task: TaskId) -> Result<&'a Task, Reason> {
    let (_, case, _) = own(facts, case, task)?;
    not_started(facts, case, task)
}

pub fn finish<'a>(facts: Facts<'a>, case: CaseId, task: TaskId) -> Result<&'a Task, Reason> {
    let (_, _, task) = own(facts, case, task)?;
    require(task.is_in_progress(facts.env.now), Reason::TaskNotStarted).map(|()| task)
}
