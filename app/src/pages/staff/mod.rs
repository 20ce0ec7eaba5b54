//! Pages for clinicians.

mod cases;
mod patients;
mod today;

pub use cases::*;
pub use patients::*;
pub use today::*;
