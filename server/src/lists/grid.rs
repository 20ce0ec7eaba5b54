//! The cells of a file, before anything is known of their meaning.

use std::collections::BTreeMap;

use super::Fault;
use crate::domain::tidy;

/// A small workbook can repeat one long text in a great many cells.
const MOST_CELLS: usize = 500_000;
const MOST_TEXT: usize = 20_000_000;
/// What pasting from web pages leaves behind, unseen.
const INVISIBLE: [char; 6] = ['\u{ad}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{feff}'];

/// By column, counted from 0. Empty cells are left out.
pub(super) type Cells = BTreeMap<usize, String>;

#[derive(Debug, Default)]
pub(super) struct Grid {
    /// By row, counted from 1. Empty rows are left out.
    pub rows: BTreeMap<usize, Cells>,
    cells: usize,
    text: usize,
}

impl Grid {
    pub fn put(&mut self, row: usize, column: usize, text: &str) -> Result<(), Fault> {
        self.text += text.len();
        let text = tidy(&text.replace(INVISIBLE, ""));
        if !text.is_empty() {
            self.cells += 1;
            self.rows.entry(row).or_default().insert(column, text);
        }
        if self.cells > MOST_CELLS || self.text > MOST_TEXT {
            let most = MOST_TEXT / 1_000_000;
            return Err(Fault::of_file(format!(
                "The file holds more than {MOST_CELLS} cells or {most} MB of text. \
                 Remove the columns that are not needed, or split it"
            )));
        }
        Ok(())
    }
}
