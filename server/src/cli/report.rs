//! `report verify`: checking a downloaded report, with no server and no database.

use std::{fmt::Write, path::PathBuf};

use anyhow::{Context as _, bail};
use serde_json::json;

use super::{Context, Status};
use crate::{
    domain::one_line,
    files,
    reports::document::{Document, FORMAT},
};

const LARGEST_FILE: u64 = 2_000_000;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Check that a report's text is what each signer signed
    Verify { file: PathBuf },
}

pub fn run(Command::Verify { file }: Command, context: &Context) -> anyhow::Result<Status> {
    let name = || file.display().to_string();
    let text = files::read_text(&file, LARGEST_FILE).with_context(name)?;
    let document: Document =
        serde_json::from_str(&text).context("not a CareCircle report").with_context(name)?;
    if document.format != FORMAT {
        bail!(
            "{}: the format is `{}`, and this version reads `{FORMAT}`",
            name(),
            one_line(&document.format)
        );
    }

    let mut text = String::new();
    let mut signatures = Vec::new();
    let mut ok = !document.signatures.is_empty();
    for signed in &document.signatures {
        let (good, key) = (document.report.is_signed_by(signed), signed.fingerprint());
        ok &= good;
        let verdict = if good { "Good signature" } else { "BAD SIGNATURE" };
        writeln!(text, "{verdict}: {}, {}\n  key {key}", one_line(&signed.name), signed.signed_at)?;
        signatures.push(json!({ "name": signed.name, "key": key, "ok": good }));
    }
    text.push_str(if ok {
        "The report is unchanged since it was signed. Compare the keys with those in the portal."
    } else {
        "This is not the report that was signed."
    });
    context.print(&json!({ "ok": ok, "signatures": signatures }), &text)?;
    Ok(if ok { Status::Done } else { Status::FaultFound })
}
