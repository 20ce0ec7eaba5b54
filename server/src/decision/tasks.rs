//! Who may add, assign, start and finish a task. A pathway's duty constraints come on top.

use super::{Circle, Facts, Reason, Verdict, require, teams};
use crate::domain::{
    Case, CaseId, Delegation, Membership, Moment, Staff, StaffId, Task, TaskId, TeamRole,
};

/// A member who can be given tasks: by their role in force or, while they wait, the one asked for.
pub fn assignee(case: &Case, who: StaffId) -> Result<&Membership, Reason> {
    let member = case.member(who).ok_or(Reason::NotAMember)?;
    let fit = member.held_or_awaited().next().is_some_and(|role| !role.is_advisory());
    require(fit, Reason::CannotTakeTasks).map(|()| member)
}

/// The members who can be given tasks.
pub fn workforce<'a>(circle: &'a Circle, case: &'a Case) -> impl Iterator<Item = &'a Staff> {
    let fit = case.members.iter().filter(|member| assignee(case, member.staff).is_ok());
    fit.filter_map(|member| circle.staff.get(&member.staff))
}

/// Whether someone from outside the team may be suggested for it.
pub fn could_join(circle: &Circle, case: &Case, who: &Staff) -> bool {
    who.active
        && case.member(who.id).is_none()
        && !circle.has_denied(who.id)
        && who.id.person() != circle.patient.id.person()
}

pub fn qualified(task: &Task, who: Option<&Staff>) -> Verdict {
    require(who.is_some_and(|who| task.role.is_none_or(|role| who.holds(role))), Reason::LacksRole)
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

/// A task that the asker may give to someone, or take back.
pub fn assignable<'a>(
    facts: Facts<'a>,
    case: CaseId,
    task: TaskId,
) -> Result<(&'a Case, &'a Task), Reason> {
    let (_, case) = teams::lead(facts, case)?;
    Ok((case, not_started(facts, case, task)?))
}

pub fn assign<'a>(
    facts: Facts<'a>,
    case: CaseId,
    task: TaskId,
    who: StaffId,
) -> Result<(&'a Task, &'a Membership), Reason> {
    let (case, task) = assignable(facts, case, task)?;
    let member = assignee(case, who)?;
    qualified(task, facts.circle.staff.get(&who)).map(|()| (task, member))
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

/// The asker's own task that has not started, with their membership, if they can have delegates.
pub fn passable<'a>(
    facts: Facts<'a>,
    case: CaseId,
    task: TaskId,
) -> Result<(&'a Task, &'a Membership), Reason> {
    let (_, case, _) = own(facts, case, task)?;
    Ok((not_started(facts, case, task)?, teams::delegator(facts, case.id)?.0))
}

/// For whom and how long someone is to stand in, and in which role.
pub type NewDelegate = (Delegation, TeamRole);

/// The assignee passes a task to one of their own delegates. Anyone else is made a delegate
/// first, on the terms that are returned.
pub fn hand_over<'a>(
    facts: Facts<'a>,
    case: CaseId,
    task: TaskId,
    who: Option<&Staff>,
    until: Option<Moment>,
) -> Result<(&'a Task, Option<NewDelegate>), Reason> {
    let (task, own) = passable(facts, case, task)?;
    let mut delegates = facts.circle.case(case)?.delegates_of(own.id);
    let delegation = if delegates.any(|delegate| who.is_some_and(|who| who.id == delegate.staff)) {
        None
    } else {
        let until = until.ok_or(Reason::NotInFuture)?;
        let (_, role) = teams::delegate(facts, case, who, until)?;
        Some((Delegation { from: own.id, until }, role))
    };
    qualified(task, who).map(|()| (task, delegation))
}

pub fn start<'a>(facts: Facts<'a>, case: CaseId, task: TaskId) -> Result<&'a Staff, Reason> {
    let (staff, case, _) = own(facts, case, task)?;
    let task = not_started(facts, case, task)?;
    require(!task.awaits_turn, Reason::OutOfTurn)?;
    qualified(task, Some(staff)).map(|()| staff)
}

pub fn finish<'a>(facts: Facts<'a>, case: CaseId, task: TaskId) -> Result<&'a Staff, Reason> {
    let (staff, _, task) = own(facts, case, task)?;
    require(task.is_in_progress(facts.env.now), Reason::TaskNotStarted).map(|()| staff)
}
