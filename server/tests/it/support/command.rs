//! Running the real binary.

use std::{ffi::OsStr, process::Command};

use carecircle::db::Location;

use super::World;

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn json(&self) -> serde_json::Value {
        assert!(!self.stdout.is_empty(), "{self:?}");
        serde_json::from_str(&self.stdout).unwrap()
    }
}

impl World {
    /// `carecircle`, set to this world's database and folder, on the real clock.
    pub fn command(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_carecircle"));
        command.env_clear().env("CARECIRCLE_DATA", self.folder.path());
        if let Location::Postgres(url) = &self.location {
            command.env("CARECIRCLE_DATABASE_URL", url);
        }
        command
    }

    pub fn run(&self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Ran {
        let output = self.command().args(arguments).output().unwrap();
        Ran {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}
