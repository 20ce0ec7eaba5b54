//! Every access rule, as pure functions of their facts: no I/O and no clock.
//!
//! [`Judge`] merges the models that say who may read or write an entry. [`teams`], [`choices`],
//! [`emergency`], [`reports`] and [`office`] hold the rules for every other action.

mod answer;
pub mod choices;
mod elsewhere;
pub mod emergency;
mod facts;
mod grounds;
mod hospital;
mod likeness;
mod merge;
pub mod office;
mod policy;
pub mod reports;
pub mod risk;
mod say;
pub mod tasks;
pub mod teams;
mod trace;
pub mod window;

pub use answer::*;
pub use elsewhere::{Elsewhere, Weighed};
pub use facts::*;
pub use hospital::Stance;
pub use merge::{Judge, decide};
pub use policy::{Fault, HospitalRule, Policy, PolicyError, SCHEMA, Vocabulary, on_deep_stack};
pub use trace::Trace;
