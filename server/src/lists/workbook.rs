//! xlsx workbooks, read so that a small file cannot fill the memory.

use std::{
    fmt::Display,
    io::{self, Cursor, Read},
};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use zip::ZipArchive;

use super::{Fault, grid::Grid};

const LARGEST_UNPACKED: u64 = 50_000_000;
const MOST_SHEETS: usize = 12;

pub(super) struct Workbook<'a>(Xlsx<Cursor<&'a [u8]>>);

impl<'a> Workbook<'a> {
    /// `None` for a file that is no workbook at all.
    pub fn open(bytes: &'a [u8]) -> Result<Option<Self>, Fault> {
        match bytes {
            [b'P', b'K', 3, 4, ..] => {
                refuse_bomb(bytes)?;
                Ok(Some(Self(Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?)))
            }
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Err(Fault::of_file(
                "This is an old xls workbook, or one with a password. Save it as plain xlsx or CSV",
            )),
            _ => Ok(None),
        }
    }

    /// The names of those that can be seen.
    pub fn sheets(&self) -> Result<Vec<String>, Fault> {
        let sheets = self.0.sheets_metadata().iter();
        let names: Vec<String> = sheets
            .filter(|sheet| sheet.visible == SheetVisible::Visible)
            .filter(|sheet| sheet.typ == SheetType::WorkSheet)
            .map(|sheet| sheet.name.clone())
            .collect();
        if names.len() > MOST_SHEETS {
            return Err(Fault::of_file(format!(
                "The workbook has more than {MOST_SHEETS} sheets. Save the list on its own"
            )));
        }
        Ok(names)
    }

    /// Cell by cell, because calamine's ranges make room for every cell between two corners.
    pub fn grid(&mut self, sheet: &str) -> Result<Grid, Fault> {
        let mut grid = Grid::default();
        let mut cells = self.0.worksheet_cells_reader(sheet).map_err(unreadable)?;
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            let (row, column) = cell.get_position();
            grid.put(row as usize + 1, column as usize, &written(cell.get_value()))?;
        }
        Ok(grid)
    }
}

/// Unpacks everything once and counts, since the sizes that an archive states can be lies.
fn refuse_bomb(bytes: &[u8]) -> Result<(), Fault> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut room = LARGEST_UNPACKED;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(unreadable)?.take(room + 1);
        let size = io::copy(&mut part, &mut io::sink()).map_err(unreadable)?;
        room = room.checked_sub(size).ok_or_else(|| {
            let most = LARGEST_UNPACKED / 1_000_000;
            Fault::of_file(format!("The workbook unpacks to more than {most} MB. Save it as CSV"))
        })?;
    }
    Ok(())
}

pub(super) fn unreadable(cause: impl Display) -> Fault {
    Fault::of_file(format!("This cannot be read as xlsx ({cause}). Save it again as xlsx or CSV"))
}

fn written(value: &DataRef<'_>) -> String {
    match value {
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(time) => written_time(time),
        // A formula that failed has no value, and "#N/A" must not become someone's name.
        DataRef::Error(_) | DataRef::Empty => String::new(),
    }
}

/// A workbook counts in days, so a time with no date is at most 1.
fn written_time(time: &ExcelDateTime) -> String {
    if (0.0..=1.0).contains(&time.as_f64()) {
        let minutes = (time.as_f64() * 24.0 * 60.0).round() as u32;
        return format!("{:02}:{:02}", minutes / 60, minutes % 60);
    }
    let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
    format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
}
