//! The consent page.

use axum::{http::StatusCode, response::Response};
use leptos::prelude::*;

use super::{language::Language, pages::Pages};

/// What the consent page shows.
#[derive(Debug)]
pub struct Consent {
    /// The page's language.
    pub language: Language,
    /// The client that asks.
    pub client_name: String,
    /// Who is signed in.
    pub username: String,
    /// Carries the authorization request to the next step.
    pub ticket: String,
    /// What the client asks for.
    pub scopes: Vec<ConsentScope>,
}

/// One requested scope.
#[derive(Debug)]
pub struct ConsentScope {
    /// Shown when there is no description.
    pub id: String,
    /// What the scope allows, in the page's language.
    pub description: Option<String>,
}

impl Pages {
    /// Asks whether the client may have the scopes.
    pub fn consent(&self, page: Consent) -> Response {
        let Consent { language, client_name, username, ticket, scopes } = page;
        let text = language.text();
        let scopes = scopes.into_iter().map(|ConsentScope { id, description }| {
            view! { <li>{description.map(|description| view! { <span>{description}</span> })} <code>{id}</code></li> }
        });
        let content = view! {
            <p class="auth-lead"><strong>{client_name}</strong> {text.asks_for_access}</p>
            <ul class="auth-scopes">{scopes.collect_view()}</ul>
            <form method="post" action="/oauth/v1/consent">
                <input type="hidden" name="ticket" value=ticket />
                <div class="auth-actions">
                    <button class="button primary" name="decision" value="allow">{text.allow}</button>
                    <button class="button" name="decision" value="deny">{text.deny}</button>
                </div>
                <p class="auth-account">
                    <span>{text.signed_in_as} <strong>{username}</strong></span>
                    <button class="link" name="decision" value="switch">{text.switch_account}</button>
                </p>
            </form>
        };
        self.page(StatusCode::OK, language, text.consent_title, content)
    }
}
