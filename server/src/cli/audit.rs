//! `audit`: checkpoints of the log, and checking the log or a receipt from it.

use std::path::{Path, PathBuf};

use anyhow::Context as _;
use serde_json::json;

use super::{Context, Status};
use crate::{
    audit::seal::{Evidence, Note, PublicKey, Receipt, Verification},
    domain::{Moment, one_line},
    files,
};

const LARGEST_FILE: u64 = 1_000_000;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Print a signed checkpoint of everything logged so far, to keep somewhere else
    Checkpoint,
    /// Print the log's public key, for those who check its receipts
    Key,
    /// Check the whole log, and name the first event that was altered
    Verify {
        /// A checkpoint from earlier, from which the log must continue
        #[arg(long, value_name = "FILE")]
        checkpoint: Option<PathBuf>,
        #[command(flatten)]
        trusted: Trusted,
    },
    /// Check a receipt from a patient's history, with no server and no database
    Receipt {
        file: PathBuf,
        #[command(flatten)]
        trusted: Trusted,
    },
}

#[derive(Debug, clap::Args)]
pub struct Trusted {
    /// The public key that must have signed, as `audit key` prints it
    #[arg(long, value_parser = |text: &str| text.parse().map(Box::<PublicKey>::new))]
    key: Option<Box<PublicKey>>,
}

pub async fn run(command: Command, context: &Context) -> anyhow::Result<Status> {
    match command {
        Command::Checkpoint => checkpoint(context).await,
        Command::Key => key(context).await,
        Command::Verify { checkpoint, trusted } => {
            let checkpoint = checkpoint.as_deref().map(read_checkpoint).transpose()?;
            verify(&Evidence { checkpoint, key: trusted.key.map(|key| *key) }, context).await
        }
        Command::Receipt { file, trusted } => receipt(&file, trusted.key.as_deref(), context),
    }
}

async fn checkpoint(context: &Context) -> anyhow::Result<Status> {
    let (_, checkpoint) = context.store.seal().await?;
    let note = checkpoint.note.to_string();
    let root = checkpoint.root.to_string();
    context
        .print(&json!({ "checkpoint": note, "events": checkpoint.size, "root": root }), &note)?;
    Ok(Status::Done)
}

async fn key(context: &Context) -> anyhow::Result<Status> {
    // Sealing makes the key of a new log, and shows that the key of an old one is the right one.
    let (key, _) = context.store.seal().await?;
    let text = key.to_string();
    context.print(&json!({ "key": text, "fingerprint": key.fingerprint() }), &text)?;
    Ok(Status::Done)
}

/// As `audit checkpoint` printed it, with `--json` or without.
fn read_checkpoint(file: &Path) -> anyhow::Result<Note> {
    let name = || file.display().to_string();
    let text = files::read_text(file, LARGEST_FILE).with_context(name)?;
    let document: serde_json::Value = serde_json::from_str(&text).unwrap_or_default();
    let note = document["checkpoint"].as_str().unwrap_or(&text);
    note.parse().context("this is not a checkpoint").with_context(name)
}

async fn verify(evidence: &Evidence, context: &Context) -> anyhow::Result<Status> {
    let hospital = context.store.open().await?;
    let found = hospital.sealer()?.verify(evidence, hospital.now()).await;
    hospital.db().close().await;

    let Verification { events, sealed, fault, .. } = found?;
    let message = match fault {
        Some(fault) => format!("The audit log FAILS its check. {fault}."),
        None => format!("The audit log is intact. Events: {events}, of which sealed: {sealed}."),
    };
    let ok = fault.is_none();
    let document =
        json!({ "ok": ok, "events": events, "sealed": sealed, "fault": fault, "message": message });
    context.print(&document, &message)?;
    if ok && evidence.key.is_none() {
        context.store.seal_or_warn().await;
    }
    Ok(if ok { Status::Done } else { Status::FaultFound })
}

fn receipt(file: &Path, trusted: Option<&PublicKey>, context: &Context) -> anyhow::Result<Status> {
    let name = || file.display().to_string();
    let text = files::read_text(file, LARGEST_FILE).with_context(name)?;
    let receipt: Receipt =
        serde_json::from_str(&text).context("not a CareCircle audit receipt").with_context(name)?;
    let (key, checkpoint) = match receipt.check(trusted) {
        Ok(proven) => proven,
        Err(why) => {
            let message = format!("This receipt proves NOTHING: {why}.");
            context.print(&json!({ "ok": false, "message": message }), &message)?;
            return Ok(Status::FaultFound);
        }
    };
    let (event, fingerprint) = (&receipt.leaf.event, key.fingerprint());
    let advice = match trusted {
        Some(_) => "It is signed by the key that you gave.",
        None => "Compare the key with the hospital’s own, or give that with --key.",
    };
    let lines = [
        format!("Event {} is in a signed log of {} events.", event.id, checkpoint.size),
        format!("When: {}", Moment::from_micros(event.at)),
        format!("Who: {}", receipt.actor_name.as_deref().unwrap_or("the hospital’s system")),
        format!("What: {} ({})", event.action, event.outcome),
        format!("Key: {fingerprint}"),
        advice.to_owned(),
    ];
    let document = json!({
        "ok": true,
        "event": event,
        "actor_name": receipt.actor_name,
        "key": key.to_string(),
        "fingerprint": fingerprint,
        "key_trusted": trusted.is_some(),
    });
    context.print(&document, &lines.map(|line| one_line(&line)).join("\n"))?;
    Ok(Status::Done)
}
