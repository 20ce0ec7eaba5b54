//! Work items in a case, and what they open.

use super::{Kind, Moment, Operation, Set, StaffId, TaskId};

/// A task that is not finished.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Task {
    pub id: TaskId,
    pub title: String,
    pub reads: Set<Kind>,
    pub writes: Set<Kind>,
    pub due_at: Option<Moment>,
    /// A current or waiting member.
    pub assignee: Option<StaffId>,
    /// When its last start runs out (exclusive). Use [`Task::is_in_progress`].
    pub times_out_at: Option<Moment>,
}

impl Task {
    pub fn is_in_progress(&self, now: Moment) -> bool {
        self.assignee.is_some() && self.times_out_at.is_some_and(|end| now < end)
    }

    pub fn names(&self, operation: Operation, kind: Kind) -> bool {
        match operation {
            Operation::Read => self.reads.contains(&kind),
            Operation::Write => self.writes.contains(&kind),
        }
    }
}
