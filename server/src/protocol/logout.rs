//! The end-session endpoint.

use axum::response::{IntoResponse, Redirect, Response};
use jargate_app::flow::ConfirmLogout;
use jargate_oauth::Parameters;
use jargate_service::{Logout, Result};

use super::user_agent::{BrowserRequest, UserAgent, error_page, ticket};

pub(super) const RESUME_PATH: &str = "/oauth/v1/logout/resume";

pub(super) async fn get(BrowserRequest(agent, parameters): BrowserRequest) -> Response {
    show(&agent, agent.app.service.logout(&parameters, &agent.browser).await, &parameters)
}

/// Browsers leave `SameSite=Lax` cookies out of another site's POST, and send them with the GET after a redirect.
/// That carries a ticket, so that the ID token stays out of the URL.
pub(super) async fn post(BrowserRequest(agent, form): BrowserRequest) -> Response {
    if agent.browser.session_token.is_some() {
        return get(BrowserRequest(agent, form)).await;
    }
    let language = agent.language(form.get("ui_locales")).tag();
    match agent.app.service.defer_logout(&form, &agent.browser).await {
        Ok(ticket) => Redirect::to(&format!("{RESUME_PATH}?ticket={ticket}&ui_locales={language}")).into_response(),
        Err(error) => agent.fail_with(&error),
    }
}

pub(super) async fn resume(BrowserRequest(agent, query): BrowserRequest) -> Response {
    show(&agent, agent.app.service.resume_logout(ticket(&query), &agent.browser).await, &query)
}

pub(super) async fn confirm(BrowserRequest(agent, form): BrowserRequest) -> Response {
    show(&agent, agent.app.service.confirm_logout(ticket(&form), &agent.browser).await, &form)
}

fn show(agent: &UserAgent, logout: Result<Logout>, parameters: &Parameters) -> Response {
    let (pages, language) = (&agent.app.pages, agent.language(parameters.get("ui_locales")));
    match logout {
        Ok(Logout::Confirm { username, ticket }) => {
            agent.form_page(&ticket, |ticket| pages.confirm_logout(ConfirmLogout { language, username, ticket }))
        }
        Ok(Logout::ConfirmInvalid { username, ticket, rejection }) => agent.form_page(&ticket, |ticket| {
            pages.confirm_invalid_logout(ConfirmLogout { language, username, ticket }, error_page(rejection, language))
        }),
        Ok(Logout::Done { redirect: Some(redirect) }) => agent.remove_session(agent.send_back(redirect, language)),
        Ok(Logout::Done { redirect: None }) => agent.remove_session(pages.signed_out(language)),
        Ok(Logout::Reject(rejection)) => pages.signed_out_after_invalid_logout(error_page(rejection, language)),
        Err(error) => agent.fail_with(&error),
    }
}
