//! The pages of CareCircle. The server fills in a page's view model; this crate only draws it.
//! There is no SQL here and no access rule.

#![recursion_limit = "256"]

mod components;
pub mod models;
pub mod pages;
mod wording;

use leptos::prelude::*;
use models::{FormState, Frame};
pub use wording::Wording;

/// A view model that is a whole page.
pub trait Screen: Send + 'static {
    fn view(self) -> AnyView;
}

/// The whole HTML document for a page.
pub fn document(frame: Frame, form: FormState, screen: impl Screen) -> AnyView {
    if let Some(wording) = &frame.wording {
        provide_context(wording.clone());
    }
    provide_context(frame);
    provide_context(form);
    screen.view()
}
