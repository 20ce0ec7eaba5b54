//! The enforcement point, through which every feature goes.
//!
//! A use case opens a [`Gate`], which begins a transaction and loads the facts. It hands the gate
//! a decision. A refusal is logged and ends there; a permit is logged and yields the [`Work`] in
//! which the change, its notices and its mail are written and committed together.

pub mod acute;
mod circle;
pub mod directory;
mod error;
mod gate;
mod hospital;
mod obligations;
mod permit;
mod system;
mod work;

pub use circle::{Scene, entry_facts, record_facts};
pub use error::{Error, Result};
pub(crate) use gate::identify;
pub use gate::{Caller, Gate, Target};
pub use hospital::{Hospital, PolicyVersion, SHIPPED_VERSION};
pub use obligations::Cause;
pub use permit::{ReadPermit, WritePermit};
pub use system::{Survey, System};
pub use work::Work;
