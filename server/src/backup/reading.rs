//! Restoring a backup, in one transaction: the tables as they were then, and their rows.

use std::{io::BufRead, path::Path};

use data_encoding::BASE64;
use itertools::Itertools;
use sqlx::{Arguments, AssertSqlSafe, Connection, Executor, any::AnyArguments, error::BoxDynError};

use super::{
    Contents, Error, Result,
    format::{Cell, FORMAT, Line, Reader},
    keys::{self, KeyFile},
};
use crate::{
    db::{
        Conn, Dialect,
        schema::{self, Storage, Suspended, Table, quoted},
    },
    domain::one_line,
};

/// SQLite takes longer over each numbered parameter the more a statement has.
const VALUES_AT_ONCE: usize = 400;

/// Fills an empty database, and puts the keys in `folder` if there is one. Migrations that are
/// newer than the backup are left for when the database is next opened. Close `conn` afterwards.
pub async fn restore(
    conn: &mut Conn,
    folder: Option<&Path>,
    from: impl BufRead,
) -> Result<Contents> {
    let (mut from, dialect) = (Reader::new(from), Dialect::of(conn));
    let Some(Line::Backup { format, version, migrations, .. }) = from.next_line()? else {
        return Err(Error::NotABackup);
    };
    let mut migrator = schema::migrator(dialect);
    if format != FORMAT || !migrations.iter().all(|&number| migrator.version_exists(number)) {
        return Err(Error::Newer(one_line(&version)));
    }
    migrator.migrations.to_mut().retain(|migration| migrations.contains(&migration.version));

    if dialect == Dialect::Sqlite {
        conn.execute("PRAGMA foreign_keys = OFF").await?;
    }
    let mut tx = conn.begin().await?;
    if !schema::tables(&mut tx, dialect).await?.is_empty() {
        return Err(Error::DatabaseInUse);
    }
    folder.map(keys::expect_none).transpose()?;
    migrator.run(&mut *tx).await.map_err(sqlx::Error::from)?;
    let suspended = Suspended::begin(&mut tx, dialect).await?;
    let (contents, files) = load(&mut tx, &mut from).await?;
    suspended.resume(&mut tx).await?;
    folder.map(|folder| keys::put(folder, &files)).transpose()?;
    tx.commit().await?;
    Ok(contents)
}

async fn load(tx: &mut Conn, from: &mut Reader<impl BufRead>) -> Result<(Contents, Vec<KeyFile>)> {
    let mut awaited = schema::tables(tx, Dialect::of(tx)).await?;
    let (mut contents, mut files) = (Contents::default(), Vec::new());
    let mut batch: Option<Batch> = None;
    while let Some(line) = from.next_line()? {
        match (line, &mut batch) {
            (Line::File { name, base64 }, None) if keys::is_kept(&name) => {
                let bytes =
                    BASE64.decode(base64.as_bytes()).map_err(|cause| from.damaged(cause))?;
                contents.files.push(name.clone());
                files.push(KeyFile { name, bytes });
            }
            (Line::Table { name, columns }, _) => {
                let table = take(&mut awaited, &name, &columns).ok_or_else(|| {
                    from.damaged(format!(
                        "the table {} has the wrong name or columns",
                        one_line(&name)
                    ))
                })?;
                // A migration may have put in rows, which the backup has too.
                tx.execute(AssertSqlSafe(format!("DELETE FROM {}", quoted(&name)))).await?;
                if let Some(mut last) = batch.replace(Batch::of(table)) {
                    last.insert(tx, from).await?;
                }
                contents.tables += 1;
            }
            (Line::Row(cells), Some(batch)) => {
                batch.add(cells).map_err(|cause| from.damaged(cause))?;
                if batch.values.len() >= VALUES_AT_ONCE {
                    batch.insert(tx, from).await?;
                }
                contents.rows += 1;
            }
            _ => return Err(from.damaged("this line does not belong here")),
        }
    }
    if let Some(mut last) = batch {
        last.insert(tx, from).await?;
    }
    match awaited.first() {
        Some(missing) => Err(from.damaged(format!("the table {} is missing", missing.name))),
        None => Ok((contents, files)),
    }
}

/// The table with just these columns, and with them in this order.
fn take(awaited: &mut Vec<Table>, name: &str, order: &[String]) -> Option<Table> {
    let mut table = awaited.remove(awaited.iter().position(|table| table.name == name)?);
    table.columns.sort_by_key(|(name, _)| order.iter().position(|other| other == name));
    table.columns.iter().map(|(name, _)| name).eq(order).then_some(table)
}

/// Rows on their way into one table.
struct Batch {
    table: Table,
    values: AnyArguments,
}

impl Batch {
    fn of(table: Table) -> Self {
        Self { table, values: AnyArguments::default() }
    }

    fn add(&mut self, cells: Vec<Cell>) -> Result<(), BoxDynError> {
        let Self { table, values } = self;
        if cells.len() != table.columns.len() {
            return Err(format!("a row of {} has the wrong number of values", table.name).into());
        }
        for (cell, (column, storage)) in cells.into_iter().zip(&table.columns) {
            match (cell, storage) {
                (Cell::Integer(value), Storage::Integer) => values.add(value),
                (Cell::Real(value), Storage::Real) => values.add(value),
                (Cell::Text(value), Storage::Text) => values.add(value),
                (Cell::Blob { base64 }, Storage::Blob) => {
                    values.add(BASE64.decode(base64.as_bytes())?)
                }
                (Cell::Null, Storage::Integer) => values.add(None::<i64>),
                // `sqlx::Any` swaps the two widths of a null float.
                (Cell::Null, Storage::Real) => values.add(None::<f32>),
                (Cell::Null, Storage::Text) => values.add(None::<String>),
                (Cell::Null, Storage::Blob) => values.add(None::<Vec<u8>>),
                _ => Err(format!("{}.{column} has a value of the wrong type", table.name).into()),
            }?;
        }
        Ok(())
    }

    async fn insert(&mut self, tx: &mut Conn, from: &Reader<impl BufRead>) -> Result<()> {
        let (Table { name, columns }, values) = (&self.table, std::mem::take(&mut self.values));
        if values.len() == 0 {
            return Ok(());
        }
        let places: Vec<String> = (1..=values.len()).map(|number| format!("${number}")).collect();
        let insert = format!(
            "INSERT INTO {} ({}) VALUES ({})",
            quoted(name),
            columns.iter().map(|(name, _)| quoted(name)).join(", "),
            places.chunks(columns.len()).map(|row| row.join(", ")).join("), ("),
        );
        let inserted = sqlx::query_with(AssertSqlSafe(insert), values).execute(tx).await;
        inserted
            .map(drop)
            .map_err(|cause| from.damaged(format!("the last rows of {name}: {cause}")))
    }
}
