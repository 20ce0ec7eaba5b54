//! From bytes to an XML tree: encodings, and the limits on what is accepted.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use roxmltree::Document;

use super::BpmnError;

/// The most elements that may be open at once.
pub const DEEPEST: usize = 64;

pub fn looks_like_xml(bytes: &[u8]) -> bool {
    let mark = Encoding::for_bom(bytes).map_or(0, |(_, length)| length);
    bytes[mark..].iter().find(|byte| **byte != 0 && !byte.is_ascii_whitespace()) == Some(&b'<')
}

/// A byte-order mark comes first, then the declaration, then UTF-8.
pub(super) fn decode(bytes: &[u8]) -> Result<String, BpmnError> {
    let (encoding, mark) = match (Encoding::for_bom(bytes), bytes) {
        (Some(marked), _) => marked,
        (None, [b'<', 0, ..]) => (UTF_16LE, 0),
        (None, [0, b'<', ..]) => (UTF_16BE, 0),
        (None, _) => (declared_encoding(bytes)?, 0),
    };
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    if is_damaged {
        let good = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let line = 1 + good.matches('\n').count();
        return Err(BpmnError::Undecodable { line, encoding: encoding.name() });
    }
    Ok(text.into_owned())
}

fn declared_encoding(bytes: &[u8]) -> Result<&'static Encoding, BpmnError> {
    let first_tag = bytes.split(|&byte| byte == b'>').next().unwrap_or_default();
    let first_tag = String::from_utf8_lossy(first_tag);
    let label = first_tag
        .trim_start()
        .strip_prefix("<?xml")
        .and_then(|declaration| declaration.split_once("encoding"))
        .and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let Some(label) = label else { return Ok(UTF_8) };
    // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
    let known = Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding::output_encoding);
    known.ok_or_else(|| BpmnError::UnknownEncoding(label.to_owned()))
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
