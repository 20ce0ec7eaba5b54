//! The configuration file: TOML, with one key for each setting and no sections.

use std::path::{Path, PathBuf};

use anyhow::{Context as _, anyhow, bail, ensure};
use itertools::Itertools;
use toml::de::{DeTable, DeValue};

use super::setting::Setting;
use crate::{domain::one_line, files};

const LARGEST_FILE: u64 = 1_000_000;

#[derive(Debug)]
pub struct Entry<'a> {
    /// The setting's own name, also where the key ends in `-file`.
    pub name: &'a str,
    /// The file, the line and the key, for a message.
    pub place: String,
    pub value: Value,
}

#[derive(Debug)]
pub enum Value {
    Given(Vec<String>),
    /// Read only by a command that needs it, as the others may not be allowed to.
    SecretIn(PathBuf),
}

/// Checks the whole file, whichever command is being run.
pub fn read<'a>(path: &Path, settings: &[Setting<'a>]) -> anyhow::Result<Vec<Entry<'a>>> {
    let text = files::read_text(path, LARGEST_FILE).with_context(|| path.display().to_string())?;
    let line = |offset: usize| {
        let number = 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
        format!("{}: line {number}", path.display())
    };
    // The message alone, since the whole error quotes the line, which may hold a secret.
    let table = DeTable::parse(&text).map_err(|error| {
        anyhow!("{}: {}", line(error.span().map_or(0, |span| span.start)), error.message())
    })?;

    let folder = path.parent().unwrap_or(Path::new(""));
    let mut entries: Vec<Entry> = Vec::new();
    for (key, value) in table.get_ref().iter().sorted_by_key(|(key, _)| key.span().start) {
        let place = format!("{}: {}", line(key.span().start), one_line(key.get_ref()));
        let (name, value) =
            interpret(key.get_ref(), value.get_ref(), settings, folder).context(place.clone())?;
        ensure!(entries.iter().all(|entry| entry.name != name), "{place}: {name} is given twice");
        entries.push(Entry { name, place, value });
    }
    Ok(entries)
}

/// Paths start at the file's `folder`, so that they mean the same wherever a command is run.
fn interpret<'a>(
    key: &str,
    value: &DeValue,
    settings: &[Setting<'a>],
    folder: &Path,
) -> anyhow::Result<(&'a str, Value)> {
    ensure!(!value.is_table(), "the file has no sections; remove this");
    let named = |name: &str| settings.iter().find(|setting| setting.name() == name);
    let Some(setting) = named(key) else {
        let secret = key.strip_suffix("-file").and_then(named);
        let secret = secret.ok_or_else(|| unknown(key, settings))?;
        ensure!(secret.is_secret(), "only a secret can be in a file");
        return Ok((secret.name(), Value::SecretIn(folder.join(text(value)?))));
    };
    let items = match value.as_array() {
        Some(items) if setting.is_list() => items.iter().map(|item| item.get_ref()).collect(),
        _ => vec![value],
    };
    let values = items.into_iter().map(|item| {
        let text = text(item)?;
        setting.check(&text)?;
        Ok(if setting.is_path() { folder.join(text).display().to_string() } else { text })
    });
    Ok((setting.name(), Value::Given(values.collect::<anyhow::Result<_>>()?)))
}

/// As it would be typed after the flag.
fn text(value: &DeValue) -> anyhow::Result<String> {
    Ok(match value {
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(number) => {
            i128::from_str_radix(number.as_str(), number.radix())?.to_string()
        }
        DeValue::Float(number) => number.as_str().to_owned(),
        DeValue::Boolean(switch) => switch.to_string(),
        DeValue::Datetime(time) => time.to_string(),
        DeValue::Array(_) | DeValue::Table(_) => bail!("give one value, not a list"),
    })
}

fn unknown(key: &str, settings: &[Setting]) -> anyhow::Error {
    let spelt = key.to_lowercase().replace('_', "-");
    let names: Vec<&str> = settings.iter().map(|setting| setting.name()).collect();
    let spelt = spelt.strip_prefix("carecircle-").unwrap_or(&spelt);
    match similar::get_close_matches(spelt, &names, 1, 0.7).first() {
        Some(name) => anyhow!("there is no such setting; did you mean {name}?"),
        None => anyhow!("there is no such setting"),
    }
}
