//! The disk fills up, and then there is room again.

#![cfg(target_os = "linux")]

use std::process::Command;

use carecircle::db::Location;

use super::*;
use crate::support::{announce, database_url};

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn the_databases_disk_is_really_full() {
    let Some(disk) = SmallDisk::mount() else {
        return announce("SKIPPED: this user may not mount a tmpfs; a full disk is only simulated");
    };
    let cluster = Cluster::start_in(disk.path());
    let world = match &cluster {
        Some(cluster) => cluster.world().await,
        None => {
            let folder = tempfile::tempdir_in(disk.path()).unwrap();
            World::at(Location::Sqlite(folder.path().join("carecircle.db")), folder).await
        }
    };
    let (ward, mail) = (ward(world).await, MailServer::up());
    let node = Node::serve(&ward, &["--smtp-url", &mail.url()]);
    let traffic = Traffic::start(&ward, &[&node]).await;
    traffic.flows(3).await;

    disk.fill();
    traffic.gets_apologies(4).await;
    disk.make_room();
    // PostgreSQL gives up when it cannot write its own log, and systemd would start it again.
    if let Some(cluster) = &cluster {
        let is_up = async || {
            if !cluster.is_running() {
                cluster.start();
            }
            ward.hospital.db().ping().await.is_ok()
        };
        until("PostgreSQL is up", is_up).await;
    }
    traffic.flows(3).await;
    assert_nothing_lost(&ward, traffic, node, &mail).await;
}

/// A server whose writes to any file, its own log too, can be made to fail. That is done with
/// `RLIMIT_FSIZE`, which needs no privilege, so they fail with EFBIG and not ENOSPC.
struct Limited(Node);

impl Limited {
    fn serve(world: &World, mail: &MailServer) -> Self {
        let (plain, mut shell) = (world.command(), Command::new("/bin/sh"));
        shell.args(["-c", r#"trap '' XFSZ; exec "$0" "$@""#]).arg(plain.get_program());
        shell.env_clear().envs(plain.get_envs().map(|(name, value)| (name, value.unwrap())));
        Self(Node::serve_by(shell, &["--smtp-url", &mail.url()]))
    }

    fn may_write(&self, bytes: &str) {
        let limit = [format!("--pid={}", self.0.id()), format!("--fsize={bytes}:")];
        assert!(Command::new("prlimit").args(limit).status().unwrap().success());
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn no_file_of_the_servers_can_be_written() {
    let (ward, mail) = (ward(World::new().await).await, MailServer::up());
    let server = Limited::serve(&ward, &mail);
    let traffic = Traffic::start(&ward, &[&server.0]).await;
    traffic.flows(3).await;

    mail.hold_next().await;
    server.may_write("0");
    mail.release();
    if database_url().is_none() {
        traffic.gets_apologies(12).await;
    } else {
        // Only the kept checkpoint is on this disk, and care does not wait for that.
        let sealed = server.0.metric("audit_sealed_events").await;
        until("it seals", async || server.0.metric("audit_sealed_events").await > sealed).await;
        traffic.flows(3).await;
        assert_eq!(traffic.ledger().apologies, 0);
    }
    server.may_write("unlimited");
    traffic.flows(3).await;
    assert_nothing_lost(&ward, traffic, server.0, &mail).await;
}
