//! Logs and metrics.

use carecircle::{accounts::invitations, domain::Role, tokens::Scope};
use serde_json::{Value, json};

use super::rig::*;
use crate::{api::caller, rules::smtp::MailServer, support::World};

#[tokio::test]
async fn neither_logs_nor_metrics_hold_anything_personal() {
    let (ward, mail) = (ward(World::new().await).await, MailServer::up());
    mail.reject(Some("gone@example.org"));
    ward.patient("Gone Quayle", "1970-05-01", ward.dean).await;
    ward.staff("Other Okafor", Role::Nurse).await;
    let options = ["--log", "trace", "--log-format", "json", "--smtp-url", &mail.url()];
    let node = Node::serve(&ward, &options);

    let (client, dean) = (&node.client, sign_in(&ward, ward.dean.person()).await);
    let invitation = invitations::link(&ward.hospital, ward.tom).await.unwrap();
    let token = caller::issue(&ward, Scope::Decide).await.secret;
    let entry = format!("/entries/{}", ward.labs);
    for path in [&entry, &invitation, "/patients?q=Quayle", "/Quayle", "/entries/Quayle"] {
        client.get(&dean, path).await;
    }
    client.post("", "/sign-in", [("login", "alice@example.org"), ("password", "hunter2")]).await;
    let question = caller::question("dean@example.org", "read", caller::entry(ward.labs));
    let question = caller::with(question, "context", json!({ "purpose": "Stomach pain" }));
    client.evaluate(&token, &question).await.unwrap();
    node.logs("mail was rejected").await;
    ward.tamper("ALTER TABLE entry_texts RENAME TO broken").await;
    client.post(&dean, &entry, [("body", "Stomach pain"), ("once", "1")]).await;

    let series = r#"http_requests_total{method="GET",route="/entries/{entry}",status="200"}"#;
    assert_eq!(node.metric(series).await, Some(1));
    let (metrics, log) = (node.metrics().await, node.stop().await);
    let lines: Vec<Value> = log.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let has = |wanted: &dyn Fn(&Value) -> bool| lines.iter().any(wanted);
    assert!(has(&|line| line["route"] == "/invitation/{token}" && line["status"] == 200));
    assert!(has(&|line| line["route"] == "unknown" && line["status"] == 404));
    assert!(has(&|line| line["level"] == "ERROR" && line["span"]["route"] == "/entries/{entry}"));

    let identifiers = [ward.alice.to_string(), ward.dean.to_string(), ward.labs.to_string()];
    let secrets =
        [&token, invitation.rsplit('/').next().unwrap(), dean.rsplit('=').next().unwrap()];
    let words =
        ["Quayle", "Okafor", "example.org", "Blood count", "Stomach", "hunter2", "127.0.0.1"];
    for private in identifiers.iter().map(String::as_str).chain(secrets).chain(words) {
        let mut lines = log.lines().chain(metrics.lines());
        assert_eq!(lines.find(|line| line.contains(private)), None, "{private}");
    }
}

#[tokio::test]
async fn metrics_are_served_only_where_they_are_asked_for() {
    let world = World::new().await;
    let plain = Node::start(world.command().args(["serve", "--listen", "127.0.0.1:0"]));
    assert_eq!(plain.said.get("metrics_url"), None);
    drop(plain);
    assert_eq!(Node::serve(&world, &[]).client.get("", "/metrics").await.status, 404);
}

#[tokio::test]
async fn the_manual_lists_every_metric_and_a_lost_key_shows_in_them() {
    let ward = ward(World::new().await).await;
    let node = Node::serve(&ward, &[]);
    node.shows("audit_sealed_events", count(ward.hospital.db(), "audit_events").await).await;
    node.client.get("", "/healthz").await;
    let manual = crate::support::repository().join("docs/monitoring.md");
    let (manual, metrics) = (std::fs::read_to_string(manual).unwrap(), node.metrics().await);
    let names = metrics.lines().filter_map(|line| line.strip_prefix("# TYPE ")?.split(' ').next());
    let names: Vec<&str> = names.collect();
    assert_eq!(names.len(), manual.matches("| `carecircle_").count());
    assert_eq!(names.iter().find(|name| !manual.contains(&format!("| `{name}"))), None);

    assert_eq!(node.metric("audit_seal_ok").await, Some(1));
    let (key, aside) = (ward.folder.path().join("audit.key"), ward.folder.path().join("aside"));
    std::fs::rename(&key, &aside).unwrap();
    assert_eq!(node.metric("audit_seal_ok").await, Some(0));
    node.logs("sealing the audit log failed").await;
    std::fs::rename(aside, key).unwrap();
    node.logs("sealing the audit log has resumed").await;
}
