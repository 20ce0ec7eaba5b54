//! The languages that patients can read the portal in. The words are in `locales/`, as Fluent
//! catalogues; `docs/languages.md` says how to add one.

mod catalogue;
mod negotiation;
mod phrases;

pub use phrases::{Argument, Phrase};
pub(crate) use phrases::{fill, phrase};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, strum::VariantArray)]
pub enum Language {
    #[default]
    English,
    Spanish,
}

/// A language's tag, and the catalogues in the folder of that name.
macro_rules! locale {
    ($tag:literal) => {
        locale!($tag: "accounts", "choices", "common", "history", "mail", "record", "refusals")
    };
    ($tag:literal: $($subject:literal),*) => {
        ($tag, &[$(include_str!(concat!("../../../locales/", $tag, "/", $subject, ".ftl"))),*])
    };
}

impl Language {
    pub const ALL: &'static [Self] = <Self as strum::VariantArray>::VARIANTS;

    fn locale(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::English => locale!("en"),
            Self::Spanish => locale!("es"),
        }
    }

    /// As in `<html lang>`, and in the database.
    pub fn tag(self) -> &'static str {
        self.locale().0
    }

    pub fn tagged(tag: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|language| language.tag().eq_ignore_ascii_case(tag))
    }

    /// From a column. English where it is empty, or names a language that has been taken out.
    pub fn stored(tag: Option<&str>) -> Self {
        tag.and_then(Self::tagged).unwrap_or_default()
    }

    /// The text of its catalogues.
    pub fn sources(self) -> &'static [&'static str] {
        self.locale().1
    }

    /// A message that has no variables.
    pub fn say(self, id: &'static str) -> &'static str {
        catalogue::of(self).plain(id)
    }

    pub fn word(self, phrase: &Phrase) -> String {
        catalogue::of(self).format(phrase)
    }
}
