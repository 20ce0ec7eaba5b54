//! What a team concludes: its members' opinions, and the signed final report.

pub mod document;
mod keys;
pub mod opinions;
pub mod signing;
