//! Tasks: access that lasts exactly as long as a piece of work, alone or along a pathway.
//!
//! [`work`] changes tasks and [`runs`] changes the pathways that cases follow. [`view`], [`mine`]
//! and [`planning`] show them, and [`outlook`] finds dead ends. Administrators keep [`templates`].

pub mod course;
pub mod mine;
pub mod outlook;
pub mod planning;
pub mod runs;
pub mod templates;
pub mod view;
pub mod work;

use crate::access::{Error, Result};

/// Checking a flow and searching for people can each take a second.
async fn in_background<T: Send + 'static>(job: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    tokio::task::spawn_blocking(job).await.map_err(Error::internal)
}
