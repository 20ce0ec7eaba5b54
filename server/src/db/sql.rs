//! Queries whose conditions depend on a filter. SQL text can only be `'static`, so whatever a
//! user typed can get in only as a bound value.

use std::{fmt::Write, ops::RangeInclusive};

use sqlx::{
    Any, Arguments, AssertSqlSafe, Encode, FromRow, Type,
    any::{AnyArguments, AnyRow},
    error::BoxDynError,
};

use super::Conn;
use crate::domain::{PAGE_SIZE, Paged, fold, page_start};

/// More words than this are ignored in a search.
const SEARCH_WORDS: usize = 8;
/// The lengths of the shortest and the longest rows of `name_parts`.
const NAME_PART: RangeInclusive<usize> = 4..=8;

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

    /// As [`Sql::and_named`] for `people p`, who are found by index if a word is long enough.
    pub(crate) fn and_person_named(self, query: &str) -> Self {
        let folded = fold(query);
        let longest = folded.split(' ').take(SEARCH_WORDS).max_by_key(|word| word.len());
        let sql = self.and_named("p.search", query);
        let Some(word) = longest.filter(|word| word.len() >= *NAME_PART.start()) else {
            return sql;
        };
        let part: String = word.chars().take(*NAME_PART.end()).collect();
        let beyond = format!("{part}~");
        let sql = sql.push("AND p.id IN (SELECT person_id FROM name_parts WHERE part >=");
        sql.bind(part).push("AND part <").bind(beyond).push(")")
    }

    /// Written out, since both databases plan a statement afresh each time if its limit is bound.
    pub fn limit(mut self, rows: usize) -> Self {
        _ = write!(self.text, " LIMIT {}", i64::try_from(rows).unwrap_or(i64::MAX));
        self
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
