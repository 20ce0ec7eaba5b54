//! The portal, through its router.

pub mod browser;
mod clinic;
mod commands;
mod crawl;
mod faults;
mod forms;
mod protection;
mod sessions;
mod walk;
mod who;
