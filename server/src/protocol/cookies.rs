//! An end user's cookies: the session, and the browser ids that tickets are bound to.
//!
//! Tabs that start at once, before there is any cookie, each get an id. So that none overwrites another, an id's
//! cookie is named after its first characters, and a form says which one its ticket needs.

use std::time::Duration;

use axum::{
    http::{HeaderMap, HeaderValue, header},
    response::Response,
};
use axum_extra::extract::cookie::{Cookie, SameSite};
use jargate_oauth::{Issuer, text::clip};

const SESSION_COOKIE: &str = "jargate_session";
const BROWSER_COOKIE: &str = "jargate_browser";
/// Keeps a sibling domain from planting a cookie. Browsers accept it over TLS only.
const HOST_PREFIX: &str = "__Host-";

/// Longer than a ticket lives, and renewed with each one. Ids that are no longer used must not pile up.
const BROWSER_ID_LIFETIME: Duration = Duration::from_secs(3600);
const LABEL_BYTES: usize = 8;
const LABEL_SEPARATOR: &str = "~";

fn label(browser_id: &str) -> &str {
    clip(browser_id, LABEL_BYTES)
}

/// The value of a form's field `ticket`.
pub(super) fn ticket_field(browser_id: &str, ticket: &str) -> String {
    [label(browser_id), ticket].join(LABEL_SEPARATOR)
}

/// The label of the browser id, and the ticket: the reverse of [`ticket_field`].
pub(super) fn split_ticket_field(field: &str) -> (&str, &str) {
    field.split_once(LABEL_SEPARATOR).unwrap_or(("", field))
}

/// Reads and sets the cookies, under the names and attributes that the public URL allows.
#[derive(Clone, Copy)]
pub(super) struct Cookies {
    is_https: bool,
}

impl Cookies {
    pub(super) fn new(issuer: &Issuer) -> Self {
        Self { is_https: issuer.is_https() }
    }

    pub(super) fn session_token(self, request: &HeaderMap) -> Option<String> {
        self.values(request, |name| name == SESSION_COOKIE).next()
    }

    /// The id with this label or, failing that, any that the browser has.
    pub(super) fn browser_id(self, request: &HeaderMap, label: &str) -> Option<String> {
        self.browser_ids(request).min_by_key(|id| !id.starts_with(label))
    }

    pub(super) fn browser_ids(self, request: &HeaderMap) -> impl Iterator<Item = String> {
        let is_base64url = |id: &String| id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
        self.values(request, |name| name.starts_with(BROWSER_COOKIE)).filter(is_base64url)
    }

    pub(super) fn set_browser_id(self, response: Response, id: &str) -> Response {
        let mut cookie = self.build(&format!("{BROWSER_COOKIE}_{}", label(id)), id);
        cookie.set_max_age(BROWSER_ID_LIFETIME.try_into().ok());
        append(response, &cookie)
    }

    pub(super) fn set_session(self, response: Response, token: &str) -> Response {
        append(response, &self.build(SESSION_COOKIE, token))
    }

    pub(super) fn remove_session(self, response: Response) -> Response {
        let mut cookie = self.build(SESSION_COOKIE, "");
        cookie.make_removal();
        append(response, &cookie)
    }

    fn prefix(self) -> &'static str {
        if self.is_https { HOST_PREFIX } else { "" }
    }

    fn values(self, request: &HeaderMap, has_name: fn(&str) -> bool) -> impl Iterator<Item = String> {
        let lines = request.get_all(header::COOKIE).into_iter().filter_map(|line| line.to_str().ok());
        let cookies = lines.flat_map(Cookie::split_parse).flatten();
        let named = cookies.filter(move |cookie| cookie.name().strip_prefix(self.prefix()).is_some_and(has_name));
        named.map(|cookie| cookie.value().to_owned()).filter(|value| !value.is_empty())
    }

    fn build<'a>(self, name: &str, value: &'a str) -> Cookie<'a> {
        // A client may POST its request from another site. Browsers allow `None` only with `Secure`, which the
        // middleware adds.
        let (same_site, path) = if self.is_https { (SameSite::None, "/") } else { (SameSite::Lax, "/oauth") };
        let cookie = Cookie::build((format!("{}{name}", self.prefix()), value));
        cookie.http_only(true).secure(false).same_site(same_site).path(path).build()
    }
}

fn append(mut response: Response, cookie: &Cookie<'_>) -> Response {
    if let Ok(line) = HeaderValue::try_from(cookie.to_string()) {
        response.headers_mut().append(header::SET_COOKIE, line);
    }
    response
}
