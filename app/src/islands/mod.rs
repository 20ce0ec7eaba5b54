//! The live parts of pages, which also run in the browser as WebAssembly.
//!
//! Every page works without them. They decide nothing and word nothing: text comes as props, and
//! new content is cut from a page that the server has drawn.

mod countdown;
mod finding;
mod following;
mod idle;
mod notices;
mod pulse;
mod regions;

pub use countdown::Countdowns;
pub use finding::AsYouType;
pub use following::{Following, FollowingWords, Subject};
pub use idle::{IdleWarning, IdleWords, STAY};
pub use notices::{NewNotice, UnreadCount};
pub use pulse::{Listener, Pulse};
pub use regions::UNATTENDED;

/// Called once, before the first island is woken.
#[cfg(feature = "hydrate")]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn prepare() {
    leptos::mount::hydrate_islands();
}
