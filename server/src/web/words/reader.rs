//! Whom words are for: their language, and whether the record is their own.

use carecircle_app::Wording;

use crate::language::{Language, Phrase, fill};

#[derive(Debug, Clone)]
pub struct Reader {
    pub language: Language,
    /// The patient's name, for a proxy.
    pub acting_for: Option<String>,
}

impl Reader {
    pub const fn of(language: Language) -> Self {
        Self { language, acting_for: None }
    }

    /// A message that has no variables, and is the same for a patient and a proxy.
    pub fn say(&self, id: &'static str) -> &'static str {
        self.language.say(id)
    }

    /// Any message. It can also select on `$whose`, and name the `$patient`.
    pub fn word(&self, phrase: &Phrase) -> String {
        self.language.word(&match &self.acting_for {
            None => phrase.clone().with("whose", "own"),
            Some(patient) => phrase.clone().with("whose", "other").with("patient", patient),
        })
    }

    /// "a", "a and b", "a, b and c".
    pub fn list<T: ToString>(&self, items: impl IntoIterator<Item = T>) -> String {
        let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
        match items.pop() {
            Some(last) if !items.is_empty() => {
                fill!(self, "list-and", others = items.join(", "), last)
            }
            last => last.unwrap_or_default(),
        }
    }
}

impl Wording for Reader {
    fn plain(&self, id: &'static str) -> &'static str {
        self.say(id)
    }

    fn filled(&self, id: &'static str, values: &[(&'static str, &str)]) -> String {
        let with = |phrase: Phrase, &(name, value): &(&'static str, &str)| phrase.with(name, value);
        self.word(&values.iter().fold(Phrase::new(id), with))
    }
}
