//! A flag that has an environment variable.

use std::{error::Error as _, ffi::OsString, path::Path};

use anyhow::{Context as _, anyhow, ensure};
use clap::{Arg, ArgAction, Command, ValueHint};
use itertools::Itertools;

use super::CONFIG;
use crate::files;

const LARGEST_SECRET: u64 = 1_000_000;

#[derive(Debug, Clone, Copy)]
pub struct Setting<'a>(&'a Arg);

impl<'a> Setting<'a> {
    pub fn of(command: &'a Command) -> impl Iterator<Item = Self> {
        let is_setting = |flag: &&Arg| flag.get_env().is_some() && flag.get_id() != CONFIG;
        command.get_arguments().filter(is_setting).map(Self)
    }

    /// Those of every command, since one file serves them all.
    pub fn all(command: &'a Command) -> Vec<Self> {
        let inner = command.get_subcommands().flat_map(Self::all);
        Self::of(command).chain(inner).unique_by(|setting| setting.name()).collect()
    }

    pub fn id(self) -> &'a str {
        self.0.get_id().as_str()
    }

    pub fn name(self) -> &'a str {
        self.0.get_long().unwrap_or(self.id())
    }

    pub fn variable(self) -> String {
        self.0.get_env().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The variable that names a secret's file.
    pub fn file_variable(self) -> Option<String> {
        self.is_secret().then(|| format!("{}_FILE", self.variable()))
    }

    pub fn is_secret(self) -> bool {
        self.0.is_hide_env_values_set()
    }

    pub fn is_list(self) -> bool {
        matches!(self.0.get_action(), ArgAction::Append)
    }

    pub fn is_path(self) -> bool {
        use ValueHint::*;
        matches!(self.0.get_value_hint(), AnyPath | FilePath | DirPath)
    }

    /// What would be typed to give it this value: nothing, for a switch that is off.
    pub fn argument(self, value: &str) -> Option<OsString> {
        if self.0.get_action().takes_values() {
            Some(format!("--{}={value}", self.name()).into())
        } else {
            (value == "true").then(|| format!("--{}", self.name()).into())
        }
    }

    /// Tries a value on the flag's own parser, and gives the cause alone, without the value.
    pub fn check(self, value: &str) -> anyhow::Result<()> {
        let alone = Arg::new("value")
            .value_parser(self.0.get_value_parser().clone())
            .value_delimiter(self.0.get_value_delimiter());
        let tried = Command::new("").arg(alone).try_get_matches_from(["", "--", value]);
        let Err(error) = tried else { return Ok(()) };
        let choices = self.0.get_value_parser().possible_values();
        let choices = choices.map(|all| all.map(|one| one.get_name().to_owned()).join(" or "));
        Err(match (choices, error.source()) {
            (Some(choices), _) => anyhow!("give {choices}"),
            (None, Some(cause)) => anyhow!("{cause}"),
            (None, None) => anyhow!("{}", error.kind()),
        })
    }

    /// The line break that editors and `echo` add is no part of it.
    pub fn read_secret(self, path: &Path) -> anyhow::Result<String> {
        let read = || {
            let text = files::read_text(path, LARGEST_SECRET)?;
            let secret = text.trim_end_matches(['\r', '\n']);
            ensure!(!secret.is_empty(), "is empty");
            self.check(secret)?;
            Ok(secret.to_owned())
        };
        read().with_context(|| path.display().to_string())
    }
}
