//! The sign-in page.

use axum::{
    http::{StatusCode, header},
    response::Response,
};
use jargate_service::{PasswordForm, SignInMethods};
use leptos::prelude::*;

use super::{
    language::Language,
    pages::{Pages, respond},
    providers,
    template::Template,
    text::Text,
};

const PASSWORD_ONLY: SignInMethods =
    SignInMethods { providers: Vec::new(), password: PasswordForm::First, failure: None };

/// What the sign-in page shows.
#[derive(Debug)]
pub struct SignIn {
    /// The page's language.
    pub language: Language,
    /// The client that the user came from.
    pub client_name: String,
    /// Carries the authorization request to the next step.
    pub ticket: String,
    /// The client's `login_hint`, or what the user typed before.
    pub username: String,
    /// Why the page is shown again.
    pub problem: Option<SignInProblem>,
}

/// Why a user has to sign in once more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SignInProblem {
    /// The name or the password is wrong; the page does not tell which.
    WrongCredentials,
    /// There were too many failed attempts.
    Throttled {
        /// When the next attempt is allowed.
        retry_after_seconds: u64,
    },
    /// The session ended between two steps.
    SessionEnded,
}

impl Pages {
    /// Asks for a name and a password.
    pub fn sign_in(&self, page: SignIn) -> Response {
        let is_first = page.username.is_empty() && page.problem.is_none();
        let template = self.first_sign_in.iter().find(|(language, _)| is_first && *language == page.language);
        match template.and_then(|(_, template)| template.fill([&page.client_name, &page.ticket])) {
            Some(document) => respond(StatusCode::OK, document),
            None => self.sign_in_with(page, PASSWORD_ONLY),
        }
    }

    /// Offers each of `methods`, and says so if a sign-in through a provider has just failed.
    pub fn sign_in_with(&self, page: SignIn, methods: SignInMethods) -> Response {
        let (problem, status) = (page.problem, methods.failure.map_or(StatusCode::OK, providers::status));
        let mut response = respond(status, self.sign_in_document(page, methods));
        if let Some(SignInProblem::Throttled { retry_after_seconds }) = problem {
            *response.status_mut() = StatusCode::TOO_MANY_REQUESTS;
            response.headers_mut().insert(header::RETRY_AFTER, retry_after_seconds.into());
        }
        response
    }

    pub(super) fn first_sign_in_template(&self, language: Language) -> Option<Template<2>> {
        Template::new(|[client_name, ticket]| {
            let page = SignIn { language, client_name, ticket, username: String::new(), problem: None };
            self.sign_in_document(page, PASSWORD_ONLY)
        })
    }

    fn sign_in_document(&self, page: SignIn, methods: SignInMethods) -> String {
        let SignIn { language, client_name, ticket, username, problem } = page;
        let (text, failure) = (language.text(), methods.failure);
        let message = problem.map(|problem| match problem {
            SignInProblem::WrongCredentials => text.wrong_credentials.to_owned(),
            SignInProblem::Throttled { retry_after_seconds } => (text.throttled)(retry_after_seconds),
            SignInProblem::SessionEnded => text.session_ended.to_owned(),
        });
        let message = message.or(failure.map(|failure| providers::message(text, failure).to_owned()));
        let content = view! {
            <p class="auth-lead">{text.to_continue_to} <strong>{client_name}</strong></p>
            {message.map(|message| view! { <p class="notice danger" role="alert">{message}</p> })}
            {forms(text, ticket, username, methods)}
            {failure.map(|failure| providers::details(text, failure))}
        };
        self.document(language, text.sign_in, content)
    }
}

/// The client's default comes first.
fn forms(text: &'static Text, ticket: String, username: String, methods: SignInMethods) -> impl IntoView {
    let SignInMethods { providers, password, .. } = methods;
    let offers = !providers.is_empty();
    let or = move || view! { <p class="auth-or">{text.or}</p> };
    let buttons = || providers::form(text, ticket.clone(), providers.clone(), password == PasswordForm::Absent);
    let (before, after) = match password {
        PasswordForm::Absent => (Some((buttons(), None)), None),
        PasswordForm::Last => (offers.then(|| (buttons(), Some(or()))), None),
        PasswordForm::First => (None, offers.then(|| (or(), buttons()))),
    };
    let takes_focus = before.is_none();
    (before, (password != PasswordForm::Absent).then(|| password_form(text, ticket, username, takes_focus)), after)
}

fn password_form(text: &'static Text, ticket: String, username: String, takes_focus: bool) -> impl IntoView {
    let (focus_name, focus_password) = (takes_focus && username.is_empty(), takes_focus && !username.is_empty());
    view! {
        <form method="post" action="/oauth/v1/sign-in">
            <input type="hidden" name="ticket" value=ticket />
            <label class="field">
                <span class="label">{text.username}</span>
                <input type="text" name="username" value=username autocomplete="username" autocapitalize="none"
                    spellcheck="false" required autofocus=focus_name />
            </label>
            <label class="field">
                <span class="label">{text.password}</span>
                <input type="password" name="password" autocomplete="current-password" required
                    autofocus=focus_password />
            </label>
            <div class="auth-actions">
                <button class="button primary">{text.sign_in}</button>
                <button class="button" name="decision" value="deny" formnovalidate>{text.cancel}</button>
            </div>
        </form>
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::flow::pages::testing::{MARKUP, PAGES, html};

    fn page(language: Language, problem: Option<SignInProblem>) -> Response {
        let (client_name, ticket, username) = (MARKUP.into(), MARKUP.into(), MARKUP.into());
        PAGES.sign_in(SignIn { language, client_name, ticket, username, problem })
    }

    #[test]
    fn markup_in_a_name_or_hint_stays_text() {
        let html = html(page(Language::English, None));
        assert!(html.contains("&lt;img src=x&gt;"), "{html}");
        assert!(!html.contains("<img"), "{html}");
    }

    #[test]
    fn every_language_has_a_template() {
        assert_eq!(PAGES.first_sign_in.len(), Language::ALL.len());
    }

    #[test]
    fn the_first_page_is_the_same_with_and_without_its_template() {
        let texts = (1..=127).map(|byte| format!("é{}x", char::from(byte)));
        for (text, language) in texts.flat_map(|text| Language::ALL.map(|language| (text.clone(), language))) {
            for (client_name, ticket) in [(text.as_str(), "ticket"), ("Shop", text.as_str())] {
                let page = || SignIn {
                    language,
                    client_name: client_name.into(),
                    ticket: ticket.into(),
                    username: String::new(),
                    problem: None,
                };
                assert_eq!(html(PAGES.sign_in(page())), html(PAGES.sign_in_with(page(), PASSWORD_ONLY)));
            }
        }
    }

    #[test]
    fn a_throttled_user_is_told_how_long_to_wait() {
        let response = page(Language::Dutch, Some(SignInProblem::Throttled { retry_after_seconds: 61 }));
        assert_eq!(response.status(), StatusCode::TOO_MANY_REQUESTS);
        assert_eq!(response.headers()[header::RETRY_AFTER], "61");
        assert!(html(response).contains("over 2 minuten"));
    }
}
