//! Pages for administrators, secretaries and the front desk.

mod audit;
mod letters;
mod register;
mod settings;

pub use audit::*;
pub use letters::*;
pub use register::*;
pub use settings::*;
