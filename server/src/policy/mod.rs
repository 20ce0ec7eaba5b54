//! Changing the hospital's policy while the portal runs, and asking why it decides as it does.

pub mod builder;
pub mod drafts;
pub mod impact;

pub mod versions;
pub mod why;

// The name under which it was released.
#[doc(hidden)]
pub use crate::scenario::saved as scenarios;
