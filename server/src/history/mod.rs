//! Reading the audit log: a patient's access history, their concerns about it, and the
//! administrators' view of it all.

pub mod accesses;
pub mod concerns;
pub mod log;
