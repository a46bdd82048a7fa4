//! Accepting connections, limiting what each can hold, and draining them.

use std::{convert::Infallible, net::SocketAddr, pin::pin, sync::Arc, time::Duration};

use axum::{
    Router,
    extract::ConnectInfo,
    http::{HeaderValue, Request, header},
    response::Response,
};
use hyper::{body::Incoming, server::conn::http1, service::service_fn};
use hyper_util::{
    rt::{TokioIo, TokioTimer},
    server::graceful::GracefulShutdown,
};
use tokio::{
    io::{AsyncRead, AsyncWrite, join},
    net::{TcpListener, TcpStream},
    sync::{OwnedSemaphorePermit, Semaphore},
    task::yield_now,
    time::{sleep, timeout},
};
use tokio_io_timeout::TimeoutWriter;
use tower::Service;

use super::budget::{BudgetedReader, ReadBudget, Slots};

const MAX_CONNECTIONS: usize = 4096;
/// Room for the longest request line that hyper takes, 64 KiB, and for the headers after it.
const MAX_HEAD_BYTES: usize = 128 * 1024;
/// How long a connection may take to send a request's head. It also ends an idle one.
const HEAD_TIMEOUT: Duration = Duration::from_secs(15);
/// How long a peer may leave a response unread.
const WRITE_TIMEOUT: Duration = Duration::from_secs(15);
const DRAIN_TIMEOUT: Duration = Duration::from_secs(20);
const ACCEPT_RETRY_DELAY: Duration = Duration::from_millis(100);

/// Serves until `stop`, and then until the requests in progress are answered.
pub(crate) async fn serve(listener: TcpListener, router: Router, stop: impl Future<Output = ()>) {
    let mut http = http1::Builder::new();
    http.timer(TokioTimer::new()).header_read_timeout(HEAD_TIMEOUT).max_buf_size(MAX_HEAD_BYTES);
    let (connections, permits) = (GracefulShutdown::new(), Arc::new(Semaphore::new(MAX_CONNECTIONS)));
    let slots = Slots::new();
    let mut stop = pin!(stop);
    loop {
        let (stream, peer, permit) = tokio::select! {
            accepted = accept(&listener, &permits) => accepted,
            () = &mut stop => break,
        };
        let budget = ReadBudget::new(slots.clone());
        let io = limited_io(stream, budget.clone());
        let service = {
            let (router, budget) = (router.clone(), budget.clone());
            service_fn(move |request| respond(router.clone(), request, peer, budget.clone()))
        };
        let connection = connections.watch(http.serve_connection(TokioIo::new(io), service));
        tokio::spawn(async move {
            tokio::select! {
                biased;
                result = connection => if let Err(cause) = result {
                    tracing::debug!(%peer, %cause, "a connection ended early");
                },
                () = budget.evicted() => tracing::debug!(%peer, "closed a slow connection to make room for others"),
            }
            drop(permit);
        });
    }
    drop(listener);
    tracing::info!(connections = connections.count(), "draining");
    if timeout(DRAIN_TIMEOUT, connections.shutdown()).await.is_err() {
        tracing::warn!("some requests were still unanswered");
    }
}

fn limited_io(stream: TcpStream, budget: Arc<ReadBudget>) -> impl AsyncRead + AsyncWrite + Unpin {
    let (reader, writer) = stream.into_split();
    let mut writer = TimeoutWriter::new(writer);
    writer.set_timeout(Some(WRITE_TIMEOUT));
    join(BudgetedReader { inner: reader, budget }, Box::pin(writer))
}

async fn respond(
    mut router: Router,
    mut request: Request<Incoming>,
    peer: SocketAddr,
    budget: Arc<ReadBudget>,
) -> Result<Response, Infallible> {
    request.extensions_mut().insert(ConnectInfo(peer));
    request.extensions_mut().insert(budget.clone());
    let mut response = router.call(request).await?;
    // Lets the other ready requests be handled before any response is written. A proxy on this machine is then woken
    // once for a burst of responses, which is cheaper than once for each.
    yield_now().await;
    budget.finish_request();
    if budget.is_large() {
        response.headers_mut().insert(header::CONNECTION, const { HeaderValue::from_static("close") });
    }
    Ok(response)
}

async fn accept(
    listener: &TcpListener,
    permits: &Arc<Semaphore>,
) -> (TcpStream, SocketAddr, Option<OwnedSemaphorePermit>) {
    let permit = permits.clone().acquire_owned().await.ok();
    loop {
        match listener.accept().await.and_then(|(stream, peer)| stream.set_nodelay(true).map(|()| (stream, peer))) {
            Ok((stream, peer)) => return (stream, peer, permit),
            // Usually no file descriptor is free, which passes as connections end.
            Err(cause) => tracing::warn!(%cause, "cannot accept a connection"),
        }
        sleep(ACCEPT_RETRY_DELAY).await;
    }
}
