//! Tasks: access that lasts exactly as long as a piece of work, alone or along a pathway.
//!
//! [`work`] and [`corrections`] change tasks, and [`runs`] the pathways that cases follow. [`view`],
//! [`mine`] and [`planning`] show them. [`outlook`] finds dead ends, and [`warnings`] tells of them.
//! Administrators keep [`templates`].

pub mod corrections;
pub mod course;
pub mod mine;
pub mod outlook;
pub mod planning;
pub mod runs;
pub mod templates;
pub mod view;
pub mod warnings;
pub mod work;

use crate::access::{Error, Result};

/// Checking a flow and searching for people can each take a second.
async fn in_background<T: Send + 'static>(job: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    tokio::task::spawn_blocking(job).await.map_err(Error::internal)
}
