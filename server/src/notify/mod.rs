//! Telling people: notices in the portal, and mail by way of an outbox. Both are written in the
//! transaction of the change that they tell of.

pub mod notices;
pub mod outbox;
mod topic;
pub mod transport;

pub use notices::{Delivery, Inbox, Notice};
pub use outbox::Mail;
pub use topic::Topic;
