//! One step's fields. They are kept as written, so that YAML does not turn a name such as `no`
//! into a boolean, and each is taken once, so that what is left over can be refused.

use std::{collections::BTreeMap, fmt};

use anyhow::{Context, bail, ensure};
use jiff::SignedDuration;
use serde::{
    Deserialize, Deserializer,
    de::{DeserializeOwned, MapAccess, Visitor, value},
};

use crate::domain::Set;

/// The fields that hold a list. Any other holds one word.
const LISTS: [&str; 2] = ["reads", "writes"];

#[derive(Debug, Default)]
pub struct Fields {
    words: BTreeMap<String, String>,
    lists: BTreeMap<String, Vec<String>>,
}

impl Fields {
    pub fn required<T: DeserializeOwned>(&mut self, key: &str) -> anyhow::Result<T> {
        self.optional(key)?.with_context(|| format!("`{key}` is missing"))
    }

    pub fn optional<T: DeserializeOwned>(&mut self, key: &str) -> anyhow::Result<Option<T>> {
        self.words.remove(key).map(|word| meaning(key, word)).transpose()
    }

    pub fn flag(&mut self, key: &str) -> anyhow::Result<Option<bool>> {
        let Some(word) = self.words.remove(key) else { return Ok(None) };
        let flag = word.to_lowercase().parse().ok();
        flag.map(Some).with_context(|| format!("`{key}`: `{word}` is neither true nor false"))
    }

    /// Empty where the field is absent.
    pub fn list<T: DeserializeOwned + Ord>(&mut self, key: &str) -> anyhow::Result<Set<T>> {
        self.lists.remove(key).into_iter().flatten().map(|word| meaning(key, word)).collect()
    }

    /// Fails if a field has not been taken.
    pub fn finish(self, action: impl fmt::Display) -> anyhow::Result<()> {
        match self.words.keys().chain(self.lists.keys()).next() {
            Some(key) => bail!("`{key}` is not a field of `{action}`"),
            None => Ok(()),
        }
    }
}

fn meaning<T: DeserializeOwned>(key: &str, word: String) -> anyhow::Result<T> {
    T::deserialize(value::StringDeserializer::<value::Error>::new(word))
        .with_context(|| format!("`{key}`"))
}

impl<'de> Deserialize<'de> for Fields {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Fields {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a step such as {by: dean, do: read, entry: history}")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(key) = map.next_key::<String>()? {
            if LISTS.contains(&key.as_str()) {
                self.lists.insert(key, map.next_value()?);
            } else {
                self.words.insert(key, map.next_value()?);
            }
        }
        Ok(self)
    }
}

/// A time, as a whole number of seconds, minutes, hours or days after the start.
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(try_from = "String")]
pub struct Offset(pub SignedDuration);

impl TryFrom<String> for Offset {
    type Error = anyhow::Error;

    fn try_from(text: String) -> anyhow::Result<Self> {
        const UNITS: [(char, i64); 4] = [('s', 1), ('m', 60), ('h', 3_600), ('d', 86_400)];
        const FURTHEST: i64 = 1_000 * 365 * 86_400;
        let seconds = UNITS.iter().find_map(|&(unit, seconds)| {
            let count: u32 = text.strip_suffix(unit)?.parse().ok()?;
            Some(i64::from(count) * seconds)
        });
        let seconds =
            seconds.with_context(|| format!("`{text}` is not a time such as 90s, 5m, 2h or 7d"))?;
        ensure!(seconds <= FURTHEST, "`{text}` is more than 1,000 years after the start");
        Ok(Self(SignedDuration::from_secs(seconds)))
    }
}
