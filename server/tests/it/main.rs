//! The integration tests, in one binary so that they link once. They run on SQLite, or on the
//! PostgreSQL server that `CARECIRCLE_TEST_DATABASE_URL` names.

#![expect(clippy::unwrap_used, reason = "in a test, a panic is the report")]

mod api;
mod emergency;
mod exchange;
mod fuzz;
mod governance;
mod import;
mod limits;
mod lists;
mod operations;
mod pathway_files;
mod pathways;
mod rules;
mod seal;
mod support;
mod web;
