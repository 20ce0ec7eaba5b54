//! The patient's side: answering requests, personal rules, and seeing what they come to.

pub mod answers;
pub mod change;
pub mod overview;
pub mod preview;
pub mod receipts;
pub mod reminders;
pub mod rules;
pub mod sight;
mod tasks;
