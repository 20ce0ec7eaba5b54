//! Checking and tidying what people type.

use std::{fmt, ops::RangeInclusive};

use crate::language::{Language, Phrase};

/// Limits on typed text, in characters.
pub mod limit {
    pub const NAME: usize = 200;
    pub const PURPOSE: usize = 300;
    pub const TITLE: usize = 300;
    pub const REASON: usize = 1_000;
    pub const TEXT: usize = 50_000;
    pub const PASSWORD: usize = 256;
}

/// One thing that is wrong with one field, in words for the person who typed it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Problem {
    pub field: &'static str,
    /// In English.
    pub message: String,
    /// For a problem that a patient can meet.
    pub phrase: Option<Phrase>,
}

impl Problem {
    pub fn message_in(&self, language: Language) -> String {
        self.phrase.as_ref().map_or_else(|| self.message.clone(), |phrase| language.word(phrase))
    }
}

/// Everything that is wrong with a form, so that it can all be shown at once.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Problems(Vec<Problem>);

impl Problems {
    pub fn one(field: &'static str, message: impl Into<String>) -> Self {
        let mut problems = Self::default();
        problems.add(field, message);
        problems
    }

    /// A problem that can be put into any language.
    pub fn phrased(field: &'static str, phrase: Phrase) -> Self {
        Self(vec![Problem {
            field,
            message: Language::English.word(&phrase),
            phrase: Some(phrase),
        }])
    }

    pub fn add(&mut self, field: &'static str, message: impl Into<String>) {
        self.keep(Problem { field, message: message.into(), phrase: None });
    }

    /// Only a field's first problem is kept.
    fn keep(&mut self, new: Problem) {
        if self.0.iter().all(|problem| problem.field != new.field) {
            self.0.push(new);
        }
    }

    pub fn absorb(&mut self, other: Self) {
        other.0.into_iter().for_each(|problem| self.keep(problem));
    }

    pub fn iter(&self) -> impl Iterator<Item = &Problem> {
        self.0.iter()
    }

    pub fn into_result(self) -> Result<(), Self> {
        if self.0.is_empty() { Ok(()) } else { Err(self) }
    }

    /// Required text on one line. `what` completes "Enter …".
    pub fn line(&mut self, field: &'static str, what: &str, text: &str, limit: usize) -> String {
        self.text(field, what, &one_line(text), limit)
    }

    /// Required text that may run over several lines.
    pub fn text(&mut self, field: &'static str, what: &str, text: &str, limit: usize) -> String {
        let text = self.optional_text(field, what, text, limit);
        if text.is_empty() {
            self.add(field, format!("Enter {what}"));
        }
        text
    }

    pub fn optional_line(
        &mut self,
        field: &'static str,
        what: &str,
        text: &str,
        limit: usize,
    ) -> String {
        self.optional_text(field, what, &one_line(text), limit)
    }

    pub fn optional_text(
        &mut self,
        field: &'static str,
        what: &str,
        text: &str,
        limit: usize,
    ) -> String {
        let text = tidy(text);
        let length = text.chars().count();
        if length > limit {
            self.add(field, format!("Shorten {what} to {limit} characters. It has {length} now"));
        }
        text
    }

    pub fn within<T: PartialOrd + fmt::Display>(
        &mut self,
        field: &'static str,
        what: &str,
        value: T,
        range: RangeInclusive<T>,
    ) {
        if !range.contains(&value) {
            self.add(field, format!("{what} must be from {} to {}", range.start(), range.end()));
        }
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let messages: Vec<&str> = self.iter().map(|problem| problem.message.as_str()).collect();
        f.write_str(&messages.join("; "))
    }
}

/// Trims, unifies line ends, and drops control characters, one of which PostgreSQL cannot store.
pub fn tidy(text: &str) -> String {
    let kept = |c: &char| !c.is_control() || matches!(c, '\n' | '\t');
    let text: String =
        text.replace("\r\n", "\n").replace('\r', "\n").chars().filter(kept).collect();
    text.trim().to_owned()
}

pub fn one_line(text: &str) -> String {
    tidy(text).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// "a", "a or b", "a, b or c".
pub fn listed<T: ToString>(items: impl IntoIterator<Item = T>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// The form in which names are compared: lower-case ASCII words, with no accents or apostrophes.
pub fn fold(text: &str) -> String {
    let plain = deunicode::deunicode(text).to_lowercase().replace(['\'', '`'], "");
    let words = plain.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}

/// Whether every word of `query` occurs in `text`, accents and case aside.
pub fn matches_search(text: &str, query: &str) -> bool {
    let query = fold(query);
    query.is_empty() || {
        let text = fold(text);
        query.split(' ').all(|word| text.contains(word))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_match_without_accents_case_or_apostrophes() {
        assert!(matches_search("Siobhán O’Hara-Núñez", "nunez ohara"));
        assert!(matches_search("Siobhan O'Hara", "SIOBHÁN"));
        assert!(!matches_search("Siobhán O’Hara", "sean"));
    }

    #[test]
    fn limits_count_characters_not_bytes() {
        let mut problems = Problems::default();
        problems.line("name", "a name", &"é".repeat(5), 5);
        assert_eq!(problems.clone().into_result(), Ok(()));
        problems.line("name", "a name", &"é".repeat(6), 5);
        assert_eq!(problems.to_string(), "Shorten a name to 5 characters. It has 6 now");
    }

    #[test]
    fn control_characters_go_and_line_breaks_stay() {
        assert_eq!(tidy(" a\0b\r\nc\u{1b}\rd "), "ab\nc\nd");
        assert_eq!(one_line("a\r\n  b"), "a b");
    }
}
