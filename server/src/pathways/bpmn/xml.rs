//! From bytes to an XML tree: encodings, and the limits on what is accepted.

use encoding_rs::Encoding;
use roxmltree::Document;

use super::{BpmnError, elements::Element};
use crate::xml::{self, BadText};

/// The most elements that may be open at once.
pub const DEEPEST: usize = 64;
/// The parser compares each attribute of an element with all the others.
const MOST_ATTRIBUTES: usize = 500;
/// It copies all the namespaces in force to each element that declares one.
const MOST_NAMESPACES: usize = 10_000;
/// A lane's name is copied to each of its tasks, and a step's to each branch that leads to it.
const LONGEST_NAME: usize = 1_000;
const MOST_ELEMENTS: usize = 50_000;

pub fn looks_like_xml(bytes: &[u8]) -> bool {
    let mark = Encoding::for_bom(bytes).map_or(0, |(_, length)| length);
    bytes[mark..].iter().find(|byte| **byte != 0 && !byte.is_ascii_whitespace()) == Some(&b'<')
}

pub(super) fn decode(bytes: &[u8]) -> Result<String, BpmnError> {
    xml::decode(bytes).map_err(|fault| match fault {
        BadText::UnknownEncoding(label) => BpmnError::UnknownEncoding(label),
        BadText::Undecodable { line, encoding } => BpmnError::Undecodable { line, encoding },
    })
}

pub(super) fn parse(text: &str) -> Result<Document<'_>, BpmnError> {
    let tags = text.split('<').filter(|tag| !tag.starts_with(['!', '?']));
    let attributes = tags.map(attributes_in).max().unwrap_or(0);
    within(MOST_ATTRIBUTES, attributes, "too many attributes on one element")?;
    within(MOST_NAMESPACES, text.matches("xmlns").count(), "too many namespace declarations")?;
    let document = Document::parse(text).map_err(|error| match error {
        roxmltree::Error::DtdDetected => BpmnError::Dtd,
        error => BpmnError::Malformed(error),
    })?;
    let mut elements = document.descendants().filter(roxmltree::Node::is_element);
    // Ancestors run from the element itself to the document, which is not an element.
    match elements.find(|element| element.ancestors().nth(DEEPEST + 1).is_some()) {
        Some(deep) => Err(BpmnError::TooDeep(document.text_pos_at(deep.range().start).row)),
        None => Ok(document),
    }
}

pub(super) fn check_extent(root: Element<'_>) -> Result<(), BpmnError> {
    within(MOST_ELEMENTS, root.descendants().count(), "too many elements")?;
    let names = root.descendants().flat_map(|one| ["id", "name"].map(|name| one.attribute(name)));
    let longest = names.flatten().map(|name| name.chars().count()).max().unwrap_or(0);
    within(LONGEST_NAME, longest, "a name or an id with too many characters")
}

fn within(limit: usize, found: usize, what: &'static str) -> Result<(), BpmnError> {
    if found > limit { Err(BpmnError::TooMuch { what, limit }) } else { Ok(()) }
}

/// Counts the quoted values in the tag with which `text` begins.
fn attributes_in(mut text: &str) -> usize {
    let mut count = 0;
    while let Some(at) = text.find(['"', '\'', '>'])
        && let (quote @ ("\"" | "'"), value) = text[at..].split_at(1)
        && let Some((_, rest)) = value.split_once(quote)
    {
        (count, text) = (count + 1, rest);
    }
    count
}
