//! Changing the hospital's policy while the portal runs, and asking why it decides as it does.

pub mod builder;
pub mod drafts;
pub mod impact;
pub mod scenarios;
pub mod versions;
pub mod why;
