//! Administrators' review: the queue, the verdicts that feed trust, and approvals of risky access.

pub mod approvals;
pub mod flags;
pub mod queue;
pub mod trust;
