//! The portal, through its router.

#![expect(clippy::panic, reason = "in a test, a panic is the report")]

pub mod browser;
pub mod clinic;
mod commands;
mod crawl;
mod faults;
mod forms;
mod languages;
mod live;
mod protection;
mod sessions;
mod sign_in;
mod statements;
mod walk;
pub mod who;
