//! Live policy, roles, risk and review.

mod policy;
mod risk;
mod roles;
