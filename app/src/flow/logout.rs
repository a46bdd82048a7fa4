//! The pages before and after signing out.

use axum::{http::StatusCode, response::Response};
use leptos::prelude::*;

use super::{
    error::{ErrorPage, error_details},
    language::Language,
    pages::Pages,
};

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
        self.confirm_logout_page(page, None)
    }

    /// Like [`Pages::confirm_logout`], with what is wrong with the client's request.
    pub fn confirm_invalid_logout(&self, page: ConfirmLogout, error: ErrorPage) -> Response {
        self.confirm_logout_page(page, Some(error))
    }

    /// Confirms that the session has ended.
    pub fn signed_out(&self, language: Language) -> Response {
        self.signed_out_page(language, None)
    }

    /// Like [`Pages::signed_out`], with what is wrong with the client's request.
    pub fn signed_out_after_invalid_logout(&self, error: ErrorPage) -> Response {
        self.signed_out_page(error.language, Some(error))
    }

    fn confirm_logout_page(&self, page: ConfirmLogout, error: Option<ErrorPage>) -> Response {
        let ConfirmLogout { language, username, ticket } = page;
        let (status, text) = (status(error.as_ref()), language.text());
        let content = view! {
            <p class="auth-lead">{text.signed_in_as} <strong>{username}</strong> ". " {text.logout_advice}</p>
            <form method="post" action="/oauth/v1/logout/confirm">
                <input type="hidden" name="ticket" value=ticket />
                <input type="hidden" name="ui_locales" value=language.tag() />
                <div class="auth-actions"><button class="button primary">{text.sign_out}</button></div>
            </form>
            {error.map(no_redirect_note)}
        };
        self.page(status, language, text.logout_title, content)
    }

    fn signed_out_page(&self, language: Language, error: Option<ErrorPage>) -> Response {
        let (status, text) = (status(error.as_ref()), language.text());
        let content = view! { <p class="auth-lead">{text.signed_out_advice}</p> {error.map(no_redirect_note)} };
        self.page(status, language, text.signed_out_title, content)
    }
}

fn status(error: Option<&ErrorPage>) -> StatusCode {
    error.map_or(StatusCode::OK, |error| error.status)
}

fn no_redirect_note(error: ErrorPage) -> impl IntoView {
    let advice = error.language.text().no_redirect_advice;
    view! { <p class="auth-lead">{advice}</p> {error_details(error)} }
}
