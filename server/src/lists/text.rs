//! CSV and its relatives: which encoding, and which separator.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding, ISO_8859_2, ISO_8859_4, ISO_8859_13, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250,
    WINDOWS_1252, WINDOWS_1254, WINDOWS_1257, WINDOWS_1258,
};

use super::{Fault, File, grid::Grid, table::HEADER_WITHIN};

const SEPARATORS: [u8; 4] = *b"|\t;,";
/// Put after the last line. If it does not come out as a row, a quotation mark swallowed it.
const END: &str = "\0";

/// The separator is the one that brings out most of the headings that `is_heading` knows.
pub(super) fn read(
    file: &File,
    is_heading: impl Fn(&str) -> bool,
    notes: &mut Vec<String>,
) -> Result<Grid, Fault> {
    let text = decode(file, notes)?.replace("\r\n", "\n").replace('\r', "\n");
    if text.contains(END) {
        return Err(Fault::of_file("This is not a list. Save it as CSV UTF-8, or as xlsx"));
    }
    let text = format!("{text}\n{END}");
    let merit = |separator: &u8| {
        let rows = records(&text, *separator).take(HEADER_WITHIN);
        rows.map(|(_, row)| (row.iter().filter(|cell| is_heading(cell)).count(), row.len())).max()
    };
    let likeliest = || SEPARATORS.into_iter().max_by_key(merit);
    let separator = declared_separator(&text).or_else(likeliest).unwrap_or(b',');

    let (mut grid, mut last) = (Grid::default(), 1);
    for (line, record) in records(&text, separator) {
        if record.as_slice() == END {
            return Ok(grid);
        }
        record.iter().enumerate().try_for_each(|(column, cell)| grid.put(line, column, cell))?;
        last = line;
    }
    Err(Fault::of_row(last, "A quotation mark is opened here and never closed"))
}

/// Excel's `sep=;` on the first line, which is then just one more row above the headings.
fn declared_separator(text: &str) -> Option<u8> {
    match text.lines().next()?.trim_matches('"').to_ascii_lowercase().as_bytes() {
        [b's', b'e', b'p', b'=', separator] => Some(*separator),
        _ => None,
    }
}

/// Each record, with the line on which it starts.
fn records(text: &str, separator: u8) -> impl Iterator<Item = (usize, csv::StringRecord)> {
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader.delimiter(separator).has_headers(false).flexible(true);
    // Text in memory, cut at ASCII characters into rows of any length, cannot fail to be read.
    reader.from_reader(text.as_bytes()).into_records().map_while(Result::ok).map(|record| {
        // The position is where reading began, before any empty lines.
        let (line, byte) = record.position().map_or((1, 0), |at| (at.line(), at.byte()));
        let skipped = text.bytes().skip(byte as usize).take_while(|&byte| byte == b'\n').count();
        (line as usize + skipped, record)
    })
}

fn decode(File { bytes, encoding }: &File, notes: &mut Vec<String>) -> Result<String, Fault> {
    let marked = Encoding::for_bom(bytes).map(|(marked, _)| marked);
    let encoding = marked.or_else(|| unmarked_unicode(bytes)).or(*encoding).unwrap_or_else(|| {
        let guess = guess_code_page(bytes);
        let name = guess.name();
        notes.push(format!(
            "The file is not Unicode, and was read as {name}. If a name looks wrong, \
             name the encoding, or save the file as CSV UTF-8"
        ));
        guess
    });
    let (text, damaged) = encoding.decode_with_bom_removal(bytes);
    if damaged {
        let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let advice = format!("This is not {} text. Save the file as CSV UTF-8", encoding.name());
        return Err(Fault::of_row(1 + before.matches('\n').count(), advice));
    }
    Ok(text.into_owned())
}

/// Text that is mostly UTF-8 counts too: read as a code page, its every accent would be garbled.
fn unmarked_unicode(bytes: &[u8]) -> Option<&'static Encoding> {
    let (mut accents, mut errors) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        accents += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        errors += usize::from(!chunk.invalid().is_empty());
    }
    match bytes {
        [0, 1..=255, ..] => Some(UTF_16BE),
        [1..=255, 0, ..] => Some(UTF_16LE),
        _ => (accents >= errors).then_some(UTF_8),
    }
}

/// A few names are too little for the detector to tell the Latin code pages apart. So the
/// commonest of them wins wherever it makes letters of them all.
fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let latin = [
        WINDOWS_1250,
        WINDOWS_1254,
        WINDOWS_1257,
        WINDOWS_1258,
        ISO_8859_2,
        ISO_8859_4,
        ISO_8859_13,
    ];
    let usual = |c: char| c.is_ascii() || c.is_alphabetic() || "‘’“”–—\u{a0}".contains(c);
    let reads_as_western = WINDOWS_1252.decode_without_bom_handling(bytes).0.chars().all(usual);
    if latin.contains(&guess) && reads_as_western { WINDOWS_1252 } else { guess }
}
