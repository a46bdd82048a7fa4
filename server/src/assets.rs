//! Serves the stylesheets, icon, script and WebAssembly that the build script embedded.

use axum::{
    Router,
    extract::Path,
    http::{HeaderMap, StatusCode, header},
    response::{IntoResponse, Response},
    routing::get,
};
use jargate_app::Assets;

struct File {
    name: &'static str,
    content_type: &'static str,
    plain: &'static [u8],
    gzipped: &'static [u8],
}

include!(concat!(env!("OUT_DIR"), "/assets.rs"));

/// Every name holds a hash of the content, so a response never goes stale.
const CACHE_FOREVER: &str = "public, max-age=31536000, immutable";

/// Where pages find the embedded files.
pub(crate) fn urls() -> Assets {
    Assets {
        console_stylesheet: CONSOLE_STYLESHEET,
        flow_stylesheet: FLOW_STYLESHEET,
        favicon: FAVICON,
        islands: ISLANDS,
    }
}

/// The routes under `/assets/`.
pub(crate) fn router() -> Router {
    Router::new().route("/assets/{name}", get(serve))
}

async fn serve(Path(name): Path<String>, request: HeaderMap) -> Response {
    let Some(file) = FILES.iter().find(|file| file.name == name) else {
        return StatusCode::NOT_FOUND.into_response();
    };
    let headers = [
        (header::CONTENT_TYPE, file.content_type),
        (header::CACHE_CONTROL, CACHE_FOREVER),
        (header::VARY, "accept-encoding"),
    ];
    if request.get(header::ACCEPT_ENCODING).and_then(|value| value.to_str().ok()).is_some_and(accepts_gzip) {
        (headers, [(header::CONTENT_ENCODING, "gzip")], file.gzipped).into_response()
    } else {
        (headers, file.plain).into_response()
    }
}

/// RFC 9110 section 12.5.3: a weight of zero refuses a coding.
fn accepts_gzip(accept_encoding: &str) -> bool {
    accept_encoding.split(',').any(|entry| {
        let (coding, weight) = entry.split_once(';').unwrap_or((entry, "q=1"));
        coding.trim().eq_ignore_ascii_case("gzip") && weight.contains(|digit| matches!(digit, '1'..='9'))
    })
}

#[cfg(test)]
mod tests {
    use axum::{body::Body, http::Request};
    use tower::ServiceExt;

    use super::*;

    async fn fetch(url: &str, accept_encoding: &str) -> Response {
        let request = Request::get(url).header(header::ACCEPT_ENCODING, accept_encoding).body(Body::empty());
        router().oneshot(request.unwrap()).await.unwrap()
    }

    #[tokio::test]
    async fn every_url_is_served_with_long_caching() {
        let Assets { console_stylesheet, flow_stylesheet, favicon, islands } = urls();
        let islands =
            islands.into_iter().flat_map(|stem| [".js", "_bg.wasm"].map(|end| format!("/assets/{stem}{end}")));
        for url in islands.chain([console_stylesheet, flow_stylesheet, favicon].map(String::from)) {
            let response = fetch(&url, "br, gzip;q=0.5").await;
            assert_eq!(response.headers()[header::CACHE_CONTROL], CACHE_FOREVER, "{url}");
            assert_eq!(response.headers()[header::CONTENT_ENCODING], "gzip", "{url}");
        }
    }

    #[tokio::test]
    async fn a_client_that_refuses_gzip_gets_the_plain_file() {
        for accept_encoding in ["identity", "gzip;q=0.0"] {
            let response = fetch(FAVICON, accept_encoding).await;
            assert_eq!(response.status(), StatusCode::OK);
            assert!(!response.headers().contains_key(header::CONTENT_ENCODING));
        }
    }

    #[tokio::test]
    async fn an_outdated_name_is_not_found() {
        assert_eq!(fetch("/assets/console-0.css", "gzip").await.status(), StatusCode::NOT_FOUND);
    }
}
