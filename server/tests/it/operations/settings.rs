//! Flags, the environment and the configuration file, through the real binary.

use std::{fs, path::PathBuf, process::Command};

use super::rig::*;
use crate::support::{command::Ran, repository};

struct Etc(tempfile::TempDir);

impl Etc {
    fn with(toml: &str) -> Self {
        let etc = Self(tempfile::tempdir().unwrap());
        etc.put("carecircle.toml", toml);
        etc
    }

    fn put(&self, name: &str, text: &str) -> PathBuf {
        fs::write(self.0.path().join(name), text).unwrap();
        self.0.path().join(name)
    }

    /// Run from a folder of its own, so that a relative path shows where it starts.
    fn command(&self, arguments: &str) -> Command {
        let elsewhere = self.0.path().join("elsewhere");
        fs::create_dir_all(&elsewhere).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_carecircle"));
        command.env_clear().env("CARECIRCLE_CONFIG", self.0.path().join("carecircle.toml"));
        command.current_dir(elsewhere).args(arguments.split(' '));
        command
    }
}

#[test]
fn a_flag_beats_the_environment_which_beats_the_file() {
    let etc = Etc::with("data = 'data'\npublic-url = 'https://file.example'\n");
    done(Ran::of(&mut etc.command("admin create --name Ada --email ada@example.org --json")));
    assert!(etc.0.path().join("data/carecircle.db").exists());

    let origin = |command: &mut Command| {
        done(Ran::of(command))["link"].as_str().unwrap().split('/').nth(2).unwrap().to_owned()
    };
    let invite = &mut etc.command("admin invite ada@example.org --json");
    assert_eq!(origin(invite), "file.example");
    assert_eq!(origin(invite.env("CARECIRCLE_PUBLIC_URL", "https://env.example")), "env.example");
    assert_eq!(origin(invite.args(["--public-url", "https://flag.example"])), "flag.example");
}

#[test]
fn a_bad_setting_stops_any_command_before_it_has_made_anything() {
    for (line, cause) in [
        ("lisen = 'x'", "lisen: there is no such setting; did you mean listen?"),
        ("public_url = 'x'", "public_url: there is no such setting; did you mean public-url?"),
        ("listen = 8080", "listen: give an address and a port"),
        ("trusted-proxy = ['10.0.0.1', 'x']", "trusted-proxy: give an address such as"),
        ("client-timeout = 0", "client-timeout: give a whole number of seconds"),
        ("log = 'verbose'", "log: give error, warn"),
        ("log-format = 'xml'", "log-format: give text or json"),
        ("database-url-file = 'absent'", "database-url-file: "),
    ] {
        let etc = Etc::with(&format!("data = 'data'\n# A comment\n{line}\n"));
        let ran = Ran::of(&mut etc.command("token list --json"));
        assert_unusable(&ran, &format!("carecircle.toml: line 3: {cause}"));
        assert!(ran.json()["error"].as_str().unwrap().contains(cause));
        assert!(!etc.0.path().join("data").exists());
    }
    let etc = Etc::with("");
    let ran = Ran::of(etc.command("token list").env("CARECIRCLE_LOG_FORMAT", "xml"));
    assert_unusable(&ran, "CARECIRCLE_LOG_FORMAT: give text or json");
}

#[test]
fn a_secret_is_never_printed_wherever_it_came_from() {
    let (key, variable) = ("database-url", "CARECIRCLE_DATABASE_URL");
    let wrong = "postgres://carecircle:hunter2/@127.0.0.1/care";
    let (empty, in_file) = (Etc::with(""), Etc::with(&format!("{key} = '{wrong}'")));
    let (by_name, secret) =
        (Etc::with(&format!("{key}-file = 'secret'")), empty.put("secret", wrong));
    by_name.put("secret", wrong);
    for (command, place) in [
        (&mut in_file.command("token list"), "line 1: database-url: give postgres://"),
        (&mut by_name.command("token list"), "secret: give postgres://"),
        (empty.command("token list").env(variable, wrong), "URL: give postgres://"),
        (empty.command("token list").env(format!("{variable}_FILE"), secret), "URL_FILE: "),
        (empty.command("token list --database-url").arg(wrong), "--database-url"),
        (empty.command("serve --smtp-url").arg("imap://me:hunter2@127.0.0.1"), "--smtp-url"),
    ] {
        let ran = Ran::of(command.arg("--json"));
        assert_unusable(&ran, place);
        assert!(!format!("{ran:?}").contains("hunter2"), "{ran:?}");
    }
    let help = Ran::of(empty.command("serve --help").env(variable, wrong));
    assert!(help.stdout.contains(variable) && !help.stdout.contains("hunter2"), "{help:?}");
}

#[tokio::test]
async fn the_shipped_file_serves_with_its_secrets_in_files() {
    let shipped = fs::read_to_string(repository().join("packaging/carecircle.toml")).unwrap();
    // Every line that is offered as a comment is tried too.
    let etc = Etc::with(&shipped.replace("\n#", "\n").replace("\n ", "\n# "));
    let mail = crate::rules::smtp::MailServer::down();
    etc.put("smtp-url", &format!("{}\n", mail.url()));
    let mut command = etc.command("--data ../data --database-url=");
    command.env("CARECIRCLE_LISEN", "x");
    let log = Node::serve_by(command, &[]).stop().await;
    assert!(log.contains(r#""message":"CARECIRCLE_LISEN is set, and there is no such"#), "{log}");
}
