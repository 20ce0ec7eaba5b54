//! Pages for acute teams, and for the administrators who roster and review them.

mod board;
mod chart;
mod episode;
mod office;

pub use board::*;
pub use chart::*;
pub use episode::*;
pub use office::*;
