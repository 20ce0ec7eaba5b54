//! Several sealers, and events that commit out of order.

use carecircle::db::{Db, Dialect};

use super::*;

impl Log {
    /// Another node, with its own connections and a copy of the key.
    async fn second_node(&self) -> Sealer {
        let folder = self.path("second");
        std::fs::create_dir(&folder).unwrap();
        std::fs::copy(self.path("audit.key"), folder.join("audit.key")).unwrap();
        Sealer::new(Db::open(&self.location).await.unwrap(), folder)
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn nodes_build_one_tree_while_events_are_written_and_checked() {
    let log = Log::of(1).await;
    let second = log.second_node().await;
    let write = async || {
        for _ in 0..15 {
            log.write(40).await;
        }
    };
    let seal = async |sealer: &Sealer| {
        let mut signed = Vec::new();
        while signed.last().is_none_or(|last: &Checkpoint| last.size < 1201) {
            signed.push(sealer.seal().await.unwrap());
        }
        signed
    };
    let check = async || {
        for _ in 0..3 {
            assert_eq!(log.fault().await, None);
        }
    };
    let ((), (), (), ours, theirs) =
        tokio::join!(write(), write(), check(), seal(log.sealer()), seal(&second));

    assert_eq!(ours.last().unwrap().root, theirs.last().unwrap().root);
    for signed in [&ours[ours.len() / 2], &theirs[theirs.len() / 2]] {
        assert_eq!(log.fault_against(Some(signed)).await, None);
    }
}

#[tokio::test]
async fn a_backlog_of_several_batches_is_sealed_in_one_go() {
    let log = Log::of(1_001).await;
    let checkpoint = log.seal().await;
    assert_eq!((checkpoint.size, checkpoint.complete_to), (1_001, 1_001));
    assert_eq!(log.fault().await, None);
}

/// SQLite has one writer, so this cannot happen there.
#[tokio::test]
async fn an_event_that_commits_late_is_sealed_late_and_holds_up_no_other() {
    let log = Log::of(1).await;
    if log.hospital.db().dialect() == Dialect::Sqlite {
        return;
    }
    let progress = async || {
        let checkpoint = log.seal().await;
        assert_eq!(log.fault().await, None);
        (checkpoint.size, checkpoint.complete_to)
    };
    let slow = log.begin().await;
    log.write(2).await;
    assert_eq!([progress().await, progress().await], [(3, 1); 2]);

    // There is never a moment with no writer, and still the horizon moves.
    let next = log.begin().await;
    slow.commit().await.unwrap();
    assert_eq!(progress().await, (4, 4));

    // A row far ahead of the sequence does not stop those before it from being sealed.
    log.forge(1_000).await;
    next.commit().await.unwrap();
    assert_eq!(progress().await, (6, 5));
    log.write(1).await;
    assert_eq!(progress().await, (7, 6));
}
