//! One view model for each page, and how it is drawn.

pub mod accounts;
pub mod common;
pub mod demo;
pub mod emergency;
pub mod office;
pub mod patient;
pub mod security;
pub mod staff;
pub mod tasks;

/// What every page module needs.
mod prelude {
    pub use leptos::prelude::{
        AnyView, AriaAttributes, ClassAttribute, CollectView, CustomAttribute, ElementChild,
        GlobalAttributes, IntoAny, IntoView, component, view,
    };

    pub(crate) use crate::wording::{around, fill, say};
    pub use crate::{Screen, components::*, islands::Subject, models::*};
}
