//! The limits of `docs/limits.md` that no other area tests along with its feature.

mod amounts;
mod rates;
mod sizes;

use std::fmt::Debug;

use carecircle::access::{Error, Result};

#[track_caller]
fn assert_says(result: Result<impl Debug>, words: &str) {
    let says =
        matches!(&result, Err(Error::Invalid(problems)) if problems.to_string().contains(words));
    assert!(says, "not {words:?}: {result:?}");
}
