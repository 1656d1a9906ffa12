//! Accepts connections. It stands in for `axum::serve`, which has no limits on slow or countless clients.

use axum::{Router, extract::ConnectInfo};
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::{server::graceful::GracefulShutdown, service::TowerToHyperService};
use std::{sync::Arc, time::Duration};
use tokio::{net::TcpListener, sync::Semaphore};

const MOST_CONNECTIONS: usize = 4096;
const CLOSING_TIME: Duration = Duration::from_secs(5);

/// Serves until `shutdown`, and then lets the requests under way finish.
pub async fn serve(
    listener: TcpListener,
    router: Router,
    client_timeout: Duration,
    shutdown: impl Future<Output = ()>,
) {
    let (graceful, places) = (GracefulShutdown::new(), Arc::new(Semaphore::new(MOST_CONNECTIONS)));
    let (mut shutdown, router) = (std::pin::pin!(shutdown), TowerToHyperService::new(router));
    loop {
        let arrival = async { (places.clone().acquire_owned().await, listener.accept().await) };
        let (place, accepted) = tokio::select! {
            () = &mut shutdown => break,
            arrival = arrival => arrival,
        };
        let Ok((stream, peer)) = accepted.inspect_err(|error| tracing::warn!("cannot accept a connection: {error}"))
        else {
            tokio::time::sleep(Duration::from_millis(100)).await;
            continue;
        };
        stream.set_nodelay(true).ok();
        // Drops a client that leaves its answer unread.
        #[cfg(target_os = "linux")]
        nix::sys::socket::setsockopt(
            &stream,
            nix::sys::socket::sockopt::TcpUserTimeout,
            &(client_timeout.as_millis() as u32),
        )
        .ok();
        let router = router.clone();
        let service = service_fn(move |mut request: hyper::Request<hyper::body::Incoming>| {
            request.extensions_mut().insert(ConnectInfo(peer));
            router.call(request)
        });
        let mut http = hyper::server::conn::http1::Builder::new();
        http.timer(TokioTimer::new()).header_read_timeout(client_timeout);
        let connection = graceful.watch(http.serve_connection(TokioIo::new(stream), service));
        tokio::spawn(async move { (connection.await.ok(), place).0 });
    }
    drop(listener);
    tokio::time::timeout(CLOSING_TIME, graceful.shutdown()).await.ok();
}
