//! Cases, and who is on their teams.

use super::{CaseId, MembershipId, Moment, RequestId, StaffId, Task, TaskId};

coded_enum! {
    pub enum TeamRole { Main, Action, Thought, Management, TaskOnly }
}

impl TeamRole {
    /// Advisers work under a case code and are not told who the patient is.
    pub fn is_advisory(self) -> bool {
        matches!(self, Self::Thought | Self::Management)
    }

    /// Whether moving from this role to `new` could open an entry that was closed. `task_only`
    /// counts as wider than an advisory role, because a task can open private entries.
    pub fn is_widened_by(self, new: Self) -> bool {
        let no_wider = self == new
            || self == Self::Main
            || (self == Self::Action && new != Self::Main)
            || (self.is_advisory() && new.is_advisory());
        !no_wider
    }
}

coded_enum! {
    /// What happens when someone is added to one of a patient's teams.
    pub enum ConsentMode { AskFirst, TellMe, Quiet }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Case {
    pub id: CaseId,
    /// Stands in for the patient where their name may not be shown.
    pub code: String,
    pub title: String,
    pub opened_at: Moment,
    pub closed_at: Option<Moment>,
    /// Current and waiting members. A closed case has none.
    pub members: Vec<Membership>,
    /// Those that are not finished, oldest first. A closed case has none.
    pub tasks: Vec<Task>,
}

impl Case {
    pub fn is_open(&self) -> bool {
        self.closed_at.is_none()
    }

    pub fn member(&self, staff: StaffId) -> Option<&Membership> {
        self.members.iter().find(|member| member.staff == staff)
    }

    pub fn task(&self, id: TaskId) -> Option<&Task> {
        self.tasks.iter().find(|task| task.id == id)
    }

    /// The role that `staff` holds in force.
    pub fn role_of(&self, staff: StaffId) -> Option<TeamRole> {
        self.member(staff)?.role
    }

    pub fn delegates_of(&self, member: MembershipId) -> impl Iterator<Item = &Membership> {
        self.members.iter().filter(move |m| m.delegation.is_some_and(|d| d.from == member))
    }
}

/// A place on a team. It has a role in force, a request that waits for the patient, or both.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Membership {
    pub id: MembershipId,
    pub staff: StaffId,
    pub role: Option<TeamRole>,
    pub request: Option<Request>,
    pub delegation: Option<Delegation>,
}

impl Membership {
    /// The role in force and the role asked for, as far as there are such.
    pub fn held_or_awaited(&self) -> impl Iterator<Item = TeamRole> {
        self.role.into_iter().chain(self.request.as_ref().map(|request| request.role))
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Request {
    pub id: RequestId,
    pub role: TeamRole,
    pub by: StaffId,
    pub at: Moment,
    /// In the asker's words; may be empty.
    pub why: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Delegation {
    pub from: MembershipId,
    /// Exclusive.
    pub until: Moment,
}

#[cfg(test)]
mod tests {
    use super::TeamRole::{self, *};

    #[test]
    fn which_role_changes_widen_access() {
        let wider = |from: TeamRole| -> Vec<TeamRole> {
            TeamRole::ALL.iter().copied().filter(|&to| from.is_widened_by(to)).collect()
        };
        assert_eq!(wider(Main), []);
        assert_eq!(wider(Action), [Main]);
        assert_eq!(wider(Thought), [Main, Action, TaskOnly]);
        assert_eq!(wider(Management), [Main, Action, TaskOnly]);
        assert_eq!(wider(TaskOnly), [Main, Action, Thought, Management]);
    }
}
