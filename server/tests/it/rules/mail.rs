//! The outbox, against a mail server that is up, down or choosy.

use carecircle::notify::{Topic, notices, outbox};

use super::smtp::MailServer;
use crate::support::World;

async fn queue(world: &World, to: &str) {
    let mail = notices::mail_about(Topic::Requested, to.parse().unwrap());
    let conn = &mut world.hospital.db().writer().acquire().await.unwrap();
    outbox::enqueue(conn, world.clock.now(), &mail).await.unwrap();
    world.wait("1us");
}

async fn deliver(world: &World, server: &MailServer) -> usize {
    let hospital = &world.hospital;
    outbox::deliver_due(hospital.db(), hospital.clock(), &server.postman()).await.unwrap()
}

/// Twenty rounds, each after the longest back-off.
async fn fail_for_hours(world: &World, server: &MailServer) {
    for _ in 0..20 {
        assert_eq!(deliver(world, server).await, 0);
        world.wait("30m");
    }
}

#[tokio::test]
async fn an_invitation_reaches_the_mail_server_once_with_its_link() {
    let (world, server) = (World::new().await, MailServer::up());
    let dean = world.staff("Dean Okafor", carecircle::domain::Role::Doctor).await;
    world.patient("Alice Quayle", "1970-05-01", dean).await;
    assert_eq!(deliver(&world, &server).await, 1);
    world.wait("1h");
    assert_eq!(deliver(&world, &server).await, 0);

    let (to, message) = server.taken().remove(0);
    let message = mail_parser::MessageParser::default().parse(&message).unwrap();
    assert_eq!(to, "alice@example.org");
    assert_eq!(message.subject(), Some("Set up your CareCircle account"));
    assert!(message.body_text(0).unwrap().contains("https://portal.example/invitation/"));
}

#[tokio::test]
async fn mail_waits_longer_each_time_for_a_server_that_is_down() {
    let (world, mut server) = (World::new().await, MailServer::down());
    queue(&world, "a@example.org").await;
    assert_eq!(deliver(&world, &server).await, 0);
    world.wait("10s");
    assert_eq!(deliver(&world, &server).await, 0);

    server.start();
    world.wait("19s");
    assert_eq!(deliver(&world, &server).await, 0);
    world.wait("1s");
    assert_eq!(deliver(&world, &server).await, 1);
}

#[tokio::test]
async fn a_long_outage_does_not_count_against_a_mail() {
    let (world, mut server) = (World::new().await, MailServer::down());
    queue(&world, "a@example.org").await;
    fail_for_hours(&world, &server).await;

    server.start();
    server.reject(Some("a@example.org"));
    assert_eq!(deliver(&world, &server).await, 0);
    server.reject(None);
    world.wait("30m");
    assert_eq!(deliver(&world, &server).await, 1);
}

#[tokio::test]
async fn a_rejected_recipient_holds_nobody_up_and_is_given_up_on_in_the_end() {
    let (world, server) = (World::new().await, MailServer::up());
    server.reject(Some("gone@example.org"));
    for to in ["gone@example.org", "a@example.org", "b@example.org"] {
        queue(&world, to).await;
    }
    assert_eq!(deliver(&world, &server).await, 2);
    assert_eq!(server.recipients(), ["a@example.org", "b@example.org"]);

    fail_for_hours(&world, &server).await;
    server.reject(None);
    assert_eq!(deliver(&world, &server).await, 0);
}

#[tokio::test]
async fn two_senders_at_once_send_each_mail_once() {
    let (world, server) = (World::new().await, MailServer::up());
    let everyone: Vec<String> = (10..30).map(|n| format!("p{n}@example.org")).collect();
    for to in &everyone {
        queue(&world, to).await;
    }
    let (one, other) = tokio::join!(deliver(&world, &server), deliver(&world, &server));
    assert_eq!(one + other, everyone.len());
    assert_eq!(server.recipients(), everyone);
}
