//! Pages for administrators, secretaries and the front desk.

mod audit;
pub mod imports;
mod letters;
mod register;
mod review;
mod settings;

pub use audit::*;
pub use letters::*;
pub use register::*;
pub use review::*;
pub use settings::*;
