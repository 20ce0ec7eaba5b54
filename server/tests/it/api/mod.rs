//! The APIs through which other systems ask for decisions.

pub mod caller;
mod concurrency;
mod evaluation;
mod export;
mod input;
mod records;
mod routes;
mod search;
mod tokens;
pub mod xacml;
