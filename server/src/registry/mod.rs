//! The hospital's register: staff, patients, proxies, organisations and settings.

pub mod leavers;
pub mod organisations;
pub mod patients;
pub mod people;
pub mod proxies;
pub mod roles;
pub mod settings;
pub mod staff;
