//! The document and the headers that all end-user pages share.

use axum::{
    http::{HeaderValue, StatusCode, header},
    response::{Html, IntoResponse, Response},
};
use leptos::prelude::*;

use super::language::Language;
use crate::Assets;

/// There is no `form-action`: browsers apply it to the redirect that carries the answer to the client.
pub(super) const POLICY: &str =
    "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'; frame-ancestors 'none'";

/// Renders the end-user pages as complete responses.
#[derive(Clone, Debug)]
pub struct Pages {
    stylesheet: &'static str,
    favicon: &'static str,
}

impl Pages {
    /// Pages that link to these assets.
    pub fn new(assets: &Assets) -> Self {
        Self { stylesheet: assets.flow_stylesheet, favicon: assets.favicon }
    }

    pub(super) fn page(
        &self,
        status: StatusCode,
        language: Language,
        title: &'static str,
        content: impl IntoView,
    ) -> Response {
        let document = view! {
            <!DOCTYPE html>
            <html lang=language.tag()>
                <head>
                    <meta charset="utf-8" />
                    <meta name="viewport" content="width=device-width, initial-scale=1" />
                    <title>{title}</title>
                    <link rel="stylesheet" href=self.stylesheet />
                    <link rel="icon" href=self.favicon />
                </head>
                <body class="auth-page">
                    <main class="auth-card">
                        <h1>{title}</h1>
                        {content}
                    </main>
                </body>
            </html>
        };
        let headers = [
            (header::CONTENT_SECURITY_POLICY, HeaderValue::from_static(POLICY)),
            (header::CACHE_CONTROL, HeaderValue::from_static("no-store")),
        ];
        (status, headers, Html(document.to_html())).into_response()
    }
}

#[cfg(test)]
pub(super) mod testing {
    use axum::{body::to_bytes, response::Response};
    use futures_util::FutureExt;

    use super::Pages;

    pub(crate) const PAGES: Pages = Pages { stylesheet: "/flow.css", favicon: "/favicon.svg" };
    pub(crate) const MARKUP: &str = "\"><img src=x>";

    pub(crate) fn html(response: Response) -> String {
        let body = to_bytes(response.into_body(), usize::MAX).now_or_never().unwrap().unwrap();
        String::from_utf8(body.into()).unwrap()
    }
}
