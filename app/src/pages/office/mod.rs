//! Pages for administrators, secretaries and the front desk.

mod audit;
pub mod imports;
mod letters;
pub mod policy;
mod register;
mod review;
mod roles;
mod settings;
mod tokens;
mod trust;
mod why;

pub use audit::*;
pub use letters::*;
pub use register::*;
pub use review::*;
pub use roles::*;
pub use settings::*;
pub use tokens::*;
pub use trust::*;
pub use why::*;
