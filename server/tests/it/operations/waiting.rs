//! What the server waits for, and for how long: slow clients, and work under way when it stops.

use std::time::Duration;

use carecircle::tokens::Scope;
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpStream,
    time::{sleep, timeout},
};

use super::rig::*;
use crate::{api::caller, rules::smtp::MailServer, support::World};

const FORM: &str = "Content-Type: application/x-www-form-urlencoded";

/// A request that is sent a piece at a time.
struct Slow(TcpStream);

impl Slow {
    async fn begin(node: &Node, start: &str) -> Self {
        let mut slow = Self(TcpStream::connect(node.address()).await.unwrap());
        slow.send(start).await;
        slow
    }

    async fn post(node: &Node, path: &str, headers: &str, length: usize) -> Self {
        let head = format!("Host: portal\r\nConnection: close\r\nContent-Length: {length}");
        Self::begin(node, &format!("POST {path} HTTP/1.1\r\n{head}\r\n{headers}\r\n\r\n")).await
    }

    async fn send(&mut self, text: &str) {
        self.0.write_all(text.as_bytes()).await.unwrap();
    }

    /// All that comes before the server hangs up.
    async fn answer(mut self) -> String {
        let mut answer = Vec::new();
        _ = timeout(PATIENCE, self.0.read_to_end(&mut answer)).await.unwrap();
        String::from_utf8(answer).unwrap()
    }
}

#[tokio::test]
async fn a_client_that_stalls_is_given_up_on() {
    let world = World::new().await;
    let token = caller::issue(&world, Scope::Decide).await.secret;
    let node = Node::serve(&world, &["--client-timeout", "1"]);
    let api = format!("Authorization: Bearer {token}\r\nContent-Type: application/json");
    let silent = Slow::begin(&node, "").await;
    let headers = Slow::begin(&node, "GET /healthz HTTP/1.1\r\nHost:").await;
    let form = Slow::post(&node, "/sign-in", FORM, 100).await;
    let call = Slow::post(&node, "/access/v1/evaluation", &api, 100).await;

    assert_eq!([silent.answer().await, headers.answer().await], ["", ""]);
    let (page, plain) = (form.answer().await, call.answer().await);
    for answer in [&page, &plain] {
        assert!(answer.starts_with("HTTP/1.1 408") && answer.contains("took too long"), "{answer}");
    }
    assert!(page.contains("<h1") && page.contains("content-security-policy"), "{page}");
    assert!(plain.contains("text/plain"), "{plain}");
}

#[tokio::test]
async fn a_body_that_trickles_is_given_up_on_too() {
    let world = World::new().await;
    let node = Node::serve(&world, &["--client-timeout", "1"]);
    let mut form = Slow::post(&node, "/sign-in", FORM, 10_000).await;
    let timed_out = r#"http_requests_total{method="POST",route="/sign-in",status="408"}"#;
    let trickle = async || {
        _ = form.0.write_all(b"x").await;
        node.metric(timed_out).await.is_some()
    };
    until("it is refused while still sending", trickle).await;
}

#[tokio::test]
async fn a_slow_but_steady_body_may_take_longer_than_the_time_out() {
    let world = World::new().await;
    let node = Node::serve(&world, &["--client-timeout", "4"]);
    let mut form = Slow::post(&node, "/sign-in", FORM, 50 * 1000).await;
    for _ in 0..50 {
        form.send(&"x".repeat(1000)).await;
        sleep(Duration::from_millis(100)).await;
    }
    let answer = form.answer().await;
    assert!(answer.starts_with("HTTP/1.1 422"), "{answer}");
}

#[tokio::test]
async fn told_to_stop_it_finishes_the_request_and_the_mail_under_way_and_seals_the_log() {
    let (ward, mail) = (ward(World::new().await).await, MailServer::up());
    for name in ["Omar Haddad", "Mia Novak"] {
        ward.patient(name, "1970-05-01", ward.dean).await;
        ward.wait("1us");
    }
    let held = mail.hold_next();
    let node = Node::serve(&ward, &["--smtp-url", &mail.url(), "--shutdown-timeout", "600"]);
    held.await;
    let headers = format!("{FORM}\r\nCookie: {}", sign_in(&ward, ward.dean.person()).await);
    let (path, body) =
        (format!("/patients/{}/write", ward.alice), "kind=lab_report&title=Iron&body=Low");
    let (idle, mut form) =
        (Slow::begin(&node, "").await, Slow::post(&node, &path, &headers, body.len()).await);
    node.shows("http_requests_in_flight", 1).await;

    node.ask_to_stop();
    assert_eq!(idle.answer().await, "");
    form.send(body).await;
    assert!(form.answer().await.starts_with("HTTP/1.1 303"));
    mail.release();
    node.ended().await;

    let db = ward.hospital.db();
    assert_eq!(count(db, "entry_texts WHERE title = 'Iron'").await, 1);
    assert_eq!(mail.recipients(), ["omar@example.org"]);
    assert_eq!(texts(db, "SELECT recipient FROM outbox").await, ["mia@example.org"]);
    assert_all_sealed(&ward);
}

#[tokio::test]
async fn it_stops_in_the_end_whatever_is_under_way() {
    let world = World::new().await;
    let node = Node::serve(&world, &["--shutdown-timeout", "1", "--client-timeout", "600"]);
    let _stalled = Slow::post(&node, "/sign-in", FORM, 100).await;
    node.shows("http_requests_in_flight", 1).await;
    assert!(node.stop().await.contains("cut off by --shutdown-timeout"));
}
