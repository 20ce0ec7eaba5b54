//! Finding the headings in a file, and its rows by what their columns mean.

use std::collections::BTreeMap;

use strum::VariantArray;

use super::{
    Fault, File, LARGEST_FILE,
    grid::{Cells, Grid},
    quoted, text,
    workbook::{self, Workbook},
};
use crate::domain::{Problems, fold};

/// How many rows may come before the headings.
pub(super) const HEADER_WITHIN: usize = 30;
const HEADINGS_QUOTED: usize = 15;

/// The columns of one kind of list.
pub(super) trait Column: Copy + Ord + VariantArray + Send + 'static {
    const MOST_ROWS: usize;

    /// What people call it, in lower case, with spaces between the names and none within.
    fn headings(self) -> &'static str;

    /// What every list of this kind must have, by name, and whether this one has it.
    fn needed(has: impl Fn(Self) -> bool) -> [(&'static str, bool); 3];

    fn headed(cell: &str) -> Option<Self> {
        let heading = fold(cell).replace(' ', "");
        let is_called = |column: &Self| column.headings().split_whitespace().any(|h| h == heading);
        Self::VARIANTS.iter().copied().find(is_called)
    }
}

pub(super) struct Table<C> {
    pub rows: Vec<Row<C>>,
    /// What was assumed or left unread.
    pub notes: Vec<String>,
}

pub(super) struct Row<C> {
    pub number: usize,
    cells: BTreeMap<C, String>,
    overflow: Option<String>,
}

impl<C: Column> Row<C> {
    /// Empty where the cell is, or where there is no such column.
    pub fn get(&self, column: C) -> &str {
        self.cells.get(&column).map_or("", String::as_str)
    }

    /// What is wrong with its shape, for the caller to add to.
    pub fn problems(&self) -> Problems {
        self.overflow.as_deref().map_or_else(Problems::default, |cell| {
            let advice = "Give its column one, or put quotation marks round a cell with a comma";
            Problems::one("row", format!("{} stands under no heading. {advice}", quoted(cell)))
        })
    }
}

impl<C: Column> Table<C> {
    /// Off the async threads, which also turns a parser's panic on a damaged file into a fault.
    pub async fn read(file: File) -> Result<Self, Fault> {
        if file.bytes.len() as u64 > LARGEST_FILE {
            let most = LARGEST_FILE / 1_000_000;
            return Err(Fault::of_file(format!("The file is larger than {most} MB. Split it")));
        }
        let parse = move || match Workbook::open(&file.bytes)? {
            Some(workbook) => Self::of_workbook(workbook),
            None => {
                let mut notes = Vec::new();
                let grid = text::read(&file, |cell| C::headed(cell).is_some(), &mut notes)?;
                Self::of_grid(&grid, Header::likeliest(&grid), notes)
            }
        };
        tokio::task::spawn_blocking(parse)
            .await
            .map_err(|_| workbook::unreadable("it is damaged"))?
    }

    /// From the first sheet that has the headings.
    fn of_workbook(mut workbook: Workbook<'_>) -> Result<Self, Fault> {
        let (sheets, mut nearest) = (workbook.sheets()?, None::<Header<C>>);
        for sheet in &sheets {
            let grid = workbook.grid(sheet)?;
            let header = Header::likeliest(&grid);
            if header.as_ref().is_some_and(|header| header.lacking().is_empty()) {
                let note = format!("Only the sheet {} was read", quoted(sheet));
                let notes = (sheets.len() > 1).then_some(note).into_iter().collect();
                return Self::of_grid(&grid, header, notes);
            }
            nearest = header.into_iter().chain(nearest).max_by_key(Header::merit);
        }
        Self::of_grid(&Grid::default(), nearest, Vec::new())
    }

    fn of_grid(
        grid: &Grid,
        header: Option<Header<C>>,
        mut notes: Vec<String>,
    ) -> Result<Self, Fault> {
        let header = header.ok_or_else(|| Fault::of_file("The file is empty"))?;
        header.check()?;
        // Printed reports repeat their headings on every page.
        let below = grid.rows.range(header.row + 1..).filter(|(_, cells)| **cells != header.cells);
        let rows: Vec<Row<C>> = below.map(|(&number, cells)| header.read(number, cells)).collect();
        if rows.is_empty() {
            return Err(Fault::of_row(header.row, "There is nothing below these headings"));
        }
        if rows.len() > C::MOST_ROWS {
            let (rows, most) = (rows.len(), C::MOST_ROWS);
            return Err(Fault::of_file(format!(
                "There are {rows} rows. Import up to {most} at once"
            )));
        }
        let unused = header.cells.iter().filter(|(place, _)| !header.columns.contains_key(place));
        let unused = listed(unused.map(|(_, heading)| heading));
        notes.extend((!unused.is_empty()).then(|| format!("These columns are not used: {unused}")));
        Ok(Self { rows, notes })
    }
}

struct Header<C> {
    row: usize,
    cells: Cells,
    columns: BTreeMap<usize, C>,
}

impl<C: Column> Header<C> {
    /// The first of the rows that look most like headings.
    fn likeliest(grid: &Grid) -> Option<Self> {
        let candidates: Vec<_> = grid.rows.iter().take(HEADER_WITHIN).collect();
        let headers = candidates.into_iter().rev().map(|(&row, cells)| {
            let known = cells.iter().filter_map(|(&place, cell)| Some((place, C::headed(cell)?)));
            Self { row, columns: known.collect(), cells: cells.clone() }
        });
        headers.max_by_key(Self::merit)
    }

    fn merit(&self) -> (usize, bool) {
        (self.columns.len(), self.cells.len() > 1)
    }

    fn lacking(&self) -> Vec<&'static str> {
        let needed = C::needed(|wanted| self.columns.values().any(|column| *column == wanted));
        needed.into_iter().filter(|(_, there)| !there).map(|(name, _)| name).collect()
    }

    fn check(&self) -> Result<(), Fault> {
        let fault = |message: String| Err(Fault::of_row(self.row, message));
        if let lacking @ [_, ..] = &self.lacking()[..] {
            let (lacking, found) = (lacking.join(" or for "), listed(self.cells.values()));
            return fault(format!("There is no column for {lacking}. The headings are {found}"));
        }
        let mut seen = BTreeMap::new();
        for (place, column) in &self.columns {
            if let Some(first) = seen.insert(column, place) {
                let [first, second] = [first, place].map(|place| quoted(&self.cells[place]));
                return fault(format!("{first} and {second} mean the same. Remove or rename one"));
            }
        }
        Ok(())
    }

    fn read(&self, number: usize, cells: &Cells) -> Row<C> {
        let known =
            cells.iter().filter_map(|(at, cell)| Some((*self.columns.get(at)?, cell.clone())));
        // An unquoted "doctor, nurse" would otherwise lose its second half without a word.
        let width = self.cells.last_key_value().map_or(0, |(place, _)| place + 1);
        let overflow = cells.range(width..).next().map(|(_, cell)| cell.clone());
        Row { number, cells: known.collect(), overflow }
    }
}

fn listed<'a>(headings: impl Iterator<Item = &'a String>) -> String {
    headings.take(HEADINGS_QUOTED).map(|heading| quoted(heading)).collect::<Vec<_>>().join(", ")
}
