//! Accepts connections. It stands in for `axum::serve`, which has no limits on slow or countless clients.

use axum::{Router, extract::ConnectInfo};
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use std::{net::SocketAddr, sync::Arc, time::Duration};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{Notify, OwnedSemaphorePermit, Semaphore, watch};
use tokio::time::timeout;

const CLOSING_TIME: Duration = Duration::from_secs(5);
/// While every place is taken, one more connection is asked to close this often.
const EVICTION_INTERVAL: Duration = Duration::from_millis(2);
/// A request that a client sends over a connection just as it is closed would be lost. So a connection is closed by
/// its next answer, and an idle one only after this long.
const LAST_CALL: Duration = Duration::from_millis(100);

pub struct Server {
    pub router: Router,
    pub client_timeout: Duration,
    pub most_connections: u32,
    /// Once this is true, each answer closes its connection.
    pub draining: watch::Receiver<bool>,
}

impl Server {
    /// Serves until `shutdown`, and then lets the requests under way finish.
    pub async fn serve(self, listener: TcpListener, shutdown: impl Future<Output = ()>) {
        let places = Arc::new(Semaphore::new(self.most_connections as usize));
        let make_way = Arc::new(Notify::new());
        let server = Arc::new(self);
        let accept = async {
            loop {
                let Ok((stream, peer)) =
                    listener.accept().await.inspect_err(|error| tracing::warn!("cannot accept a connection: {error}"))
                else {
                    tokio::time::sleep(Duration::from_millis(100)).await;
                    continue;
                };
                let place = free_place(&places, &make_way).await;
                tokio::spawn(server.clone().converse(stream, peer, make_way.clone(), place));
            }
        };
        tokio::select! {
            () = shutdown => {}
            () = accept => {}
        }
        drop(listener);
        tokio::time::sleep(LAST_CALL).await;
        make_way.notify_waiters();
        timeout(CLOSING_TIME, places.acquire_many(server.most_connections)).await.ok();
    }

    async fn converse(
        self: Arc<Self>,
        stream: TcpStream,
        peer: SocketAddr,
        make_way: Arc<Notify>,
        _place: OwnedSemaphorePermit,
    ) {
        stream.set_nodelay(true).ok();
        // Drops a client that leaves its answer unread.
        #[cfg(target_os = "linux")]
        nix::sys::socket::setsockopt(
            &stream,
            nix::sys::socket::sockopt::TcpUserTimeout,
            &(self.client_timeout.as_millis() as u32),
        )
        .ok();
        let router = TowerToHyperService::new(self.router.clone());
        let draining = self.draining.clone();
        let service = service_fn(move |mut request: hyper::Request<hyper::body::Incoming>| {
            request.extensions_mut().insert(ConnectInfo(peer));
            let answer = router.call(request);
            let draining = draining.clone();
            async move {
                let mut response = answer.await?;
                if *draining.borrow() {
                    response
                        .headers_mut()
                        .insert(hyper::header::CONNECTION, hyper::header::HeaderValue::from_static("close"));
                }
                Ok::<_, std::convert::Infallible>(response)
            }
        });
        let mut http = hyper::server::conn::http1::Builder::new();
        http.timer(TokioTimer::new()).header_read_timeout(self.client_timeout);
        let mut connection = std::pin::pin!(http.serve_connection(TokioIo::new(stream), service));
        tokio::select! {
            biased;
            _ = connection.as_mut() => return,
            () = make_way.notified() => connection.as_mut().graceful_shutdown(),
        }
        connection.await.ok();
    }
}

/// Where there is none, the oldest connections close as soon as they are idle.
async fn free_place(places: &Arc<Semaphore>, make_way: &Notify) -> OwnedSemaphorePermit {
    loop {
        if places.available_permits() == 0 {
            make_way.notify_one();
        }
        if let Ok(Ok(place)) = timeout(EVICTION_INTERVAL, places.clone().acquire_owned()).await {
            return place;
        }
    }
}
