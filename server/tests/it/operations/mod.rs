//! Running a hospital: real server processes on loopback, and the commands around them.

mod backups;
mod faults;
mod monitoring;
mod nodes;
mod rig;
mod settings;
mod upgrades;
mod waiting;
