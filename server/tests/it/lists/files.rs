//! Files as people save them.

use encoding_rs::{Encoding, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use super::*;
use crate::support::public_data;

const PLAIN: &str =
    "name,email,role\nZoë Ørsted,zoe@example.org,doctor\nSeán O’Hara,sean@example.org,front_desk\n";

fn people(report: Report) -> Vec<String> {
    report.staff.iter().map(|s| format!("{} <{}> {}", s.name, s.email, s.roles)).collect()
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[tokio::test]
async fn every_way_of_saving_a_list_reads_the_same() {
    let world = World::new().await;
    let untidy = "sep=;\r\nStaff, March 2026\r\n;;\r\n\r\n E-mail Address ;Role(s);Ward;FULL NAME\r\n\
        \x20Zoe@Example.ORG\u{a0};DOCTOR;4; Zoë  Ørsted\r\n;;;\r\nsean@example.org;\"Front Desk\";;Seán O’Hara\u{200b}";
    let apart = "Surname,First name,Mail,Role\nØrsted,Zoë,zoe@example.org,doctor\nO’Hara,Seán,sean@example.org,front-desk";
    let rows =
        PLAIN.lines().zip(3..).map(|(line, n)| sheet_row(n, &line.split(',').collect::<Vec<_>>()));
    let sheet = sheet_row(1, &["Staff"]) + &rows.collect::<String>();
    let files: [Vec<u8>; _] = [
        PLAIN.into(),
        format!("\u{feff}{PLAIN}").into(),
        utf16(&format!("\u{feff}{}", PLAIN.replace(',', "\t")), u16::to_le_bytes),
        utf16(PLAIN, u16::to_be_bytes),
        WINDOWS_1252.encode(&PLAIN.replace(',', ";")).0.into(),
        PLAIN.replace('\n', "\r").into(),
        untidy.into(),
        apart.into(),
        xlsx(&[&sheet_row(1, &["Read me"]), &sheet]),
    ];
    for (index, bytes) in files.iter().enumerate() {
        assert_eq!(
            people(preview(&world, bytes).await.unwrap()),
            ["Zoë Ørsted <zoe@example.org> doctor", "Seán O’Hara <sean@example.org> front_desk"],
            "file {index}"
        );
    }
}

#[tokio::test]
async fn a_guessed_code_page_is_noted_and_can_be_overruled() {
    let world = World::new().await;
    let read = async |name: &str, saved: &'static Encoding, encoding| {
        let bytes = saved.encode(&format!("name,email,role\n{name},a@example.org,nurse")).0.into();
        let file = File { bytes, encoding };
        let report = lists::staff::import(&world.hospital, &Caller::Operator, file, Mode::Preview);
        let report = report.await.unwrap();
        assert_eq!(report.staff[0].name, name);
        report.notes.concat()
    };
    assert!(read("Søren Åberg", WINDOWS_1252, None).await.contains("read as windows-1252"));
    assert!(read("Мария Иванова", WINDOWS_1251, None).await.contains("read as windows-1251"));
    assert_eq!(read("Jiří Dvořák", WINDOWS_1250, Some(WINDOWS_1250)).await, "");
}

#[tokio::test]
async fn what_could_be_misread_is_refused_by_its_row() {
    let world = World::new().await;
    let stray_byte = [PLAIN.as_bytes(), b"Ren\xE9,r@example.org,nurse"].concat();
    let too_long = format!("name,email,role\n{}", "a,b,c\n".repeat(lists::staff::MOST_ROWS + 1));
    let cases: [(&[u8], &str); _] = [
        (b"", "The file is empty"),
        (b"name,email,role\n\n", "row 1: There is nothing below"),
        (b"Staff\nname,email\nA,a@example.org", "row 2: There is no column for role"),
        (b"name,email,role,Mail\nA,a@b.org,nurse,c@d.org", "“email” and “Mail” mean the same"),
        (b"name,email,role\n\n\nA,a@b.org,doctor, nurse", "row 4: “nurse” stands under no heading"),
        (
            b"name,email,role,note\nA,a@b.org,nurse,\"new\nB,b@b.org,nurse,",
            "row 2: A quotation mark",
        ),
        (&stray_byte, "row 4: This is not UTF-8"),
        (b"\x89PNG\r\n\x1a\n\0\0", "This is not a list"),
        (b"\xD0\xCF\x11\xE0\xA1\xB1", "old xls workbook"),
        (b"PK\x03\x04 and no more", "cannot be read as xlsx"),
        (too_long.as_bytes(), "up to 5000"),
        (&[b'a'; lists::LARGEST_FILE as usize + 1], "larger than 5 MB"),
    ];
    for (bytes, fault) in cases {
        assert_faults(preview(&world, bytes).await, &[fault]);
    }
}

#[tokio::test]
async fn a_small_workbook_cannot_fill_the_memory() {
    let world = World::new().await;
    let bomb = xlsx(&[&" ".repeat(50_000_001)]);
    assert_faults(preview(&world, bomb).await, &["unpacks to more than 50 MB"]);

    let corner = r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"#;
    let sparse = xlsx(&[&(sheet_row(1, &["name", "email", "role"]) + corner)]);
    assert_faults(preview(&world, sparse).await, &["row 1048576"]);
}

#[tokio::test]
async fn another_systems_list_is_told_what_it_lacks() {
    let Some(folder) = public_data("synthea-csv") else { return };
    let providers = std::fs::read(folder.join("providers.csv")).unwrap();
    let fault = "row 1: There is no column for email or for role. The headings are “Id”";
    assert_faults(preview(&World::new().await, providers).await, &[fault]);
}
