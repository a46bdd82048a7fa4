//! The middleware that every request goes through: its id, its caller, its limits and the security headers.

use std::{
    net::SocketAddr,
    sync::Arc,
    time::{Duration, Instant},
};

use axum::{
    extract::{ConnectInfo, MatchedPath, Request, State},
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
    let _slots = body::buffer(&mut request, app.routes.uploads, budget.as_deref()).await?;
    if let Some(budget) = &budget {
        budget.enter_handler();
    }
    check_schema(app, &request)?;
    timeout(HANDLER_TIMEOUT, next.run(request)).await.map_err(|_| {
        tracing::warn!(seconds = HANDLER_TIMEOUT.as_secs(), "a request timed out");
        HttpError::TIMED_OUT
    })
}

/// A server whose database a newer version has migrated could ignore rules that it does not know, so it serves nothing.
fn check_schema(app: &AppState, request: &Request) -> Result<(), HttpError> {
    let is_exempt = |route: &MatchedPath| app.routes.without_database.contains(&route.as_str());
    match app.service.last_schema_check() {
        Err(error) if !request.extensions().get().is_some_and(is_exempt) => Err(HttpError::from_service(&error)),
        Ok(()) | Err(_) => Ok(()),
    }
}
