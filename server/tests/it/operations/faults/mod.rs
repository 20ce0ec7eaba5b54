//! Things break under load. What was acknowledged is kept, and service resumes by itself.

mod database;
mod disk;

use itertools::Itertools;

use super::rig::*;
use crate::{
    rules::{smtp::MailServer, ward::Ward},
    support::World,
};

/// Lets the outbox drain, without waiting out the lease on a mail whose sender was cut off.
async fn drain_outbox(ward: &Ward, node: Node, mail: &MailServer) {
    node.stop().await;
    ward.tamper("UPDATE outbox SET due_at = 0").await;
    let node = Node::serve(ward, &["--smtp-url", &mail.url()]);
    node.shows("mail_waiting", 0).await;
    node.stop().await;
}

/// For a server that has run throughout.
async fn assert_nothing_lost(ward: &Ward, traffic: Traffic, node: Node, mail: &MailServer) {
    let ledger = traffic.finish().await;
    assert_eq!(ledger.cut_off, 0);
    node.shows("audit_unsealed_events", 0).await;
    drain_outbox(ward, node, mail).await;
    ledger.assert_kept(ward).await;
    assert_eq!(mail.recipients(), Ledger::invited(ward).await);
    assert_all_sealed(ward);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn the_server_is_killed_again_and_again() {
    const KILLS: usize = 8;
    let (ward, mail) = (ward(World::new().await).await, MailServer::up());
    let traffic = Traffic::start(&ward, &[]).await;
    let restart = async || {
        let node = Node::serve(&ward, &["--smtp-url", &mail.url()]);
        traffic.send_to(&[&node]);
        traffic.flows(2).await;
        node
    };
    for _ in 0..KILLS {
        let node = restart().await;
        let is_busy = async || node.metric("http_requests_in_flight").await > Some(0);
        until("a request is under way", is_busy).await;
        traffic.send_to(&[]);
        drop(node);
    }
    let node = restart().await;
    let ledger = traffic.finish().await;
    drain_outbox(&ward, node, &mail).await;

    assert_eq!(ledger.apologies, 0);
    ledger.assert_kept(&ward).await;
    assert_all_sealed(&ward);
    // A second copy comes only of a kill in the middle of sending.
    let (received, invited) = (mail.recipients(), Ledger::invited(&ward).await);
    assert!(received.len() <= invited.len() + KILLS);
    assert_eq!(received.into_iter().dedup().collect_vec(), invited);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn the_mail_server_is_down() {
    let (ward, mut mail) = (ward(World::new().await).await, MailServer::down());
    let node = Node::serve(&ward, &["--smtp-url", &mail.url()]);
    let traffic = Traffic::start(&ward, &[&node]).await;
    traffic.flows(2).await;
    let ledger = traffic.finish().await;
    assert_eq!((ledger.apologies, ledger.cut_off), (0, 0));
    node.logs("mail could not be handed over").await;
    node.shows("mail_waiting", ledger.registered.len().try_into().unwrap()).await;

    mail.start();
    node.shows("mail_waiting", 0).await;
    assert_eq!(mail.recipients(), Ledger::invited(&ward).await);
    ledger.assert_kept(&ward).await;
}
