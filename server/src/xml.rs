//! The text of an XML document, in whichever encoding it came.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

#[derive(Debug, thiserror::Error)]
pub enum BadText {
    #[error("the encoding `{0:.40}` is unknown")]
    UnknownEncoding(String),
    #[error("line {line} is not valid {encoding}")]
    Undecodable { line: usize, encoding: &'static str },
}

/// A byte-order mark comes first, then the declaration, then UTF-8.
pub fn decode(bytes: &[u8]) -> Result<String, BadText> {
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
        return Err(BadText::Undecodable { line, encoding: encoding.name() });
    }
    Ok(text.into_owned())
}

fn declared_encoding(bytes: &[u8]) -> Result<&'static Encoding, BadText> {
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
    known.ok_or_else(|| BadText::UnknownEncoding(label.to_owned()))
}
