//! The enforcement point, through which every feature goes.
//!
//! A use case opens a [`Gate`], which begins a transaction and loads the facts. It hands the gate
//! a decision. A refusal is logged and ends there; a permit is logged and yields the [`Work`] in
//! which the change, its notices and its mail are written and committed together.
//!
//! A use case that changes nothing needs no transaction of its own. It decides on a snapshot, by
//! [`Gate::look_at`] or as an answer to another system, and its audit row is committed together
//! with those of concurrent requests before anything is handed back.

pub mod acute;
mod answers;
mod circle;
mod convoy;
pub mod directory;
mod docket;
mod entries;
mod error;
mod gate;
mod hospital;
mod journal;
mod looking;
mod obligations;
mod permit;
mod snapshot;
mod system;
mod work;

pub(crate) use answers::{Inquiry, answer_all};
pub use circle::Scene;
pub(crate) use convoy::{Convoy, Errand};
pub use error::{Error, Result};
pub use gate::{Caller, Changing, Gate, Hold, Target};
pub use hospital::{Hospital, PolicyVersion, SHIPPED_VERSION};
pub use looking::Looking;
pub use obligations::Cause;
pub use permit::{ReadPermit, WritePermit};
pub(crate) use snapshot::identify;
pub use snapshot::{entry_facts, record_facts};
pub use system::{Survey, System};
pub use work::Work;
