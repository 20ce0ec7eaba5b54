//! Work items in a case, and what they open.

use super::{Kind, Moment, Operation, Role, Set, StaffId, TaskId};

/// A task that is not finished.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Task {
    pub id: TaskId,
    pub title: String,
    pub reads: Set<Kind>,
    pub writes: Set<Kind>,
    /// The staff role that a pathway wants for it.
    pub role: Option<Role>,
    /// Whether other steps of its pathway come first.
    pub awaits_turn: bool,
    pub due_at: Option<Moment>,
    /// A current or waiting member.
    pub assignee: Option<StaffId>,
    /// It stays when the task goes back.
    pub assigned_at: Option<Moment>,
    /// When its last start runs out (exclusive). Use [`Task::is_in_progress`].
    pub times_out_at: Option<Moment>,
}

/// Where a task stands, the most pressing first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TaskStage {
    InProgress {
        until: Moment,
    },
    /// Its assignee has left the team, or now only advises.
    WentBack,
    Ready,
    Unassigned,
    WaitsForPatient,
    AwaitsTurn,
}

impl Task {
    /// Unassigned, opening nothing, and part of no pathway.
    pub fn new(id: TaskId, title: String) -> Self {
        Self {
            id,
            title,
            reads: Set::default(),
            writes: Set::default(),
            role: None,
            awaits_turn: false,
            due_at: None,
            assignee: None,
            assigned_at: None,
            times_out_at: None,
        }
    }

    pub fn is_in_progress(&self, now: Moment) -> bool {
        self.assignee.is_some() && self.times_out_at.is_some_and(|end| now < end)
    }

    pub fn names(&self, operation: Operation, kind: Kind) -> bool {
        match operation {
            Operation::Read => self.reads.contains(&kind),
            Operation::Write => self.writes.contains(&kind),
        }
    }

    /// Even the title of work on therapy notes would tell a proxy that there are some.
    pub fn is_closed_to_proxies(&self) -> bool {
        Operation::ALL.iter().any(|&operation| self.names(operation, Kind::PsychotherapyNote))
    }

    /// `in_force` is about the assignee's membership.
    pub fn stage(&self, now: Moment, in_force: bool) -> TaskStage {
        match (self.assignee, self.times_out_at) {
            (None, _) if self.assigned_at.is_some() => TaskStage::WentBack,
            (Some(_), _) if !in_force => TaskStage::WaitsForPatient,
            _ if self.awaits_turn => TaskStage::AwaitsTurn,
            (None, _) => TaskStage::Unassigned,
            (Some(_), Some(until)) if now < until => TaskStage::InProgress { until },
            (Some(_), _) => TaskStage::Ready,
        }
    }
}
