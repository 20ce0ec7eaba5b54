//! A PostgreSQL server of one test's own, which it can stop and start.

use std::{
    fs,
    net::TcpListener,
    os::unix::fs::MetadataExt,
    path::{Path, PathBuf},
    process::{Command, Output},
};

use carecircle::db::Location;
use tempfile::TempDir;

use crate::support::{World, announce, database_url};

pub struct Cluster {
    programs: PathBuf,
    folder: TempDir,
    password: String,
    port: u16,
}

impl Cluster {
    /// `None` where the tests run on SQLite. PostgreSQL's user must be able to enter `parent`.
    pub fn start_in(parent: &Path) -> Option<Self> {
        database_url()?;
        let Some(programs) = std::env::var_os("CARECIRCLE_TEST_POSTGRES_PROGRAMS") else {
            announce("SKIPPED: set CARECIRCLE_TEST_POSTGRES_PROGRAMS to the folder of initdb");
            return None;
        };
        let folder = tempfile::tempdir_in(parent).unwrap();
        let password = uuid::Uuid::new_v4().to_string();
        fs::write(folder.path().join("password"), &password).unwrap();
        // Below the ports that the system hands out, so that nothing takes it during a restart.
        let is_free = |&port: &u16| TcpListener::bind(("127.0.0.1", port)).is_ok();
        let port = (0..100).map(|_| fastrand::u16(10_000..20_000)).find(is_free).unwrap();
        let cluster = Self { programs: programs.into(), folder, password, port };
        if cluster.needs_other_user() {
            check(Command::new("chown").args(["-R", "postgres"]).arg(cluster.folder.path()));
        }
        let options = "--username carecircle --pwfile password --auth password --encoding UTF8 \
                       --no-locale --no-sync --wal-segsize 1";
        check(cluster.program("initdb").args(options.split(' ')));
        cluster.start();
        Some(cluster)
    }

    pub async fn world(&self) -> World {
        let url =
            format!("postgres://carecircle:{}@127.0.0.1:{}/postgres", self.password, self.port);
        World::at(Location::Postgres(url), tempfile::tempdir().unwrap()).await
    }

    /// Told to acknowledge commits before it has written them, which CareCircle must overrule.
    pub fn start(&self) {
        let settings = "-c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off \
                        -c synchronous_commit=off -c wal_writer_delay=10s";
        let options = format!("-p {} {settings}", self.port);
        check(self.program("pg_ctl").args(["start", "--log", "log", "-o", &options]));
    }

    /// `fast` ends every connection in good order. `immediate` is a crash.
    pub fn stop(&self, mode: &str) {
        check(self.program("pg_ctl").args(["stop", "--mode", mode]));
    }

    pub fn is_running(&self) -> bool {
        self.program("pg_ctl").arg("status").output().unwrap().status.success()
    }

    /// PostgreSQL will not run as root.
    fn needs_other_user(&self) -> bool {
        tempfile::tempfile().unwrap().metadata().unwrap().uid() == 0
    }

    fn program(&self, name: &str) -> Command {
        let mut command = Command::new(if self.needs_other_user() { "runuser" } else { "env" });
        if self.needs_other_user() {
            command.args(["-u", "postgres", "--"]);
        }
        command.arg(self.programs.join(name)).args(["--pgdata", "data"]);
        command.current_dir(self.folder.path());
        command
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        _ = self.program("pg_ctl").args(["stop", "--mode", "immediate"]).output();
    }
}

#[track_caller]
fn check(command: &mut Command) {
    let Output { status, stderr, .. } = command.output().unwrap();
    assert!(status.success(), "{command:?}: {}", String::from_utf8_lossy(&stderr));
}
