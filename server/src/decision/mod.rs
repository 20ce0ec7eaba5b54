//! Every access rule, as pure functions of their facts: no I/O and no clock.
//!
//! [`Judge`] merges the models that say who may read or write an entry. [`teams`], [`choices`],
//! [`emergency`], [`reports`] and [`office`] hold the rules for every other action.

mod answer;
pub mod choices;
pub mod emergency;
mod facts;
mod grounds;
mod hospital;
mod merge;
pub mod office;
pub mod reports;
mod say;
pub mod teams;
pub mod window;

pub use answer::*;
pub use facts::*;
pub use hospital::{HospitalRule, Policy, PolicyError};
pub use merge::{Judge, decide};
