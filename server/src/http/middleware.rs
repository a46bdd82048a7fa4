//! The middleware that every request goes through: its id, its caller, its limits and the security headers.

use std::{
    net::SocketAddr,
    sync::Arc,
    time::{Duration, Instant},
};

use axum::{
    extract::{ConnectInfo, Request, State},
    middleware::Next,
    response::Response,
};
use tokio::time::timeout;

use super::{
    body,
    budget::ReadBudget,
    caller,
    error::{ErrorFormat, HttpError},
    headers, request_id,
    state::AppState,
};

const HANDLER_TIMEOUT: Duration = Duration::from_secs(30);

pub(crate) async fn handle(State(app): State<AppState>, request: Request, next: Next) -> Response {
    request_id::scope(request, |request| respond(&app, request, next)).await
}

async fn respond(app: &AppState, mut request: Request, next: Next) -> Response {
    let peer = request.extensions().get::<ConnectInfo<SocketAddr>>().map(|ConnectInfo(peer)| peer.ip());
    let caller = caller::identify(peer, request.headers(), &app.trusted_proxies);
    // The query is left out: it can hold a request object or the setup token.
    let logged = tracing::enabled!(tracing::Level::DEBUG)
        .then(|| (request.method().clone(), request.uri().path().to_owned(), caller.address, Instant::now()));
    request.extensions_mut().insert(caller);
    headers::drop_unreadable_cookies(request.headers_mut());

    let format = ErrorFormat::negotiate(request.headers());
    let mut response = within_limits(app, request, next).await.unwrap_or_else(|error| error.respond_as(app, format));
    headers::add_security_headers(response.headers_mut());
    if app.service.issuer().is_https() {
        headers::require_tls(response.headers_mut());
    }
    if let Some((method, path, address, started)) = logged {
        let (status, milliseconds) = (response.status().as_u16(), started.elapsed().as_millis() as u64);
        tracing::debug!(%method, path, status, milliseconds, address = address.map(tracing::field::display), "request");
    }
    response
}

async fn within_limits(app: &AppState, mut request: Request, next: Next) -> Result<Response, HttpError> {
    let budget = request.extensions_mut().remove::<Arc<ReadBudget>>();
    let _slots = body::buffer(&mut request, app.upload_routes, budget.as_deref()).await?;
    if let Some(budget) = &budget {
        budget.enter_handler();
    }
    timeout(HANDLER_TIMEOUT, next.run(request)).await.map_err(|_| {
        tracing::warn!(seconds = HANDLER_TIMEOUT.as_secs(), "a request timed out");
        HttpError::TIMED_OUT
    })
}
