//! The page for a request whose error cannot be sent to the client.

use axum::{http::StatusCode, response::Response};
use leptos::prelude::*;

use super::{language::Language, pages::Pages};

/// What the error page shows.
#[derive(Debug)]
pub struct ErrorPage {
    /// The page's language.
    pub language: Language,
    /// The response's status.
    pub status: StatusCode,
    /// The OAuth error code.
    pub error: String,
    /// The stable reason code.
    pub reason: Option<String>,
    /// The cause, as an English sentence for the client's developer.
    pub description: String,
    /// Finds the event in the activity log.
    pub reference: Option<String>,
}

impl Pages {
    /// Tells the user what to do, and gives the details that a support team needs.
    pub fn error(&self, page: ErrorPage) -> Response {
        let (status, language, text) = (page.status, page.language, page.language.text());
        let content = view! { <p class="auth-lead">{text.error_advice}</p> {error_details(page)} };
        self.page(status, language, text.error_title, content)
    }
}

pub(super) fn error_details(page: ErrorPage) -> impl IntoView {
    let ErrorPage { language, error, reason, description, reference, .. } = page;
    let text = language.text();
    let code = |label: &'static str, value: String| view! { <dt>{label}</dt> <dd><code>{value}</code></dd> };
    view! {
        <dl class="auth-details">
            {code(text.error, error)}
            {reason.map(|reason| code(text.reason, reason))}
            <dt>{text.description}</dt>
            <dd lang="en">{description}</dd>
            {reference.map(|reference| code(text.reference, reference))}
        </dl>
    }
}
