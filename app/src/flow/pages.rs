//! The document and the headers that all end-user pages share.

use axum::{
    body::Body,
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::Response,
};
use leptos::prelude::*;

use super::{language::Language, template::Template};
use crate::Assets;

/// There is no `form-action`: browsers apply it to the redirect that carries the answer to the client.
pub(super) const POLICY: &str =
    "default-src 'none'; style-src 'self'; img-src 'self'; base-uri 'none'; frame-ancestors 'none'";

/// With those that the server adds to every response.
const HEADERS: usize = 12;

/// Renders the end-user pages as complete responses.
#[derive(Clone, Debug)]
pub struct Pages {
    stylesheet: &'static str,
    favicon: &'static str,
    /// The sign-in page as a new visitor gets it, in each language.
    pub(super) first_sign_in: Vec<(Language, Template<2>)>,
}

impl Pages {
    /// Pages that link to these assets.
    pub fn new(assets: &Assets) -> Self {
        Self::linking(assets.flow_stylesheet, assets.favicon)
    }

    fn linking(stylesheet: &'static str, favicon: &'static str) -> Self {
        let pages = Self { stylesheet, favicon, first_sign_in: Vec::new() };
        let template = |language| Some((language, pages.first_sign_in_template(language)?));
        Self { first_sign_in: Language::ALL.into_iter().filter_map(template).collect(), ..pages }
    }

    pub(super) fn page(
        &self,
        status: StatusCode,
        language: Language,
        title: &'static str,
        content: impl IntoView,
    ) -> Response {
        respond(status, self.document(language, title, content))
    }

    pub(super) fn document(&self, language: Language, title: &'static str, content: impl IntoView) -> String {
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
        document.to_html()
    }
}

pub(super) fn respond(status: StatusCode, document: String) -> Response {
    let mut headers = HeaderMap::with_capacity(HEADERS);
    headers.insert(header::CONTENT_TYPE, const { HeaderValue::from_static("text/html; charset=utf-8") });
    headers.insert(header::CONTENT_SECURITY_POLICY, const { HeaderValue::from_static(POLICY) });
    headers.insert(header::CACHE_CONTROL, const { HeaderValue::from_static("no-store") });
    let mut response = Response::new(Body::from(document));
    *response.status_mut() = status;
    *response.headers_mut() = headers;
    response
}

#[cfg(test)]
pub(super) mod testing {
    use std::sync::LazyLock;

    use axum::{body::to_bytes, response::Response};
    use futures_util::FutureExt;

    use super::Pages;

    pub(crate) static PAGES: LazyLock<Pages> = LazyLock::new(|| Pages::linking("/flow.css", "/favicon.svg"));
    pub(crate) const MARKUP: &str = "\"><img src=x>";

    pub(crate) fn html(response: Response) -> String {
        let body = to_bytes(response.into_body(), usize::MAX).now_or_never().unwrap().unwrap();
        String::from_utf8(body.into()).unwrap()
    }
}
