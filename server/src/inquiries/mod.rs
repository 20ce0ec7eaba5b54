//! What other systems ask: whether someone may read or write something, and who or what would be
//! permitted. A question names people and things, and every fact about them is our own.

mod evaluate;
mod paging;
mod question;
pub mod search;

pub use evaluate::{evaluate, evaluate_all, turn_away};
pub use paging::{Found, Window};
pub use question::{
    Circumstances, Question, Resource, Unusable, parse_kind, parse_labels, parse_operation,
};
