//! The access rules, through the feature functions.

mod accounts;
mod advisers;
mod answers;
mod audit;
mod concerns;
mod dates;
mod hidden;
mod long_records;
mod mail;
mod notices;
mod office;
mod properties;
mod races;
mod reports;
mod scenarios;
mod searches;
pub mod smtp;
pub mod ward;
mod worklist;
