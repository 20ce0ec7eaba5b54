//! `audit`, through the real binary.

use std::fs;

use serde_json::json;

use super::*;
use crate::support::command::Ran;

impl Log {
    fn verify(&self, options: &[&str]) -> Ran {
        self.run(["audit", "verify", "--json"].iter().chain(options))
    }

    fn save(&self, name: &str, text: &str) -> String {
        fs::write(self.path(name), text).unwrap();
        self.path(name).display().to_string()
    }
}

#[tokio::test]
async fn a_command_seals_what_it_logged() {
    let log = Log(World::new().await);
    let created = log.run(["admin", "create", "--name", "Ada", "--email", "ada@example.org"]);
    assert_eq!((created.status, created.stderr.as_str()), (0, ""));
    log.sql("UPDATE audit_events SET detail = 'nurse' WHERE id = 1").await;

    let ran = log.verify(&[]);
    let report = ran.json();
    assert_eq!((ran.status, &report["ok"]), (1, &json!(false)));
    assert_eq!(report["fault"], json!({"kind": "edited", "event": 1}));
    assert!(log.run(["audit", "verify"]).stdout.contains("Event 1 was edited"));
}

#[tokio::test]
async fn a_checkpoint_covers_everything_so_far_and_holds_for_this_log_alone() {
    let (log, other) = (Log::of(2).await, Log::of(2).await);
    log.write(3).await;
    let printed = log.run(["audit", "checkpoint"]).stdout;
    assert_eq!(printed.lines().nth(1), Some("5"));
    log.write(1).await;

    let as_json = log.run(["audit", "checkpoint", "--json"]).stdout;
    for kept in [&printed, &printed.replace('\n', "\r\n"), &as_json] {
        let ran = log.verify(&["--checkpoint", &log.save("kept", kept)]);
        let report = ran.json();
        assert_eq!((ran.status, &report["ok"], &report["events"]), (0, &json!(true), &json!(6)));
    }
    for bad in [other.seal().await.note.to_string(), printed.replace("\n5\n", "\n4\n")] {
        let ran = log.verify(&["--checkpoint", &log.save("kept", &bad)]);
        assert_eq!((ran.status, &ran.json()["fault"]["of"]), (1, &json!("given")));
    }
    assert_eq!(log.sealer().last_verification().unwrap().unwrap().fault, None);
    assert_eq!(log.verify(&["--checkpoint", &log.save("kept", "a shopping list")]).status, 2);
}

#[tokio::test]
async fn a_missing_or_different_key_is_an_error_and_never_a_new_identity() {
    let (log, other) = (Log::of(2).await, Log::of(2).await);
    #[cfg(unix)]
    {
        use std::os::unix::fs::PermissionsExt;
        assert_eq!(log.path("audit.key").metadata().unwrap().permissions().mode() & 0o777, 0o600);
    }
    let public = log.run(["audit", "key"]).stdout;
    fs::remove_file(log.path("audit.key")).unwrap();
    for command in ["checkpoint", "verify"] {
        let ran = log.run(["audit", command]);
        assert!(ran.status == 2 && ran.stderr.contains("key is missing"), "{ran:?}");
    }
    let created = log.run(["admin", "create", "--name", "Ada", "--email", "ada@example.org"]);
    assert!(created.status == 0 && created.stderr.contains("was not sealed"), "{created:?}");
    assert!(!log.path("audit.key").exists());
    assert_eq!(log.verify(&["--key", &public]).status, 0);

    fs::copy(other.path("audit.key"), log.path("audit.key")).unwrap();
    let ran = log.run(["audit", "checkpoint"]);
    assert!(ran.status == 2 && ran.stderr.contains("this key did not sign"), "{ran:?}");
    assert_eq!(log.verify(&[]).status, 1);
}

#[tokio::test]
async fn an_empty_log_has_a_checkpoint_from_which_it_grows() {
    let log = Log(World::new().await);
    let empty = log.seal().await;
    log.write(2).await;
    assert_eq!([empty.size, log.seal().await.size], [0, 2]);
    assert_eq!(log.fault_against(Some(&empty)).await, None);
}
