//! Where signing in leads. Each step's form carries it to the next.

use axum_extra::extract::CookieJar;
use jargate_service::{Caller, Error, Service};
use leptos::prelude::*;
use serde::{Deserialize, Serialize};

use crate::{
    console::{paths, session_cookie},
    ui::{Hidden, UnsavedForm},
};

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct AfterSignIn {
    pub(super) next: String,
    /// An encoded [`UnsavedForm`] for the page at `next`, or empty.
    pub(super) unsaved_form: String,
}

impl AfterSignIn {
    pub(super) fn destination(&self) -> &str {
        within_console(&self.next)
    }

    /// Gives the browser its new session.
    pub(super) async fn finish(
        &self,
        service: &Service,
        caller: &Caller,
        jar: CookieJar,
        token: String,
    ) -> Result<CookieJar, Error> {
        if UnsavedForm::decode(&self.unsaved_form).is_some_and(|form| form.address == self.destination()) {
            service.keep_unsaved_form(&service.console_actor(&token, caller).await?, &self.unsaved_form).await?;
        }
        Ok(jar.add(session_cookie(service, token)))
    }

    pub(super) fn fields(self) -> AnyView {
        html! { <Hidden name="next" value=self.next /> <Hidden name="unsaved_form" value=self.unsaved_form /> }
    }
}

/// Anyone can write a link with `next`, so it may lead nowhere but to a console page.
fn within_console(next: &str) -> &str {
    let (path, query) = next.split_once('?').unwrap_or((next, ""));
    let is_plain_path = path.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"/-".contains(&byte));
    let is_safe = path.starts_with("/admin/") && is_plain_path && query.bytes().all(|byte| byte.is_ascii_graphic());
    if is_safe { next } else { paths::HOME }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signing_in_returns_to_a_console_page() {
        assert_eq!(within_console("/admin/clients/edit?id=a%2Fb"), "/admin/clients/edit?id=a%2Fb");
    }

    #[test]
    fn signing_in_leads_nowhere_else() {
        for next in
            ["", "//app.example", "https://app.example/admin/", "/admin/../oauth", "/admin/%2e%2e/", "/admin/?\n"]
        {
            assert_eq!(within_console(next), paths::HOME, "{next}");
        }
    }
}
