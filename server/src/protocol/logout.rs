//! The end-session endpoint.

use axum::response::Response;
use jargate_app::flow::{ConfirmLogout, Language};
use jargate_service::{Logout, Result};

use super::user_agent::{BrowserRequest, UserAgent};

pub(super) async fn logout(BrowserRequest(agent, parameters): BrowserRequest) -> Response {
    let language = agent.language(parameters.get("ui_locales"));
    show(&agent, agent.app.service.logout(&parameters, &agent.browser).await, language)
}

pub(super) async fn confirm(BrowserRequest(agent, form): BrowserRequest) -> Response {
    let logout = agent.app.service.confirm_logout(form.get("ticket").unwrap_or_default(), &agent.browser).await;
    show(&agent, logout, agent.language(None))
}

fn show(agent: &UserAgent, logout: Result<Logout>, language: Language) -> Response {
    let pages = &agent.app.pages;
    match logout {
        Ok(Logout::Confirm { username, ticket }) => {
            agent.bind(pages.confirm_logout(ConfirmLogout { language, username, ticket }))
        }
        Ok(Logout::Done { redirect: Some(redirect) }) => agent.set_session(agent.send_back(redirect, language), None),
        Ok(Logout::Done { redirect: None }) => agent.set_session(pages.signed_out(language), None),
        Ok(Logout::Reject(rejection)) => agent.reject(rejection, language),
        Err(error) => agent.fail_with(&error),
    }
}
