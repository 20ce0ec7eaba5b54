//! From a view model to a document.

use leptos::prelude::*;

use crate::models::{FormState, Frame};

/// A view model that is a whole page.
pub trait Screen: Send + 'static {
    fn view(self) -> AnyView;
}

/// The whole HTML document for a page.
pub fn document(frame: Frame, form: FormState, screen: impl Screen) -> AnyView {
    if let Some(wording) = &frame.wording {
        provide_context(wording.clone());
    }
    if let Some(live) = &frame.live {
        provide_context(live.clone());
    }
    provide_context(frame);
    provide_context(form);
    screen.view()
}
