//! The pages before and after signing out.

use axum::{http::StatusCode, response::Response};
use leptos::prelude::*;

use super::{Language, Pages};

/// What the sign-out confirmation shows.
#[derive(Debug)]
pub struct ConfirmLogout {
    /// The page's language.
    pub language: Language,
    /// Who is signed in.
    pub username: String,
    /// Carries the logout request to the next step.
    pub ticket: String,
}

impl Pages {
    /// Asks whether the user wants to sign out.
    pub fn confirm_logout(&self, page: ConfirmLogout) -> Response {
        let ConfirmLogout { language, username, ticket } = page;
        let text = language.text();
        let content = view! {
            <p class="auth-lead">{text.signed_in_as} <strong>{username}</strong> ". " {text.logout_advice}</p>
            <form method="post" action="/oauth/v1/logout/confirm">
                <input type="hidden" name="ticket" value=ticket />
                <div class="auth-actions"><button class="button primary">{text.sign_out}</button></div>
            </form>
        };
        self.page(StatusCode::OK, language, text.logout_title, content)
    }

    /// Confirms that the session has ended.
    pub fn signed_out(&self, language: Language) -> Response {
        let text = language.text();
        let content = view! { <p class="auth-lead">{text.signed_out_advice}</p> };
        self.page(StatusCode::OK, language, text.signed_out_title, content)
    }
}
