//! Uploading lists of staff and shifts. The server keeps nothing between the preview and the
//! import: the file travels in the preview's form, and is judged again.

use indicatif::HumanCount;
use std::collections::BTreeMap;

use data_encoding::BASE64;
use encoding_rs::Encoding;
use pages::office::imports::{Preview, Upload};

use super::text;
use crate::{
    emergency::shifts::MOST_SHIFTS,
    lists::{
        self, Fault, File, Mode,
        shifts::DateOrder,
        staff::{Listed, Status},
    },
    registry::settings,
    web::{
        kit::prelude::*,
        routes::{Route, form},
    },
};

const STAFF: &str = "/admin/staff";
const SHIFTS: &str = "/admin/acute/shifts";
const FILE: &str = "file";
const PREVIEWED: &str = "previewed";
const ENCODINGS: [(&str, &str); 7] = [
    ("windows-1252", "Western European"),
    ("windows-1250", "Central European"),
    ("windows-1257", "Baltic"),
    ("windows-1254", "Turkish"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("macintosh", "Old Mac"),
];

pub fn routes() -> Vec<Route> {
    vec![form("/admin/staff/import", staff).sensitive(), form("/admin/shifts/import", shifts)]
}

async fn staff(mut v: Visit) -> Reply {
    let mut faults = Vec::new();
    if let Some((file, mode)) = receive(&mut v).await? {
        match lists::staff::import(&v.hospital, &v.staff(), file, mode).await {
            Ok(report) => {
                let (added, known) = (report.added(), report.staff.len() - report.added());
                let people = counted(added, "person", "people");
                if mode == Mode::Import {
                    let message =
                        format!("Registered {people}. Those who are new get an invitation.");
                    return v.done(message, STAFF).await;
                }
                let summary = format!("{people} to register, and {known} already on the staff.");
                let rows = report.staff.iter().map(staff_row).collect();
                let button = (added > 0).then(|| format!("Register {people}"));
                return v.show(preview(&v.form, summary, &report.notes, rows, button)).await;
            }
            Err(error) => faults = mending(&mut v.form, error)?,
        }
    }
    let guidance = vec![
        "It needs columns for name, email and role. First and last name may be apart.".to_owned(),
        "It may have columns for job title, organisation, department, and the supervisor’s email."
            .to_owned(),
        "Several roles go in one cell, such as “Doctor; Coordinator”.".to_owned(),
        "Everyone new is invited by mail. Nobody who is on the staff is changed.".to_owned(),
        limits(lists::staff::MOST_ROWS),
    ];
    v.show(upload("Import staff", Action::link("Staff", STAFF), guidance, faults)).await
}

fn staff_row(listed: &Listed) -> Row {
    let roles = listed.roles.iter().map(|role| Tag::new(humanised(&role.to_string()), Tone::Plain));
    let status = match listed.status {
        Status::New => Tag::new("New", Tone::Good),
        Status::Joining => Tag::new("Has an account as a patient or proxy", Tone::Warn),
        Status::AlreadyStaff => Tag::new("Already on the staff", Tone::Info),
    };
    let supervisor = text(listed.supervisor.as_ref().map(|email| format!("reports to {email}")));
    Row::person(&listed.name).tags([status]).tags(roles).note(&listed.email).note(dotted([
        &listed.job_title,
        &listed.organisation,
        &supervisor,
    ]))
}

async fn shifts(mut v: Visit) -> Reply {
    let (mut faults, words, order) = (Vec::new(), v.words(), v.form.get("dates"));
    if let Some((file, mode)) = receive(&mut v).await? {
        match lists::shifts::import(&v.hospital, &v.staff(), file, order, mode).await {
            Ok(report) => {
                let shifts =
                    counted(report.added.unwrap_or(report.shifts.len()), "shift", "shifts");
                if mode == Mode::Import {
                    return v.done(format!("Added {shifts}."), SHIFTS).await;
                }
                let summary = format!("{shifts}, in the time zone {}.", words.zone_name());
                let (rows, button) = (rosters(&words, &report.shifts), format!("Add {shifts}"));
                return v.show(preview(&v.form, summary, &report.notes, rows, Some(button))).await;
            }
            Err(error) => faults = mending(&mut v.form, error)?,
        }
    }
    let guidance = vec![
        "It needs columns for email, date, start and end, and one row for each shift.".to_owned(),
        format!("Times are in the time zone {}.", words.zone_name()),
        "A shift that ends before it starts, such as 20:00 to 08:00, runs overnight.".to_owned(),
        "Shifts that are on the roster already stay as they are.".to_owned(),
        limits(MOST_SHIFTS),
    ];
    let date_orders = vec![
        Choice::new(DateOrder::DayFirst, "1 February: the day comes first"),
        Choice::new(DateOrder::MonthFirst, "2 January: the month comes first"),
    ];
    let page = upload("Import shifts", Action::link("Shifts", SHIFTS), guidance, faults);
    v.show(Upload { date_orders, ..page }).await
}

/// One row for each person, with dates in words, so that a misread one stands out.
fn rosters(words: &Words, shifts: &[lists::shifts::Listed]) -> Vec<Row> {
    let mut people = BTreeMap::new();
    for shift in shifts {
        let (day, ends) = (words.date_of(shift.starts), words.time(shift.ends));
        let overnight = if words.date_of(shift.ends) == day { "" } else { " the next day" };
        let (day, starts) = (words.weekday(day), words.time(shift.starts));
        let person = people.entry((&shift.name, &shift.email));
        let row = person.or_insert_with(|| Row::person(&shift.name).note(&shift.email));
        row.lines.push(format!("{day}, {starts} to {ends}{overnight}"));
    }
    people.into_values().collect()
}

/// The file, if one was sent. Nobody but an administrator gets as far as having it read.
async fn receive(v: &mut Visit) -> Result<Option<(File, Mode)>, Failure> {
    settings::view(&v.hospital, &v.staff()).await?;
    let form = &mut v.form;
    if !form.submitted() {
        return Ok(None);
    }
    let encoding = Encoding::for_label_no_replacement(form.text("encoding").as_bytes());
    let (bytes, mode) = match (&form.upload, BASE64.decode(form.text(PREVIEWED).as_bytes())) {
        (Some(upload), _) => (upload.bytes.to_vec(), Mode::Preview),
        (None, Ok(previewed)) if !previewed.is_empty() => (previewed, Mode::Import),
        (None, _) => {
            form.fail(FILE, "Choose a file");
            return Ok(None);
        }
    };
    Ok(Some((File { bytes, encoding }, mode)))
}

/// Marks the form as failed, and returns the rows that need mending.
fn mending(form: &mut Form, error: lists::Error) -> Result<Vec<Row>, Failure> {
    let faults = match error {
        lists::Error::Faulty(faults) => faults,
        lists::Error::Access(error) => return form.attempt::<()>(Err(error)).map(|_| Vec::new()),
    };
    if let [Fault { row: None, message }] = &faults[..] {
        form.fail(FILE, message);
        return Ok(Vec::new());
    }
    let rows = counted(faults.len(), "row", "rows");
    form.fail(FILE, &format!("Nothing was imported. Mend {rows}, then choose the file again"));
    let row = |Fault { row, message }| Row::new(format!("Row {}", text(row))).line(message);
    Ok(faults.into_iter().map(row).collect())
}

fn limits(rows: usize) -> String {
    let rows = HumanCount(rows as u64);
    format!("It can have up to {rows} rows and {} MB.", lists::LARGEST_FILE / 1_000_000)
}

fn upload(title: &'static str, back: Action, guidance: Vec<String>, faults: Vec<Row>) -> Upload {
    let encodings = ENCODINGS.map(|(name, region)| Choice::new(name, format!("{region} ({name})")));
    Upload { title, back, guidance, faults, date_orders: Vec::new(), encodings: encodings.into() }
}

fn preview(
    form: &Form,
    summary: String,
    notes: &[String],
    rows: Vec<Row>,
    button: Option<String>,
) -> Preview {
    let mut hidden = form.fields().clone();
    hidden.retain(|(name, _)| ["encoding", "dates"].contains(&name.as_str()));
    hidden
        .extend(form.upload.iter().map(|file| (PREVIEWED.to_owned(), BASE64.encode(&file.bytes))));
    Preview {
        title: "Check the list",
        file_name: text(form.upload.as_ref().map(|file| &file.name)),
        summary: format!("{summary} Nothing is saved yet."),
        notes: notes.iter().map(|note| format!("{note}.")).collect(),
        rows,
        button,
        hidden,
    }
}
