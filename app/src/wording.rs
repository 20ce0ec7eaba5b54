//! Where pages get their words. The server hands them in, so that no catalogue is in this crate.

use std::{fmt::Debug, sync::Arc};

use leptos::prelude::use_context;

/// Messages by identifier, in the reader's language.
pub trait Wording: Debug + Send + Sync {
    /// A message that has no variables.
    fn plain(&self, id: &'static str) -> &'static str;

    fn filled(&self, id: &'static str, values: &[(&'static str, &str)]) -> String;
}

fn wording() -> Option<Arc<dyn Wording>> {
    use_context()
}

pub fn say(id: &'static str) -> &'static str {
    wording().map_or(id, |wording| wording.plain(id))
}

pub fn filled(id: &'static str, values: &[(&'static str, &str)]) -> String {
    wording().map_or_else(|| id.to_owned(), |wording| wording.filled(id, values))
}

/// What comes before and after a variable that is drawn as an element, such as a link.
pub fn around(id: &'static str, variable: &'static str) -> (String, String) {
    const GAP: &str = "\0";
    let sentence = filled(id, &[(variable, GAP)]);
    let (before, after) = sentence.split_once(GAP).unwrap_or((&sentence, ""));
    (before.to_owned(), after.to_owned())
}

/// A message with variables, or one that depends on whose record it is.
macro_rules! fill {
    ($id:literal $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::wording::filled($id, &[$((stringify!($name), $value.to_string().as_str())),*])
    };
}
pub(crate) use fill;
