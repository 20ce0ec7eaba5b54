//! CareCircle: a consent portal for hospitals. See `docs/architecture.md` for the layers.

pub mod access;
pub mod accounts;
pub mod audit;
pub mod cases;
pub mod cli;
pub mod consent;
pub mod db;
pub mod decision;
pub mod demo;
pub mod domain;
pub mod emergency;
pub mod fhir;
pub mod files;
pub mod history;
pub mod inbox;
pub mod jobs;
pub mod lists;
pub mod notify;
pub mod records;
pub mod registry;
pub mod reports;
pub mod scenario;
pub mod web;
