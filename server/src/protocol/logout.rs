//! The end-session endpoint.

use axum::response::Response;
use jargate_app::flow::{ConfirmLogout, Language};
use jargate_service::{Logout, Result};

use super::visitor::{Visit, Visitor};

pub(super) async fn logout(Visit(visitor, parameters): Visit) -> Response {
    let language = visitor.language(parameters.get("ui_locales"));
    show(&visitor, visitor.app.service.logout(&parameters, &visitor.browser).await, language)
}

pub(super) async fn confirm(Visit(visitor, form): Visit) -> Response {
    let logout = visitor.app.service.confirm_logout(form.get("ticket").unwrap_or_default(), &visitor.browser).await;
    show(&visitor, logout, visitor.language(None))
}

fn show(visitor: &Visitor, logout: Result<Logout>, language: Language) -> Response {
    let pages = &visitor.app.pages;
    match logout {
        Ok(Logout::Confirm { username, ticket }) => {
            visitor.bind(pages.confirm_logout(ConfirmLogout { language, username, ticket }))
        }
        Ok(Logout::Done { redirect: Some(redirect) }) => {
            visitor.set_session(visitor.send_back(redirect, language), None)
        }
        Ok(Logout::Done { redirect: None }) => visitor.set_session(pages.signed_out(language), None),
        Ok(Logout::Reject(rejection)) => visitor.reject(rejection, language),
        Err(error) => visitor.fail_with(&error),
    }
}
