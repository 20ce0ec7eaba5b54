//! PostgreSQL goes away and comes back.

use std::path::Path;

use super::*;

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn the_database_is_restarted_and_then_crashes() {
    let Some(cluster) = Cluster::start_in(Path::new("/tmp")) else { return };
    let (ward, mail) = (ward(cluster.world().await).await, MailServer::up());
    let node = Node::serve(&ward, &["--smtp-url", &mail.url()]);
    let traffic = Traffic::start(&ward, &[&node]).await;
    for mode in ["fast", "immediate", "immediate"] {
        traffic.flows(3).await;
        cluster.stop(mode);
        cluster.start();
    }

    // A longer outage, which begins while the mail server is taking a mail.
    mail.hold_next().await;
    cluster.stop("immediate");
    mail.release();
    let (ready, database_up, (), ()) = tokio::join!(
        node.client.get("", "/readyz"),
        node.metric("database_up"),
        traffic.gets_apologies(4),
        node.logs("working through the outbox failed"),
    );
    assert_eq!((ready.status.as_u16(), database_up), (503, Some(0)));
    assert_eq!(node.client.get("", "/healthz").await.status, 200);
    // The cause, where the pool would say only that it timed out.
    assert_unusable(&ward.run(["token", "list"]), "refused");

    cluster.start();
    traffic.flows(3).await;
    assert_eq!(node.client.get("", "/readyz").await.status, 200);
    assert_nothing_lost(&ward, traffic, node, &mail).await;
}
