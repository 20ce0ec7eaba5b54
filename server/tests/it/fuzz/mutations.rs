//! Changes to a sample that mostly keep it well-formed, so that they reach our code and do not
//! stop at the syntax.

use std::ops::Range;

use fastrand::Rng;
use roxmltree::{Document, Node};
use serde_json::{Value, json};

#[derive(Debug, Clone, Copy)]
pub enum Shape {
    Json,
    Xml,
    /// Lines of words with punctuation between them.
    Text,
}

/// Values at the edge of some type, or with a meaning to some layer.
#[rustfmt::skip]
const ODD: &[&str] = &[
    "", " ", "0", "-1", "1e308", "4294967296", "18446744073709551616", "NaN", "true", "null", "~",
    "0000", "0001-01-01", "9999", "9999-12-31", "9999-12-31T23:59:60-14:00", "2026-02-30",
    "0001-01-01T00:00:00+14:00", "2026-03-29T01:30:00.1234567891Z", "99999999999999999999d",
    "A1048577", "XFE1", "ZZZZZZZZZZ9999999999", "start", "end", "#", "#x", "/", "Patient/", "?", "|",
    "Patient?identifier=", "urn:uuid:", "%", "%00", "_", ".", "..", "@", "a@", "\0", "\u{1}", "\n",
    "\r", "\t", "'", "\"", "\\", "<", "&", "]]>", "&a", "*a", "<<", "{", "[", ": ", "- ", "é", "İ",
    "ß", "ǆ", "e\u{301}", "\u{85}", "\u{2028}", "\u{202e}", "\u{feff}", "\u{ffff}", "名", "🩺",
];

pub struct Mutator {
    rng: Rng,
    /// About the most bytes that one change adds.
    growth: usize,
}

impl Mutator {
    pub fn new(rng: Rng, growth: usize) -> Self {
        Self { rng, growth }
    }

    pub fn mutate(mut self, shape: Shape, samples: &[String]) -> Vec<u8> {
        let mut text = self.rng.choice(samples).unwrap().clone();
        for _ in 0..self.rng.usize(1..4) {
            let changed = match shape {
                Shape::Json => self.json(&text),
                Shape::Xml => self.xml(&text),
                Shape::Text => None,
            };
            text = changed.unwrap_or_else(|| self.words(&text));
            // Parsing what has grown would cost the mutator as much as it costs its target.
            if text.len() > self.growth / 4 {
                break;
            }
        }
        let mut bytes = text.into_bytes();
        let at = self.rng.usize(..=bytes.len());
        match self.rng.u8(..30) {
            0 => bytes.truncate(at),
            1 => bytes.insert(at, self.rng.u8(..)),
            _ => {}
        }
        bytes
    }

    /// Mostly a few times, and now and then as often as there is room for.
    fn times(&mut self, length: usize) -> usize {
        let room = self.growth / (length + 8);
        match self.rng.u8(..40) {
            0 => room,
            1..4 => self.rng.usize(..=room.min(300)),
            _ => self.rng.usize(2..4),
        }
    }

    /// In place of `own`: something odd, a part or a multiple of it, or another of the sample's.
    fn value(&mut self, own: &str, others: &[&str]) -> String {
        let odd = *self.rng.choice(ODD).unwrap();
        let (head, tail) = own.split_at(own.floor_char_boundary(self.rng.usize(..=own.len())));
        match self.rng.u8(..8) {
            0 | 1 => odd.to_owned(),
            2 => format!("{head}{odd}{tail}"),
            3 => head.to_owned(),
            4 => own.repeat(self.times(own.len())),
            5 => format!("{head}{}{tail}", odd.repeat(self.times(odd.len()))),
            _ => self.rng.choice(others).map_or(odd, |other| other).to_owned(),
        }
    }

    /// Copies of `text`, either all the same or each with its number after `mark`.
    fn copies(&mut self, text: &str, mark: &str) -> Vec<String> {
        let (times, is_numbered) = (self.times(text.len()), self.rng.bool());
        let numbered = |number: usize| text.replacen(mark, &format!("{mark}n{number}"), 1);
        (0..times)
            .map(|n| if is_numbered && n > 0 { numbered(n) } else { text.to_owned() })
            .collect()
    }

