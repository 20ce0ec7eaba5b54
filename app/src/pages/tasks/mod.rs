//! Tasks, the pathways that cases follow, and the templates of those.

mod diagram;
mod runs;
mod templates;
mod work;

pub use diagram::*;
pub use runs::*;
pub use templates::*;
pub use work::*;
