//! What every request and response goes through: the limits on size and time, and the security headers.

use std::{
    net::SocketAddr,
    time::{Duration, Instant},
};

use axum::{
    body::{Body, HttpBody},
    extract::{ConnectInfo, Request, State},
    http::{HeaderMap, HeaderValue, header},
    middleware::Next,
    response::Response,
};
use http_body_util::BodyExt;
use tokio::time::timeout;

use super::{
    caller,
    error::{ErrorFormat, HttpError},
    state::AppState,
};

const MAX_BODY_BYTES: usize = 256 * 1024;
/// Of a larger body this much is read and thrown away. A peer that is cut off while sending never sees the answer.
const MAX_DISCARDED_BYTES: usize = 16 * 1024 * 1024;
const BODY_TIMEOUT: Duration = Duration::from_secs(15);
const HANDLER_TIMEOUT: Duration = Duration::from_secs(30);

pub(crate) async fn handle(State(app): State<AppState>, mut request: Request, next: Next) -> Response {
    let peer = request.extensions().get::<ConnectInfo<SocketAddr>>().map(|ConnectInfo(peer)| peer.ip());
    let caller = caller::identify(peer, request.headers(), &app.trusted_proxies);
    // The query is left out: it can hold a request object or the setup token.
    let logged = tracing::enabled!(tracing::Level::DEBUG)
        .then(|| (request.method().clone(), request.uri().path().to_owned(), caller.address, Instant::now()));
    request.extensions_mut().insert(caller);
    drop_unreadable_cookies(request.headers_mut());

    let format = ErrorFormat::negotiate(request.headers());
    let mut response = within_limits(request, next).await.unwrap_or_else(|error| error.respond_as(&app, format));
    add_security_headers(response.headers_mut());
    if app.service.issuer().is_https() {
        insist_on_tls(response.headers_mut());
    }
    if let Some((method, path, address, started)) = logged {
        let (status, milliseconds) = (response.status().as_u16(), started.elapsed().as_millis() as u64);
        tracing::debug!(%method, path, status, milliseconds, address = address.map(tracing::field::display), "request");
    }
    response
}

/// Another application on this host may have set a cookie that is not ASCII, for which a parser drops ours too.
fn drop_unreadable_cookies(headers: &mut HeaderMap) {
    let header::Entry::Occupied(mut lines) = headers.entry(header::COOKIE) else { return };
    for line in lines.iter_mut().filter(|line| !line.as_bytes().is_ascii()) {
        let readable: Vec<&[u8]> = line.as_bytes().split(|byte| *byte == b';').filter(|pair| pair.is_ascii()).collect();
        *line = HeaderValue::from_bytes(&readable.join(&b';')).unwrap_or(HeaderValue::from_static(""));
    }
}

async fn within_limits(mut request: Request, next: Next) -> Result<Response, HttpError> {
    if !request.body().is_end_stream() {
        *request.body_mut() =
            timeout(BODY_TIMEOUT, read_whole(request.body_mut())).await.map_err(|_| HttpError::SLOW_BODY)??;
    }
    timeout(HANDLER_TIMEOUT, next.run(request)).await.map_err(|_| HttpError::TOO_SLOW)
}

async fn read_whole(body: &mut Body) -> Result<Body, HttpError> {
    let (mut kept, mut length) = (Vec::new(), 0);
    while length <= MAX_DISCARDED_BYTES
        && let Some(frame) = body.frame().await
    {
        let data = frame.map_err(|_| HttpError::BROKEN_BODY)?.into_data().unwrap_or_default();
        length += data.len();
        if length <= MAX_BODY_BYTES {
            kept.extend_from_slice(&data);
        }
    }
    if length > MAX_BODY_BYTES { Err(HttpError::TOO_LARGE) } else { Ok(kept.into()) }
}

/// A handler's own policy and caching stay. Everything else gets the strictest.
fn add_security_headers(headers: &mut HeaderMap) {
    let defaults = [
        (
            header::CONTENT_SECURITY_POLICY,
            const { HeaderValue::from_static("default-src 'none'; frame-ancestors 'none'") },
        ),
        (header::CACHE_CONTROL, const { HeaderValue::from_static("no-store") }),
        (header::X_CONTENT_TYPE_OPTIONS, const { HeaderValue::from_static("nosniff") }),
        (header::X_FRAME_OPTIONS, const { HeaderValue::from_static("DENY") }),
        // Not `no-referrer`, under which browsers send `Origin: null` with our own forms.
        (header::REFERRER_POLICY, const { HeaderValue::from_static("same-origin") }),
    ];
    for (name, value) in defaults {
        headers.entry(name).or_insert(value);
    }
}

/// Under an `https` public URL, neither a later request nor any cookie may travel without TLS.
fn insist_on_tls(headers: &mut HeaderMap) {
    headers.insert(header::STRICT_TRANSPORT_SECURITY, const { HeaderValue::from_static("max-age=31536000") });
    let header::Entry::Occupied(mut cookies) = headers.entry(header::SET_COOKIE) else { return };
    for cookie in cookies.iter_mut() {
        *cookie =
            HeaderValue::from_bytes(&[cookie.as_bytes(), b"; Secure"].concat()).unwrap_or(HeaderValue::from_static(""));
    }
}
