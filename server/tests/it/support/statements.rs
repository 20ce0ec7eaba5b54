//! Counting the statements that go to the database, by sqlx's own trace of them.

use std::sync::Once;

use carecircle::db::Db;
use futures_util::future::join_all;
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tracing::{Event, Metadata};
use tracing_subscriber::{
    Layer, Registry,
    filter::dynamic_filter_fn,
    layer::{Context, SubscriberExt},
    registry::LookupSpan,
};

use crate::rules::ward::Ward;

const SPAN: &str = "counted";

struct Counter;

impl Layer<Registry> for Counter {
    fn on_event(&self, event: &Event, context: Context<Registry>) {
        // A new connection sets itself up, whichever request happens to need it.
        let text = format!("{event:?}");
        if let Some(span) = context.event_span(event)
            && !["PRAGMA ", "SET tcp_keepalives"].iter().any(|setting| text.contains(setting))
        {
            span.extensions().get::<UnboundedSender<()>>().unwrap().send(()).unwrap();
        }
    }
}

/// The span stays entered across awaits on purpose. A test has one thread, so it then covers the
/// tasks that `work` spawns too, and sqlx takes it along to SQLite's threads.
pub async fn count_statements<T>(work: impl Future<Output = T>) -> (T, usize) {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(|| {
        let filter = dynamic_filter_fn(|it: &Metadata, context: &Context<_>| {
            it.name() == SPAN
                || (it.target() == "sqlx::query" && context.lookup_current().is_some())
        });
        let subscriber = Registry::default().with(Counter).with(filter);
        tracing::subscriber::set_global_default(subscriber).unwrap();
        // Another test's thread may have asked meanwhile, and been told that nobody listens.
        tracing::callsite::rebuild_interest_cache();
    });
    let ((sender, mut statements), span) = (unbounded_channel::<()>(), tracing::info_span!(SPAN));
    span.with_subscriber(|(id, dispatch)| {
        let registry = dispatch.downcast_ref::<Registry>().unwrap();
        registry.span(id).unwrap().extensions_mut().insert(sender);
    });
    let span = span.entered();
    let done = work.await;
    drop(span);
    // SQLite's thread traces a statement after answering. The span closes once it has.
    let mut count = 0;
    while statements.recv().await.is_some() {
        count += 1;
    }
    (done, count)
}

#[tokio::test]
async fn statements_are_counted_and_setting_up_a_connection_is_not() {
    let ward = Ward::new().await;
    let db = Db::open(&ward.location).await.unwrap();
    let ask = async |_| {
        let mut conn = db.read().await.unwrap();
        sqlx::query("SELECT id FROM settings").execute(&mut *conn).await.unwrap();
        conn
    };
    let four_connections = async { drop(join_all((0..4).map(ask)).await) };
    assert_eq!(count_statements(four_connections).await.1, 4);
}
