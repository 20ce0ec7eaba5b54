//! Many rows as one JSON value, in either direction.
//!
//! A round trip, and each row that comes back, costs more than the look-ups behind it. So the
//! busiest statements take their rows as one parameter, or answer with nested arrays in one row.

use std::{fmt::Display, str::FromStr};

use serde::{Deserialize, Deserializer, de::Error};

use super::{Conn, Dialect, Flag};
use crate::domain::Moment;

/// PostgreSQL's words, and SQLite's for the same.
const SYNONYMS: [(&str, &str); 4] = [
    ("json_build_array(", "json_array("),
    ("jsonb_array_elements_text(", "json_each("),
    ("jsonb_array_elements(", "jsonb_each("),
    ("::jsonb", ""),
];

impl Dialect {
    pub fn of(conn: &Conn) -> Self {
        if conn.backend_name() == "SQLite" { Self::Sqlite } else { Self::Postgres }
    }
}

/// SQL that is written with PostgreSQL's JSON functions, and runs on both databases. It can
/// have up to nine parameters.
#[derive(Debug)]
pub struct Packed {
    postgres: String,
    sqlite: String,
}

impl Packed {
    pub fn new(postgres: impl Into<String>) -> Self {
        let postgres = postgres.into();
        let sqlite =
            SYNONYMS.iter().fold(postgres.clone(), |sql, (from, to)| sql.replace(from, to));
        // PostgreSQL plans a statement afresh each time for as long as the values of its parameters
        // seem to help, and that takes longer than running it. These look up by key, so it is not
        // shown the values.
        let hidden = |sql: String, n: u8| sql.replace(&format!("${n}"), &format!("(SELECT ${n})"));
        Self { postgres: (1..=9).fold(postgres, hidden), sqlite }
    }

    pub fn on(&self, conn: &Conn) -> &str {
        match Dialect::of(conn) {
            Dialect::Postgres => &self.postgres,
            Dialect::Sqlite => &self.sqlite,
        }
    }
}

// These make SQL for JSON text. It is nested by joining, since SQLite would parse it again at each
// level, or else take what comes from a subquery for a string.

/// An array of plain columns, from which a struct is read in the order of its fields.
pub fn row(columns: &str) -> String {
    format!("CAST(json_build_array({columns}) AS TEXT)")
}

/// An aggregate for an array of each row's `item`. Nulls are left out.
pub fn joined(item: &str) -> String {
    format!("concat('[', string_agg({item}, ','), ']')")
}

/// A subquery for the [`joined`] items of the rows of `from`.
pub fn list(item: &str, from: &str) -> String {
    format!("(SELECT {} FROM {from})", joined(item))
}

/// A subquery for the `item` of the one row of `from`, or else null.
pub fn one(item: &str, from: &str) -> String {
    format!("(SELECT {item} FROM {from})")
}

/// An array of parts that are JSON already.
pub fn nest(parts: &[String]) -> String {
    let parts: Vec<String> = parts.iter().map(|part| format!("COALESCE({part}, 'null')")).collect();
    format!("concat('[', {}, ']')", parts.join(", ',', "))
}

impl<'de> Deserialize<'de> for Flag {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Ok(Self(i64::deserialize(from)? != 0))
    }
}

// For `#[serde(deserialize_with)]`: columns in the form in which they are stored.

pub fn moment<'de, D: Deserializer<'de>>(from: D) -> Result<Moment, D::Error> {
    i64::deserialize(from).map(Moment::from_micros)
}

pub fn maybe_moment<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Moment>, D::Error> {
    Ok(Option::deserialize(from)?.map(Moment::from_micros))
}

pub fn parsed<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(from: D) -> Result<T, D::Error> {
    String::deserialize(from)?.parse().map_err(Error::custom)
}

pub fn maybe_parsed<'de, D: Deserializer<'de>, T: FromStr<Err: Display>>(
    from: D,
) -> Result<Option<T>, D::Error> {
    let text = Option::<String>::deserialize(from)?;
    text.map(|text| text.parse().map_err(Error::custom)).transpose()
}

pub fn json<'de, D: Deserializer<'de>, T: serde::de::DeserializeOwned>(
    from: D,
) -> Result<T, D::Error> {
    serde_json::from_str(&String::deserialize(from)?).map_err(Error::custom)
}
