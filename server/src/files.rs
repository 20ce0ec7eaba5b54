//! Reading the text files that people hand to us, however their editor saved them.

use std::{fs::File, io::Read, path::Path};

use encoding_rs::{Encoding, UTF_8};

#[derive(Debug, thiserror::Error)]
pub enum Unreadable {
    #[error("cannot be read: {0}")]
    Io(std::io::Error),
    #[error("is larger than the limit of {} MB", .0 / 1_000_000)]
    TooLarge(u64),
    #[error("line {0} is not UTF-8; save the file as UTF-8")]
    NotUnicode(usize),
}

pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Unreadable> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes));
    if read.map_err(Unreadable::Io)? as u64 > limit {
        return Err(Unreadable::TooLarge(limit));
    }
    Ok(bytes)
}

pub fn read_text(path: &Path, limit: u64) -> Result<String, Unreadable> {
    decode(read_bytes(path, limit)?)
}

/// Puts a new or renamed file's name on the disk.
pub fn sync_folder(folder: &Path) -> std::io::Result<()> {
    if cfg!(unix) { File::open(folder)?.sync_all() } else { Ok(()) }
}

/// UTF-8, or UTF-16 where a byte-order mark says so. Any other encoding would be a guess.
pub fn decode(mut bytes: Vec<u8>) -> Result<String, Unreadable> {
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or((UTF_8, 0));
    if encoding != UTF_8 {
        let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        return text.map(String::from).ok_or(Unreadable::NotUnicode(1));
    }
    bytes.drain(..mark);
    String::from_utf8(bytes).map_err(|error| {
        let good = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        Unreadable::NotUnicode(1 + good.iter().filter(|&&byte| byte == b'\n').count())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marked_encodings_are_read_and_unmarked_ones_refused_by_line() {
        assert_eq!(decode(b"\xEF\xBB\xBF\xC3\xA9".to_vec()).unwrap(), "é");
        assert_eq!(decode(b"\xFF\xFE\xE9\x00".to_vec()).unwrap(), "é");
        assert_eq!(decode(b"\xFE\xFF\x00\xE9".to_vec()).unwrap(), "é");
        assert!(matches!(decode(b"a\nb\n\xE9".to_vec()), Err(Unreadable::NotUnicode(3))));
    }
}
