//! Cases and their teams.

pub mod lifecycle;
pub(crate) mod membership;
pub mod sharing;
pub mod team;
pub mod timeline;
pub mod view;
pub mod worklist;
