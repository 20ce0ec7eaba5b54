//! Live policy, roles, risk and review.

pub mod policy;
mod risk;
mod roles;
