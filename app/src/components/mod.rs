//! The shared parts that every page is composed of.

mod choices;
mod content;
mod fields;
mod forms;
pub mod icons;
mod layout;
mod lists;
mod live;

pub use choices::*;
pub use content::*;
pub use fields::*;
pub use forms::*;
pub use icons::*;
pub use layout::*;
pub use lists::*;
pub use live::*;
