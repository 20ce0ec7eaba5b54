//! Lists of staff and shifts.

mod files;
mod shifts;
mod staff;

use std::io::{Cursor, Write};

use carecircle::{
    access::Caller,
    lists::{self, Error, File, Mode, staff::Report},
};
use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use crate::support::World;

fn file(bytes: impl AsRef<[u8]>) -> File {
    File { bytes: bytes.as_ref().to_vec(), encoding: None }
}

async fn preview(world: &World, bytes: impl AsRef<[u8]>) -> lists::Result<Report> {
    lists::staff::import(&world.hospital, &Caller::Operator, file(bytes), Mode::Preview).await
}

/// Asserts that these are all the faults, in order, each by some of its words.
#[track_caller]
fn assert_faults(result: lists::Result<impl std::fmt::Debug>, expected: &[&str]) {
    let faults = match &result {
        Err(Error::Faulty(faults)) => faults.as_slice(),
        _ => &[],
    };
    let faults: Vec<String> = faults.iter().map(ToString::to_string).collect();
    let all_found = faults.iter().zip(expected).all(|(fault, words)| fault.contains(words));
    assert!(all_found && faults.len() == expected.len(), "{result:#?} is not {expected:#?}");
}

/// A row of a sheet. `@46083.5` stands for that number formatted as a date or a time.
pub fn sheet_row(number: usize, cells: &[&str]) -> String {
    let cells = cells.iter().zip('A'..).map(|(text, column)| match text.strip_prefix('@') {
        Some(days) => format!(r#"<c r="{column}{number}" s="1"><v>{days}</v></c>"#),
        None => format!(r#"<c r="{column}{number}" t="inlineStr"><is><t>{text}</t></is></c>"#),
    });
    format!(r#"<row r="{number}">{}</row>"#, cells.collect::<String>())
}

/// A workbook with a sheet for each run of rows.
pub fn xlsx(sheets: &[&str]) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Deflated);
    let mut add = |name: &str, xml: &str| {
        zip.start_file(name, options.compression_level(Some(1))).unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    };
    let related = |id: &str, kind: &str, target: &str| {
        format!(r#"<Relationship Id="{id}" Type="{OFFICE}/{kind}" Target="{target}"/>"#)
    };
    let (mut listed, mut relations) = (String::new(), String::new());
    for (rows, number) in sheets.iter().zip(1..) {
        let path = format!("worksheets/sheet{number}.xml");
        add(
            &format!("xl/{path}"),
            &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        );
        listed += &format!(r#"<sheet name="Sheet{number}" sheetId="{number}" r:id="s{number}"/>"#);
        relations += &related(&format!("s{number}"), "worksheet", &path);
    }
    let workbook = related("w", "officeDocument", "xl/workbook.xml");
    add("_rels/.rels", &format!("<Relationships>{workbook}</Relationships>"));
    add("xl/_rels/workbook.xml.rels", &format!("<Relationships>{relations}</Relationships>"));
    add(
        "xl/workbook.xml",
        &format!(r#"<workbook xmlns:r="{OFFICE}"><sheets>{listed}</sheets></workbook>"#),
    );
    add(
        "xl/styles.xml",
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>"#,
    );
    zip.finish().unwrap().into_inner()
}
