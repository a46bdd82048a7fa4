//! The headers that are repaired on every request, and added to every response.

use axum::http::{HeaderMap, HeaderValue, header};

/// Another application on this host may have set a cookie that is not ASCII, for which a parser drops ours too.
pub(super) fn drop_unreadable_cookies(headers: &mut HeaderMap) {
    let header::Entry::Occupied(mut lines) = headers.entry(header::COOKIE) else { return };
    for line in lines.iter_mut().filter(|line| !line.as_bytes().is_ascii()) {
        let readable: Vec<&[u8]> = line.as_bytes().split(|byte| *byte == b';').filter(|pair| pair.is_ascii()).collect();
        *line = HeaderValue::from_bytes(&readable.join(&b';')).unwrap_or(HeaderValue::from_static(""));
    }
}

/// A handler's own policy and caching stay. Everything else gets the strictest.
pub(super) fn add_security_headers(headers: &mut HeaderMap) {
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
    headers.reserve(defaults.len() + 1);
    for (name, value) in defaults {
        headers.entry(name).or_insert(value);
    }
}

/// Under an `https` public URL, neither a later request nor any cookie may travel without TLS.
pub(super) fn require_tls(headers: &mut HeaderMap) {
    headers.insert(header::STRICT_TRANSPORT_SECURITY, const { HeaderValue::from_static("max-age=31536000") });
    let header::Entry::Occupied(mut cookies) = headers.entry(header::SET_COOKIE) else { return };
    for cookie in cookies.iter_mut() {
        *cookie =
            HeaderValue::from_bytes(&[cookie.as_bytes(), b"; Secure"].concat()).unwrap_or(HeaderValue::from_static(""));
    }
}
