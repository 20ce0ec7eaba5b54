//! Files to download.

use std::{io, iter};

use axum::{
    http::header,
    response::{IntoResponse, Response},
};

use super::Failure;

/// `name` is ours, never a user's.
pub fn attachment(
    name: &'static str,
    content_type: &'static str,
    content: impl IntoResponse,
) -> Response {
    let disposition = format!("attachment; filename=\"{name}\"");
    (
        [
            (header::CONTENT_TYPE, content_type.to_owned()),
            (header::CONTENT_DISPOSITION, disposition),
        ],
        content,
    )
        .into_response()
}

/// CSV that a spreadsheet opens as UTF-8, and in which no cell is taken for a formula.
pub fn spreadsheet<const N: usize>(
    heads: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> Result<Vec<u8>, Failure> {
    let rows = spreadsheet_rows(iter::once(heads.map(str::to_owned)).chain(rows));
    Ok(["\u{feff}".as_bytes(), &rows.map_err(Failure::broken)?].concat())
}

/// More rows for a [`spreadsheet`] that is sent in parts.
pub fn spreadsheet_rows<const N: usize>(
    rows: impl Iterator<Item = [String; N]>,
) -> io::Result<Vec<u8>> {
    let mut writer =
        csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Always).from_writer(Vec::new());
    for row in rows {
        writer.write_record(row.map(inert))?;
    }
    writer.into_inner().map_err(csv::IntoInnerError::into_error)
}

fn inert(cell: String) -> String {
    let formula = cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        || cell.starts_with(['\t', '\r']);
    if formula { format!("'{cell}") } else { cell }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_stay_text() {
        let rows = [["=1+1".to_owned(), " @SUM(A1)".to_owned(), "Zoë \"Z\"".to_owned()]];
        let csv =
            String::from_utf8(spreadsheet(["a", "b", "c"], rows.into_iter()).unwrap()).unwrap();
        assert_eq!(csv.lines().nth(1).unwrap(), r#""'=1+1","' @SUM(A1)","Zoë ""Z""""#);
    }
}
