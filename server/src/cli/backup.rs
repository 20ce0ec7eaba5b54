//! `backup`, `restore` and `move-to-postgres`.

use std::{
    fs::File,
    io::{self, BufReader, BufWriter, IsTerminal, Seek},
    path::{Path, PathBuf},
};

use anyhow::{Context as _, anyhow, bail, ensure};
use serde_json::json;
use sqlx::{Connection, Executor};
use tempfile::NamedTempFile;

use super::{Context, Status, store::Store};
use crate::{
    access::{Caller, Gate, Hospital},
    audit::{Action, seal::Evidence},
    backup::{self, Contents, Error},
    db::{Conn, Dialect, Location, schema},
    domain::Clock,
    files,
};

const STREAM: &str = "-";

#[derive(Debug, clap::Args)]
pub struct Backup {
    /// A new file, or - for standard output
    file: PathBuf,
}

#[derive(Debug, clap::Args)]
pub struct Restore {
    /// What `backup` wrote, or - for standard input
    file: PathBuf,
}

pub async fn back_up(Backup { file }: Backup, context: &Context) -> anyhow::Result<Status> {
    let (store, name) = (&context.store, file.display());
    let to_stream = file == Path::new(STREAM);
    if to_stream {
        ensure!(!context.json, "--json and the backup cannot both go to standard output");
        ensure!(!io::stdout().is_terminal(), "pipe the backup to a program, or name a file");
    } else {
        ensure!(file.symlink_metadata().is_err(), "{name} exists, and nothing is overwritten");
    }
    let (conn, folder) = (&mut existing(&store.location()?).await?, store.folder()?);
    let beside = file.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
    let draft = (!to_stream).then(|| NamedTempFile::new_in(beside)).transpose();
    let draft = draft.with_context(|| format!("{name}: cannot be written"))?;

    // A backup is needed most when something is wrong, so it is made whatever comes of this.
    let mut trouble = note_backup(conn, store).await.err().map(|error| format!("{error:#}"));
    let out: Box<dyn io::Write> = match &draft {
        Some(draft) => Box::new(draft.as_file()),
        None => Box::new(io::stdout()),
    };
    let written = backup::write(conn, Some(folder), Clock::System.now(), BufWriter::new(out)).await;
    let contents = written.with_context(|| name.to_string())?;
    if !contents.files.iter().any(|name| name == "audit.key") {
        trouble = Some(format!("it lacks the audit key, which is not in {}", folder.display()));
    }

    if let Some(draft) = draft {
        let keep = || {
            draft.as_file().sync_all()?;
            draft.persist_noclobber(&file)?;
            files::sync_folder(beside)
        };
        keep().with_context(|| name.to_string())?;
        let text = format!("Backed up {} to {name}", describe(&contents));
        context.print(&document(&contents, trouble.as_deref()), &text)?;
    }
    let Some(trouble) = trouble else { return Ok(Status::Done) };
    eprintln!("warning: the backup was written, but {trouble}");
    Ok(Status::FaultFound)
}

/// An older version's database is left just as it is, so that it can be backed up before an upgrade.
async fn note_backup(conn: &mut Conn, store: &Store) -> anyhow::Result<()> {
    let known = schema::migrator(Dialect::of(conn));
    if known.iter().map(|migration| migration.version).eq(schema::migrations(conn).await?) {
        let hospital = store.open().await?;
        let noted = note(&hospital, Action::BackUp).await;
        noted.map_err(|error| anyhow!("it could not be logged and sealed: {error}"))?;
        hospital.db().close().await;
    }
    Ok(())
}

pub async fn restore(Restore { file }: Restore, context: &Context) -> anyhow::Result<Status> {
    let (store, name) = (&context.store, || file.display().to_string());
    let from: Box<dyn io::Read> = if file == Path::new(STREAM) {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(&file).with_context(name)?)
    };
    let location = store.location()?;
    let mut conn = location.connect().await.with_context(|| location.to_string())?;
    let restored = backup::restore(&mut conn, Some(store.folder()?), BufReader::new(from)).await;
    _ = conn.close().await;
    let contents = restored.with_context(|| format!("{} was not restored", name()))?;
    let done = format!("Restored {}.", describe(&contents));
    conclude(&contents, Action::RestoreBackup, done, context).await
}

