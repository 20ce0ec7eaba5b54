//! Queries whose conditions depend on a filter. SQL text can only be `'static`, so whatever a
//! user typed can get in only as a bound value.

use std::fmt::Write;

use sqlx::{
    Any, Arguments, AssertSqlSafe, Encode, FromRow, Type,
    any::{AnyArguments, AnyRow},
    error::BoxDynError,
};

use super::Conn;
use crate::domain::{PAGE_SIZE, Paged, fold, page_start};

/// More words than this are ignored in a search.
const SEARCH_WORDS: usize = 8;

/// `sqlx::QueryBuilder` would do, but writes `?` for `Any`, which PostgreSQL does not take.
pub struct Sql {
    text: String,
    arguments: AnyArguments,
    fault: Option<BoxDynError>,
}

impl Sql {
    pub fn new(text: &'static str) -> Self {
        Self { text: text.to_owned(), arguments: AnyArguments::default(), fault: None }
    }

    pub fn push(mut self, text: &'static str) -> Self {
        self.text.push(' ');
        self.text.push_str(text);
        self
    }

    pub fn bind(mut self, value: impl for<'q> Encode<'q, Any> + Type<Any>) -> Self {
        if let Err(fault) = self.arguments.add(value) {
            self.fault = Some(fault);
        }
        _ = write!(self.text, " ${}", self.arguments.len());
        self
    }

    /// Adds `condition` and then `value`, if there is a value.
    pub fn when<T: for<'q> Encode<'q, Any> + Type<Any>>(
        self,
        condition: &'static str,
        value: Option<T>,
    ) -> Self {
        match value {
            Some(value) => self.push(condition).bind(value),
            None => self,
        }
    }

    /// Adds `IN (…)`. An empty list matches nothing.
    pub fn one_of<T: for<'q> Encode<'q, Any> + Type<Any>>(
        self,
        values: impl IntoIterator<Item = T>,
    ) -> Self {
        values
            .into_iter()
            .fold(self.push("IN (NULL"), |sql, value| sql.push(",").bind(value))
            .push(")")
    }

    /// Adds a condition for each word of `query`, on a column of folded names.
    pub fn and_named(self, column: &'static str, query: &str) -> Self {
        // Folding leaves only letters and digits, so nothing needs escaping for LIKE.
        fold(query).split_whitespace().take(SEARCH_WORDS).fold(self, |sql, word| {
            sql.push("AND").push(column).push("LIKE").bind(format!("%{word}%"))
        })
    }

    pub fn limit(self, rows: usize) -> Self {
        self.push("LIMIT").bind(i64::try_from(rows).unwrap_or(i64::MAX))
    }

    pub async fn all<T>(self, conn: &mut Conn) -> sqlx::Result<Vec<T>>
    where
        T: for<'r> FromRow<'r, AnyRow> + Send + Unpin,
    {
        if let Some(fault) = self.fault {
            return Err(sqlx::Error::Encode(fault));
        }
        sqlx::query_as_with(AssertSqlSafe(self.text), self.arguments).fetch_all(conn).await
    }

    /// One page of the rows, which the query must order.
    pub async fn paged<T>(self, conn: &mut Conn, page: usize) -> sqlx::Result<Paged<T>>
    where
        T: for<'r> FromRow<'r, AnyRow> + Send + Unpin,
    {
        let count = AssertSqlSafe(format!("SELECT COUNT(*) FROM ({}) AS counted", self.text));
        let count =
            sqlx::query_scalar_with(count, AnyArguments { values: clone_values(&self.arguments) });
        let total: i64 = count.fetch_one(&mut *conn).await?;
        let total = usize::try_from(total).unwrap_or_default();
        let (page, skipped) = page_start(page, total);
        let skipped = i64::try_from(skipped).unwrap_or_default();
        let items = self.limit(PAGE_SIZE).push("OFFSET").bind(skipped).all(conn).await?;
        Ok(Paged { items, page, total })
    }
}

fn clone_values(arguments: &AnyArguments) -> <Any as sqlx::Database>::ArgumentBuffer {
    let mut copy = AnyArguments::default().values;
    copy.0.clone_from(&arguments.values.0);
    copy
}
