//! Protection against cross-site request forgery, from the headers that browsers set and pages cannot.

use axum::{
    extract::{Request, State},
    http::{HeaderMap, header},
    middleware::Next,
    response::Response,
};

use super::{error::HttpError, state::AppState};

/// Whether one of our own pages made a request. `None` means that no browser did.
///
/// `Origin` is compared with `Host` as well as with the public URL, so that `localhost` works for `127.0.0.1`.
pub(crate) fn is_same_origin(headers: &HeaderMap, public_url: &str) -> Option<bool> {
    if let Some(site) = headers.get("sec-fetch-site") {
        return Some(site == "same-origin");
    }
    let origin = headers.get(header::ORIGIN)?.to_str().unwrap_or_default();
    let host = headers.get(header::HOST).and_then(|host| host.to_str().ok());
    let is_downgrade = public_url.starts_with("https:") && !origin.starts_with("https:");
    Some(
        origin == public_url
            || (!is_downgrade && origin.split_once("://").is_some_and(|(_, authority)| Some(authority) == host)),
    )
}

/// Refuses a request that can change something, unless one of our own pages made it.
pub(crate) async fn guard(State(app): State<AppState>, request: Request, next: Next) -> Response {
    if request.method().is_safe() || is_same_origin(request.headers(), app.service.issuer().public_url()) == Some(true)
    {
        return next.run(request).await;
    }
    HttpError::CROSS_ORIGIN.respond(&app, request.headers())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(public_url: &str, pairs: &[(&'static str, &str)]) -> Option<bool> {
        is_same_origin(
            &pairs.iter().map(|(name, value)| (name.parse().unwrap(), value.parse().unwrap())).collect(),
            public_url,
        )
    }

    #[test]
    fn fetch_metadata_decides_where_there_is_any() {
        for (site, own) in [("same-origin", true), ("same-site", false), ("cross-site", false), ("none", false)] {
            assert_eq!(check("http://a", &[("sec-fetch-site", site), ("origin", "http://a")]), Some(own), "{site}");
        }
    }

    #[test]
    fn the_origin_is_the_host_that_was_typed_or_the_public_url() {
        for (origin, own) in
            [("http://localhost:80", true), ("http://127.0.0.1", true), ("http://localhost:81", false), ("null", false)]
        {
            assert_eq!(
                check("http://127.0.0.1", &[("origin", origin), ("host", "localhost:80")]),
                Some(own),
                "{origin}"
            );
        }
    }

    #[test]
    fn the_http_origin_of_an_https_site_is_cross_origin() {
        assert_eq!(check("https://a", &[("origin", "http://a"), ("host", "a")]), Some(false));
        assert_eq!(check("https://a", &[]), None);
    }
}
