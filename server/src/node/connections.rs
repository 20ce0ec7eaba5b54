//! Accepting connections. `axum::serve` would wait for a client's headers for ever.

use std::time::Duration;

use axum::{
    Router,
    extract::{ConnectInfo, Request},
    serve::Listener,
};
use hyper::{
    body::Incoming,
    server::conn::http1,
    service::{Service, service_fn},
};
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    server::graceful::GracefulShutdown,
    service::TowerToHyperService,
};
use tokio::{net::TcpListener, task::JoinSet};

use crate::jobs::Stop;

/// The request line and the headers together.
const LARGEST_HEAD: usize = 128 * 1024;

/// Ends once `stop` has come and every request under way is answered. Dropping it cuts them off.
pub async fn serve(mut listener: TcpListener, router: Router, patience: Duration, stop: &Stop) {
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(patience).max_buf_size(LARGEST_HEAD);
    let router = TowerToHyperService::new(router.with_state::<()>(()));
    let (graceful, mut open) = (GracefulShutdown::new(), JoinSet::new());
    // axum's `accept` waits a while and tries again when file descriptors run out.
    while let Some((stream, peer)) = stop.unless_come(Listener::accept(&mut listener)).await {
        _ = stream.set_nodelay(true);
        let (router, stop) = (router.clone(), stop.clone());
        let service = service_fn(move |mut request: Request<Incoming>| {
            request.extensions_mut().insert(ConnectInfo(peer));
            // For streams of events, which would never end by themselves.
            request.extensions_mut().insert(stop.clone());
            router.call(request)
        });
        open.spawn(graceful.watch(http.serve_connection(TokioIo::new(stream), service)));
        while open.try_join_next().is_some() {}
    }
    drop(listener);
    graceful.shutdown().await;
}
