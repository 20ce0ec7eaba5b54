//! The pages of CareCircle. The server fills in a page's view model; this crate only draws it.
//! There is no SQL here and no access rule.

#![recursion_limit = "256"]

// The browser gets the islands alone.
#[cfg(not(feature = "hydrate"))]
mod components;
pub mod islands;
#[cfg(not(feature = "hydrate"))]
pub mod models;
#[cfg(not(feature = "hydrate"))]
pub mod pages;
#[cfg(not(feature = "hydrate"))]
mod screen;
#[cfg(not(feature = "hydrate"))]
mod wording;

#[cfg(not(feature = "hydrate"))]
pub use self::{
    screen::{Screen, document},
    wording::Wording,
};
