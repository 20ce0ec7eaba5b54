//! From bytes to an XML tree: encodings, and the limits on what is accepted.

use encoding_rs::Encoding;
use roxmltree::Document;

use super::BpmnError;
use crate::xml::{self, BadText};

/// The most elements that may be open at once.
pub const DEEPEST: usize = 64;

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