    fn json(&mut self, text: &str) -> Option<String> {
        /// Stands in the tree for text that is too deep to be made as a tree.
        const HOLE: &str = "the hole";
        let mut root: Value = serde_json::from_str(text).ok()?;
        let mut parts = Vec::new();
        list_parts(&root, String::new(), &mut parts);
        let strings = Vec::from_iter(parts.iter().filter_map(|(_, part)| part.as_str()));
        let (pointer, own) = self.rng.choice(&parts)?.clone();
        let other = self.rng.choice(&parts)?.1;
        let new = match (self.rng.u8(..10), own) {
            (0, _) => other.to_string(),
            (1, _) => {
                self.rng.choice(["null", "[]", "{}", "true", "-1", "1e308", "[null]"])?.into()
            }
            (2, _) => {
                let depth = self.times(12);
                let key = own.as_object().and_then(|members| members.keys().next_back());
                let open = format!("{{{}:[", json!(key.map_or("contained", String::as_str)));
                format!("{}{own}{}", open.repeat(depth), "]}".repeat(depth))
            }
            (_, Value::String(own)) => json!(self.value(own, &strings)).to_string(),
            (_, Value::Array(items)) => {
                let mut items = Vec::from_iter(items.iter().map(Value::to_string));
                let at = self.rng.choice(0..items.len())?;
                let item = items.remove(at);
                if self.rng.u8(..4) > 0 {
                    items.splice(at..at, self.copies(&item, r#""id":""#));
                }
                format!("[{}]", items.join(","))
            }
            (3..6, Value::Object(members)) => {
                let mut members = members.clone();
                let gone = self.rng.choice(Vec::from_iter(members.keys().cloned()))?;
                members.remove(&gone);
                json!(members).to_string()
            }
            (_, Value::Object(members)) => {
                let (pointer, part) = self.rng.choice(&parts)?;
                let mut members = members.clone();
                members.insert(pointer.rsplit('/').next()?.to_owned(), (*part).clone());
                json!(members).to_string()
            }
            _ => self.rng.choice(["false", "0", "0.1", "18446744073709551616", "\"1\""])?.into(),
        };
        *root.pointer_mut(&pointer)? = HOLE.into();
        Some(root.to_string().replacen(&json!(HOLE).to_string(), &new, 1))
    }

    fn xml(&mut self, text: &str) -> Option<String> {
        let document = Document::parse(text).ok()?;
        let elements = Vec::from_iter(document.descendants().filter(Node::is_element));
        let attributes = elements.iter().flat_map(Node::attributes).map(|one| one.range_value());
        let texts = document.descendants().filter(Node::is_text).map(|node| node.range());
        let values: Vec<Range<usize>> =
            attributes.chain(texts).filter(|at| !text[at.clone()].trim().is_empty()).collect();
        let (own, other) =
            (self.rng.choice(&elements)?.range(), self.rng.choice(&elements)?.range());
        let element = &text[own.clone()];
        let after_name = own.start + element.find([' ', '\n', '/', '>'])?;
        let (at, new) = match self.rng.u8(..12) {
            0 => (own, String::new()),
            1 => (own.end..own.end, text[other].to_owned()),
            2 | 3 => (own, self.copies(element, "id=\"").concat()),
            4 => {
                let name = &text[own.start + 1..after_name];
                let depth = self.times(2 * name.len());
                let wrap = |tag: String| tag.repeat(depth);
                (
                    own,
                    [wrap(format!("<{name}>")), element.into(), wrap(format!("</{name}>"))]
                        .concat(),
                )
            }
            5 => {
                let (name, times) = (self.rng.choice(["a", "xmlns:a"])?, self.times(8));
                (after_name..after_name, (0..times).map(|n| format!(" {name}{n}='{n}'")).collect())
            }
            6 => {
                let name =
                    other.start + 1..other.start + text[other].find([' ', '\n', '/', '>'])?;
                (own.clone(), element.replace(&text[own.start + 1..after_name], &text[name]))
            }
            _ => {
                let others = Vec::from_iter(values.iter().map(|at| &text[at.clone()]));
                let at = self.rng.choice(&values)?.clone();
                let value = self.value(&text[at.clone()], &others);
                let escape = |c: char| match c {
                    '<' | '&' | '"' | '\'' | '\t' | '\n' => format!("&#{};", u32::from(c)),
                    _ => c.to_string(),
                };
                (at, value.chars().map(escape).collect())
            }
        };
        Some([&text[..at.start], &new, &text[at.end..]].concat())
    }

    fn words(&mut self, text: &str) -> String {
        let is_break = |c: char| ",;:\t\n[]{}".contains(c);
        let by_line = self.rng.u8(..3) == 0;
        let ends = |c: char| if by_line { c == '\n' } else { is_break(c) };
        let mut pieces = Vec::from_iter(text.split_inclusive(ends).map(str::to_owned));
        let Some(at) = self.rng.choice(0..pieces.len()) else { return String::new() };
        let (piece, other) = (pieces[at].clone(), self.rng.usize(..pieces.len()));
        let word = piece.trim_matches(|c| is_break(c) || c == ' ');
        match self.rng.u8(..6) {
            0 => pieces[at].clear(),
            1 => pieces.swap(at, other),
            2 => {
                let mark = word.split(is_break).next().unwrap_or_default();
                pieces[at] = self.copies(&piece, mark).concat();
            }
            _ => {
                let others = Vec::from_iter(text.split(is_break).map(str::trim));
                pieces[at] = piece.replacen(word, &self.value(word, &others), 1);
            }
        }
        pieces.concat()
    }
}

/// Every part of `value`, with its JSON pointer.
fn list_parts<'a>(value: &'a Value, pointer: String, parts: &mut Vec<(String, &'a Value)>) {
    for (number, item) in value.as_array().into_iter().flatten().enumerate() {
        list_parts(item, format!("{pointer}/{number}"), parts);
    }
    for (name, member) in value.as_object().into_iter().flatten() {
        list_parts(member, format!("{pointer}/{name}"), parts);
    }
    parts.push((pointer, value));
}
