//! The message that follows a successful POST to the next page.

use axum::response::{IntoResponse, Redirect, Response};
use axum_extra::extract::{
    CookieJar,
    cookie::{Cookie, SameSite},
};

use super::paths;

const COOKIE: &str = "jargate_flash";

/// A redirect whose target shows a confirmation once. The message travels in a cookie: never put a secret in it.
pub(crate) struct FlashRedirect {
    location: String,
    message: String,
}

impl FlashRedirect {
    pub(crate) fn new(location: impl Into<String>, message: impl Into<String>) -> Self {
        Self { location: location.into(), message: message.into() }
    }
}

impl IntoResponse for FlashRedirect {
    fn into_response(self) -> Response {
        (CookieJar::new().add(cookie(self.message)), Redirect::to(&self.location)).into_response()
    }
}

/// The waiting message, and the jar that clears it.
pub(super) fn take(jar: CookieJar) -> (CookieJar, Option<String>) {
    let message = jar.get(COOKIE).map(|cookie| cookie.value().to_owned());
    (jar.remove(cookie(String::new())), message)
}

fn cookie(message: String) -> Cookie<'static> {
    Cookie::build((COOKIE, message)).path(paths::HOME).http_only(true).same_site(SameSite::Lax).build()
}
