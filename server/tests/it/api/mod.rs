//! The APIs through which other systems ask for decisions.

mod caller;
mod evaluation;
mod export;
mod input;
mod records;
mod routes;
mod search;
mod tokens;
mod xacml;
