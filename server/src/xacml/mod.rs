//! XACML: its names, the little XML that we write, and the hospital's policy as a policy set.

mod condition;
mod export;
pub mod names;
mod xml;

pub use export::{ExportError, export};
pub use xml::Element;
