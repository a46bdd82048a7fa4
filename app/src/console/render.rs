//! The middleware that renders a handler's [`Page`] through Leptos.

use axum::{
    body::Body,
    extract::{Request, State},
    http::{HeaderValue, header},
    middleware::Next,
    response::{IntoResponse, Response},
};
use axum_extra::extract::CookieJar;
use leptos::{nonce::use_nonce, prelude::*};
use leptos_axum::{ResponseOptions, render_app_async_with_context};

use super::{Page, error::rejection_page, flash, paths, shell::Document};
use crate::{Assets, ui::Viewer};

/// Renders the [`Page`] that a handler returned. The guard has added the [`Viewer`], if there is one, to the response.
pub(crate) async fn render(State(assets): State<Assets>, jar: CookieJar, request: Request, next: Next) -> Response {
    let mut page_request = Request::new(Body::empty());
    *page_request.uri_mut() = request.uri().clone();
    let request_id = request.headers().get("x-request-id").and_then(|id| id.to_str().ok()).map(str::to_owned);

    let mut response = next.run(request).await;
    response.headers_mut().insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    let page = match response.extensions_mut().remove::<Page>() {
        _ if page_request.uri().path().starts_with(paths::FUNCTIONS) => return response,
        Some(page) => page,
        None if response.status().is_client_error() => rejection_page(response.status()),
        None => return response,
    };
    let viewer = response.extensions_mut().remove::<Viewer>();
    let (jar, flash) = flash::take(jar);
    let request_id = request_id.filter(|_| response.status().is_server_error());

    let has_forms_to_providers = page.has_forms_to_providers;
    let provide = move || {
        if let Some(viewer) = &viewer {
            provide_context(viewer.clone());
        }
        set_policy(has_forms_to_providers);
    };
    let document = move || {
        let page = page.clone();
        let reference = request_id.clone().map(|id| {
            view! { <p class="muted">"Request id, for the server's log: " <code>{id}</code></p> }
        });
        view! { <Document assets title=page.title.clone() flash=flash.clone()>{page.content()} {reference}</Document> }
    };
    let (rendered, html) = render_app_async_with_context(provide, document)(page_request).await.into_parts();
    response.headers_mut().remove(header::CONTENT_LENGTH);
    response.headers_mut().extend(rendered.headers);
    (jar, response.map(|_| html)).into_response()
}

/// The nonce, which only exists inside a render, allows the inline script that loads the islands.
fn set_policy(has_forms_to_providers: bool) {
    // Browsers apply this to each redirect after a form, and a provider's may lead to any host.
    let form_action = if has_forms_to_providers { "*" } else { "'self'" };
    let nonce = use_nonce().map(|nonce| format!(" 'nonce-{nonce}'")).unwrap_or_default();
    let policy = format!(
        "default-src 'none'; script-src 'self'{nonce} 'wasm-unsafe-eval'; style-src 'self'; img-src 'self'; \
         connect-src 'self'; form-action {form_action}; base-uri 'none'; frame-ancestors 'none'"
    );
    if let (Some(response), Ok(policy)) = (use_context::<ResponseOptions>(), HeaderValue::try_from(policy)) {
        response.insert_header(header::CONTENT_SECURITY_POLICY, policy);
    }
}
