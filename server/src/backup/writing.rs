//! Making a backup, while the hospital goes on working.

use std::{io::Write, path::Path};

use data_encoding::BASE64;
use futures_util::TryStreamExt;
use itertools::Itertools;
use sqlx::{AssertSqlSafe, Connection, Row, any::AnyRow};

use super::{
    Contents, Error, Result,
    format::{Cell, FORMAT, Line, Writer},
    keys::{self, KeyFile},
};
use crate::{
    db::{
        Conn, Dialect,
        schema::{self, Storage, Table, quoted},
    },
    domain::Moment,
};

/// Writes the database as it was at one instant, and the keys in `folder` if there is one.
pub async fn write(
    conn: &mut Conn,
    folder: Option<&Path>,
    at: Moment,
    out: impl Write,
) -> Result<Contents> {
    // Before the snapshot, so that the checkpoint among them is not ahead of the log.
    let files = folder.map(keys::read).transpose()?.unwrap_or_default();
    let dialect = Dialect::of(conn);
    let snapshot = match dialect {
        Dialect::Sqlite => "BEGIN",
        Dialect::Postgres => "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
    };
    let mut tx = conn.begin_with(snapshot).await?;
    let tables = schema::tables(&mut tx, dialect).await?;
    if tables.is_empty() {
        return Err(Error::NothingThere);
    }

    let (mut out, mut contents) = (Writer::new(out), Contents::default());
    out.put(&Line::Backup {
        format: FORMAT.to_owned(),
        version: env!("CARGO_PKG_VERSION").to_owned(),
        at: at.to_string(),
        migrations: schema::migrations(&mut tx).await?,
    })?;
    for KeyFile { name, bytes } in files {
        contents.files.push(name.clone());
        out.put(&Line::File { name, base64: BASE64.encode(&bytes) })?;
    }
    for Table { name, columns } in tables {
        let (names, storage): (Vec<String>, Vec<Storage>) = columns.into_iter().unzip();
        let list = names.iter().map(|name| quoted(name)).join(", ");
        let select = AssertSqlSafe(format!("SELECT {list} FROM {}", quoted(&name)));
        out.put(&Line::Table { name, columns: names })?;
        let mut rows = sqlx::query(select).fetch(&mut *tx);
        while let Some(row) = rows.try_next().await? {
            let cells = storage.iter().enumerate().map(|(index, &kind)| cell(&row, index, kind));
            out.put(&Line::Row(cells.try_collect()?))?;
            contents.rows += 1;
        }
        contents.tables += 1;
    }
    tx.commit().await?;
    out.finish()?;
    Ok(contents)
}

fn cell(row: &AnyRow, index: usize, storage: Storage) -> sqlx::Result<Cell> {
    let blob = |bytes: Vec<u8>| Cell::Blob { base64: BASE64.encode(&bytes) };
    let cell = match storage {
        Storage::Integer => row.try_get::<Option<_>, _>(index)?.map(Cell::Integer),
        Storage::Real => row.try_get::<Option<_>, _>(index)?.map(Cell::Real),
        Storage::Text => row.try_get::<Option<_>, _>(index)?.map(Cell::Text),
        Storage::Blob => row.try_get::<Option<_>, _>(index)?.map(blob),
    };
    Ok(cell.unwrap_or(Cell::Null))
}
