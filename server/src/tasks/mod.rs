//! Tasks: access that lasts exactly as long as a piece of work.

pub mod work;
