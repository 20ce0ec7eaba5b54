//! Running a pathway: whether it can be run at all, and where a run of it stands.

mod contradictions;
pub(super) mod net;
mod overlap;
mod run;
mod runnable;
mod soundness;

pub use run::{Event, OutOfTurn, Progress, Question, Run, TaskState};
pub use runnable::{Fault, Faults, Runnable};
pub use soundness::{Unsound, flow_faults};
