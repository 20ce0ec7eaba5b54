//! Running a hospital: real server processes on loopback, and the commands around them.

#![expect(clippy::panic, reason = "in a test, a panic is the report")]

mod backups;
mod faults;
mod monitoring;
mod nodes;
mod rig;
mod settings;
mod upgrades;
mod waiting;