pub async fn move_to_postgres(context: &Context) -> anyhow::Result<Status> {
    let store = &context.store;
    let target @ Location::Postgres(_) = store.location()? else {
        bail!("give the PostgreSQL database to move to, with --database-url");
    };
    let (file, retired) = (store.sqlite_file()?, store.retired_sqlite_file()?);
    ensure!(!retired.exists(), "{} is left from an earlier move; remove it", retired.display());
    let mut source = existing(&Location::Sqlite(file.clone())).await?;
    // Whatever a server wrote from now on would be left behind. Any that has the file open holds
    // a shared lock on it, so this fails, and once it has succeeded none can start.
    let alone =
        "PRAGMA busy_timeout = 2000; PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT";
    if source.execute(alone).await.is_err() {
        bail!("{} is in use; stop the server first", file.display());
    }
    let mut conn = target.connect().await.with_context(|| target.to_string())?;

    let copy = async {
        let mut dump = tempfile::tempfile_in(store.folder()?)?;
        backup::write(&mut source, None, Clock::System.now(), BufWriter::new(&dump)).await?;
        dump.rewind()?;
        anyhow::Ok(backup::restore(&mut conn, None, BufReader::new(dump)).await?)
    };
    let contents = copy.await.context("nothing was moved")?;
    conn.close().await?;
    // Closing folds the write-ahead log into the file.
    source.close().await?;
    std::fs::rename(&file, &retired)
        .with_context(|| format!("{}: cannot rename", file.display()))?;
    let done = format!(
        "Moved {} to PostgreSQL. The old database is now {}; delete it when you are satisfied.",
        describe(&contents),
        retired.display()
    );
    conclude(&contents, Action::MoveDatabase, done, context).await
}

/// Unlike other commands, never makes a new hospital out of a mistyped path.
async fn existing(location: &Location) -> anyhow::Result<Conn> {
    let connect = async {
        ensure!(!matches!(location, Location::Sqlite(file) if !file.exists()), Error::NothingThere);
        let mut conn = location.connect().await?;
        let dialect = Dialect::of(&conn);
        ensure!(!schema::tables(&mut conn, dialect).await?.is_empty(), Error::NothingThere);
        Ok(conn)
    };
    connect.await.with_context(|| location.to_string())
}

/// Brings the copy up to date, and checks its audit log before anything is added to that.
async fn conclude(
    contents: &Contents,
    action: Action,
    done: String,
    context: &Context,
) -> anyhow::Result<Status> {
    let hospital = context.store.open().await.context(done.clone())?;
    let found = hospital.sealer()?.verify(&Evidence::default(), hospital.now()).await;
    let trouble = match &found {
        Ok(found) => found.fault.map(|fault| fault.to_string()),
        Err(error) => Some(error.to_string()),
    };
    let text = match &trouble {
        Some(trouble) => format!("{done}\nThe audit log FAILS its check. {trouble}."),
        None => {
            note(&hospital, action).await.context(done.clone())?;
            format!("{done}\nThe audit log is intact.")
        }
    };
    hospital.db().close().await;
    let mut document = document(contents, trouble.as_deref());
    document["events"] = json!(found.ok().map(|found| found.events));
    context.print(&document, &text)?;
    Ok(if trouble.is_none() { Status::Done } else { Status::FaultFound })
}

async fn note(hospital: &Hospital, action: Action) -> anyhow::Result<()> {
    Gate::open(hospital, &Caller::Operator, action).await?.check(Ok(())).await?.commit().await?;
    hospital.sealer()?.seal().await?;
    Ok(())
}

fn document(
    Contents { tables, rows, files }: &Contents,
    trouble: Option<&str>,
) -> serde_json::Value {
    json!({ "ok": trouble.is_none(), "tables": tables, "rows": rows, "files": files, "message": trouble })
}

fn describe(Contents { tables, rows, files }: &Contents) -> String {
    let keys =
        if files.is_empty() { String::new() } else { format!(", with {}", files.join(" and ")) };
    format!("{rows} rows of {tables} tables{keys}")
}
