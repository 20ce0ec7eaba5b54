//! Taking a patient's names and identifiers out of free text, which advisers will read.

use std::{cmp::Reverse, collections::HashSet};

use super::identity::Traits;
use crate::domain::fold;

const STAND_IN: &str = "[patient]";
/// Anything shorter is as likely to be a dose or a year.
const SHORTEST_IDENTIFIER: usize = 5;

/// The default hides nothing.
#[derive(Debug, Clone, Default)]
pub struct Mask {
    /// The words of their names, folded.
    words: HashSet<String>,
    /// Identifiers, and names in scripts that put no spaces between words. Longest first.
    literals: Vec<String>,
}

impl Mask {
    pub fn of(versions: &[Traits]) -> Self {
        let names = versions.iter().flat_map(|traits| &traits.names).map(String::as_str);
        let identifiers = versions.iter().flat_map(|traits| &traits.identifiers);
        Self::new(names, identifiers.map(|(_, value)| value.as_str()))
    }

    fn new<'a>(
        names: impl Iterator<Item = &'a str>,
        identifiers: impl Iterator<Item = &'a str>,
    ) -> Self {
        let words = names.flat_map(|name| name.split(|c| !is_in_word(c)));
        let words = words.filter(|word| word.chars().count() > 1);
        let (uncased, cased): (Vec<&str>, Vec<&str>) = words.partition(|word| {
            word.chars().all(|c| c.is_alphabetic() && !c.is_lowercase() && !c.is_uppercase())
        });
        let identifiers = identifiers.filter(|value| value.len() >= SHORTEST_IDENTIFIER);
        let mut literals: Vec<String> = identifiers.chain(uncased).map(str::to_owned).collect();
        literals.sort_by_key(|literal| Reverse(literal.len()));
        Self { words: cased.into_iter().map(fold).collect(), literals }
    }

    /// A lone word in lower case stays, or nothing "may" or "will" happen to May Will.
    pub fn apply(&self, text: &str) -> String {
        let hide = |text: String, literal: &String| text.replace(literal, STAND_IN);
        let text = self.literals.iter().fold(text.to_owned(), hide);
        let pieces: Vec<(&str, &str)> =
            text.split_inclusive(|c| !is_in_word(c)).map(word_and_rest).collect();
        let is_name: Vec<bool> =
            pieces.iter().map(|(word, _)| self.words.contains(&fold(word))).collect();
        let mut masked = String::new();
        for (at, &(word, rest)) in pieces.iter().enumerate() {
            let follows = at > 0 && is_name[at - 1] && pieces[at - 1].1 == " ";
            let leads = rest == " " && is_name.get(at + 1) == Some(&true);
            match is_name[at] {
                true if leads => {}
                true if follows || !word.starts_with(char::is_lowercase) => {
                    masked.extend([STAND_IN, rest])
                }
                _ => masked.extend([word, rest]),
            }
        }
        masked
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '\'' | '’' | '\u{300}'..='\u{36f}')
}

/// Splits off what ends a word, a possessive included.
fn word_and_rest(piece: &str) -> (&str, &str) {
    let word = piece.trim_end_matches(|c| !is_in_word(c));
    let stem = word.strip_suffix("'s").or_else(|| word.strip_suffix("’s")).unwrap_or(word);
    piece.split_at(stem.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_and_numbers_go_and_ordinary_words_stay() {
        let mask = Mask::new(["May O'Núñez", "张无忌"].into_iter(), ["MRN-7741", "20"].into_iter());
        for (text, masked) in [
            ("May O’Nunez (MRN-7741) may take 20", "[patient] ([patient]) may take 20"),
            ("Mrs O'NÚÑEZ's knee; saw may o'nunez", "Mrs [patient]'s knee; saw [patient]"),
            ("患者张无忌发热", "患者[patient]发热"),
        ] {
            assert_eq!(mask.apply(text), masked);
        }
    }
}
