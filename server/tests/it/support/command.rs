//! Running the real binary.

use std::{ffi::OsStr, path::Path, process::Command};

use carecircle::db::Location;

use super::World;

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    pub fn json(&self) -> serde_json::Value {
        assert!(!self.stdout.is_empty(), "{self:?}");
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// `carecircle`, set to this data folder and database, on the real clock.
pub fn on(folder: &Path, location: &Location) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_carecircle"));
    command.env_clear().env("CARECIRCLE_DATA", folder);
    if let Location::Postgres(url) = location {
        command.env("CARECIRCLE_DATABASE_URL", url);
    }
    command
}

impl World {
    pub fn command(&self) -> Command {
        on(self.folder.path(), &self.location)
    }

    pub fn run(&self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Ran {
        Ran::of(self.command().args(arguments))
    }
}
