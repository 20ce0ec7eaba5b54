//! Pages for patients and their proxies, in plain words.

mod choices;
mod emergencies;
mod history;
mod home;
mod sight;
mod team;

pub use choices::*;
pub use emergencies::*;
pub use history::*;
pub use home::*;
pub use sight::*;
pub use team::*;
