//! `import`: loading people and records from other systems.

use std::{fmt::Write, path::PathBuf};

use anyhow::Context as _;
use encoding_rs::Encoding;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::json;

use super::{Context, Status};
use crate::{
    access::Caller,
    domain::Email,
    fhir::import::{self, Options, Progress},
    files,
    lists::{self, Mode, shifts::DateOrder},
};

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Load FHIR R4 JSON: bundles, single resources or NDJSON, in any order
    Fhir(Fhir),
    /// Register and invite a list of staff, with columns for name, email and role
    Staff(List),
    /// Add a roster, with columns for email, date, start and end, in the hospital's time zone
    Shifts(Shifts),
}

#[derive(Debug, clap::Args)]
pub struct Shifts {
    #[command(flatten)]
    list: List,
    /// Read 01/02/2026 as 1 February
    #[arg(long, conflicts_with = "month_first")]
    day_first: bool,
    /// Read 01/02/2026 as 2 January
    #[arg(long)]
    month_first: bool,
}

#[derive(Debug, clap::Args)]
pub struct List {
    /// CSV, TSV or xlsx
    file: PathBuf,
    /// Check the list and show what it holds, but change nothing
    #[arg(long)]
    dry_run: bool,
    /// The code page of text that is not Unicode, such as windows-1250 [default: a guess]
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or("give a name such as windows-1252")
}

#[derive(Debug, clap::Args)]
pub struct Fhir {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The primary doctor of patients for whom the files name no doctor
    #[arg(long, value_name = "EMAIL")]
    doctor: Option<Email>,
    /// A name for the system that wrote the files, to keep its `Patient/1` apart from another's
    #[arg(long, value_name = "NAME")]
    source: Option<String>,
}

pub async fn run(command: Command, context: &Context) -> anyhow::Result<Status> {
    match command {
        Command::Fhir(arguments) => fhir(arguments, context).await,
        Command::Staff(list) => staff(&list, context).await,
        Command::Shifts(arguments) => shifts(&arguments, context).await,
    }
}

async fn fhir(Fhir { files, doctor, source }: Fhir, context: &Context) -> anyhow::Result<Status> {
    let hospital = context.store.open().await?;
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}")?;
    let bar = ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear);
    let options = Options { doctor, source: source.unwrap_or_default() };
    let report = import::run(&hospital, &files, &options, &|step| show(&bar, step)).await;
    drop(bar);
    hospital.db().close().await;

    let report = report?;
    context.print(&report, &report.to_string())?;
    Ok(if report.failed.is_empty() { Status::Done } else { Status::Unusable })
}

/// The bar draws itself only on a terminal. The line for each file is always written.
fn show(bar: &ProgressBar, step: Progress<'_>) {
    match step {
        Progress::Reading(file) => {
            bar.reset();
            bar.set_message(file.display().to_string());
        }
        Progress::Found { resources } => bar.set_length(resources as u64),
        Progress::Resource => bar.inc(1),
        Progress::Imported(file, new) => bar.suspend(|| eprintln!("{}: {new}", file.display())),
        Progress::Failed(failure) => bar.suspend(|| eprintln!("error: {failure}")),
    }
}

async fn staff(list: &List, context: &Context) -> anyhow::Result<Status> {
    let (file, hospital) = (list.read()?, context.store.open().await?);
    let report = lists::staff::import(&hospital, &Caller::Operator, file, list.mode()).await;
    hospital.db().close().await;
    let report = match report {
        Ok(report) => report,
        Err(error) => return list.refuse(error, context),
    };

    let mut text = String::new();
    for listed in &report.staff {
        writeln!(text, "{} <{}>: {}", listed.name, listed.email, listed.roles)?;
    }
    let (added, rows) = (report.added(), report.staff.len());
    let done = if list.dry_run { "Would be registered" } else { "Registered" };
    write!(text, "{done}: {added}. Already on the staff: {}.", rows - added)?;
    list.tell(&report.notes);
    context.print(&json!({ "staff": report.staff, "added": added }), &text)?;
    Ok(Status::Done)
}

async fn shifts(arguments: &Shifts, context: &Context) -> anyhow::Result<Status> {
    let (list, order) = (&arguments.list, arguments.order());
    let (file, hospital) = (list.read()?, context.store.open().await?);
    let report =
        lists::shifts::import(&hospital, &Caller::Operator, file, order, list.mode()).await;
    hospital.db().close().await;
    let report = match report {
        Ok(report) => report,
        Err(error) => return list.refuse(error, context),
    };

    let mut text = String::new();
    for listed in &report.shifts {
        writeln!(text, "{}: {} to {}", listed.name, listed.starts, listed.ends)?;
    }
    let rows = report.shifts.len();
    match report.added {
        Some(added) => write!(text, "Added: {added}. Already on the roster: {}.", rows - added)?,
        None => write!(text, "Would be on the roster: {rows}.")?,
    }
    list.tell(&report.notes);
    context.print(&json!({ "shifts": report.shifts, "added": report.added }), &text)?;
    Ok(Status::Done)
}

impl Shifts {
    fn order(&self) -> Option<DateOrder> {
        let day_first = self.day_first.then_some(DateOrder::DayFirst);
        day_first.or(self.month_first.then_some(DateOrder::MonthFirst))
    }
}

impl List {
    fn mode(&self) -> Mode {
        if self.dry_run { Mode::Preview } else { Mode::Import }
    }

    fn read(&self) -> anyhow::Result<lists::File> {
        let bytes = files::read_bytes(&self.file, lists::LARGEST_FILE)
            .with_context(|| self.file.display().to_string())?;
        Ok(lists::File { bytes, encoding: self.encoding })
    }

    fn tell(&self, notes: &[String]) {
        notes.iter().for_each(|note| eprintln!("note: {}: {note}", self.file.display()));
    }

    fn refuse(&self, error: lists::Error, context: &Context) -> anyhow::Result<Status> {
        let lists::Error::Faulty(faults) = &error else { return Err(error.into()) };
        faults.iter().for_each(|fault| eprintln!("error: {}: {fault}", self.file.display()));
        let document = json!({ "error": error.to_string(), "faults": faults });
        context.print(&document, "Nothing was imported.")?;
        Ok(Status::Unusable)
    }
}
