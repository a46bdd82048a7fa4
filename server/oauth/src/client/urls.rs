//! The URLs that a client may register, and the rules for native apps (RFC 8252 section 7).

use url::Url;

use crate::{is_loopback, text};

pub(super) const MAX_URL_LENGTH: usize = 2048;

const LOOPBACK_IP_ORIGINS: [&str; 4] = ["http://127.0.0.1", "http://[::1]", "https://127.0.0.1", "https://[::1]"];

/// Checks the form of a JWKS URI. Whether its address may be fetched is for the caller to say.
pub fn parse_jwks_uri(text: &str) -> Result<Url, String> {
    let text = text.trim();
    parse(text).and_then(|url| require_https(text, url))
}

/// Checks the form of a redirect URL or a post-logout redirect URL.
pub(super) fn parse_redirect_url(text: &str, is_public_client: bool) -> Result<Url, String> {
    let url = parse(text)?;
    match (has_private_use_scheme(text), is_public_client) {
        (false, _) => require_https(text, url),
        (true, true) => Ok(url),
        (true, false) => Err(problem(text, "has a private-use scheme, which only a public client may register")),
    }
}

fn parse(text: &str) -> Result<Url, String> {
    let has_authority = |url: &Url| text.get(url.scheme().len()..).is_some_and(|rest| rest.starts_with("://"));
    let cause = match Url::parse(text).ok().filter(|url| has_authority(url) || has_private_use_scheme(text)) {
        Some(url) if !url.username().is_empty() || url.password().is_some() => {
            return Err("A URL must not hold a user name or password".to_owned());
        }
        _ if text.len() > MAX_URL_LENGTH => &format!("is longer than {MAX_URL_LENGTH} characters"),
        None => "is not an absolute URL such as https://app.example.com/path or, for an app, com.example.app:/path",
        // The text is compared and sent as it stands, so it must need no repair by a parser.
        _ if !text.bytes().all(|byte| byte.is_ascii_graphic() && !b"\\\"<>".contains(&byte)) => {
            "has a space or another character that must be percent-encoded"
        }
        Some(url) if url.fragment().is_some() => "has a fragment, which is not allowed",
        Some(url) => return Ok(url),
    };
    Err(problem(text, cause))
}

fn require_https(text: &str, url: Url) -> Result<Url, String> {
    match url.scheme() {
        "https" => Ok(url),
        "http" if is_loopback(&url) => Ok(url),
        "http" => Err(problem(text, "must use https; http is accepted only on loopback")),
        _ => Err(problem(text, "must use https; a native app's own scheme needs a dot, as in com.example.app")),
    }
}

fn problem(url: &str, cause: &str) -> String {
    format!("{} {cause}", text::quote(url))
}

/// Whether the scheme is a reversed domain name. `app.example.com:8443/path` only lacks its `https://`.
fn has_private_use_scheme(url: &str) -> bool {
    url.split_once(':')
        .is_some_and(|(scheme, rest)| scheme.contains('.') && rest.starts_with(|first: char| !first.is_ascii_digit()))
}

/// The parts before and after the port of a URL on `127.0.0.1` or `[::1]`. This reads the text, because a parser
/// would hide other differences.
fn split_at_loopback_port(url: &str) -> Option<(&str, &str)> {
    let (origin, rest) =
        LOOPBACK_IP_ORIGINS.into_iter().find_map(|origin| Some((origin, url.strip_prefix(origin)?)))?;
    let (port, path) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
    let is_port = |digits: &str| digits.parse::<u16>().is_ok_and(|number| number.to_string() == digits);
    (port.is_empty() || port.strip_prefix(':').is_some_and(is_port)).then_some((origin, path))
}

pub(super) fn differ_only_in_loopback_port(registered: &str, requested: &str) -> bool {
    split_at_loopback_port(registered).is_some_and(|parts| split_at_loopback_port(requested) == Some(parts))
}

/// Whether any program on the user's device could receive what is sent to this URL of a public client.
pub(crate) fn is_native_app_url(url: &str) -> bool {
    has_private_use_scheme(url) || split_at_loopback_port(url).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_client_may_register_https_or_loopback() {
        for url in [
            "https://a.example/cb?x=1",
            "http://localhost:3000/cb",
            "http://app.localhost/cb",
            "http://127.0.0.1/cb",
            "http://[::1]:1/",
        ] {
            assert!(parse_redirect_url(url, false).is_ok(), "{url}");
        }
    }

    #[test]
    fn a_public_client_may_register_a_scheme_with_a_dot() {
        for url in ["com.example.app:/callback", "com.example.app://callback?x=1", "com.example.app:callback"] {
            assert!(parse_redirect_url(url, true).is_ok(), "{url}");
        }
    }

    #[test]
    fn no_client_may_register_anything_else() {
        for url in [
            "http://a.example/cb",
            "http://localhost.a.example/",
            "http://notlocalhost/",
            "https://a.example/#x",
            "https:a.example",
            "https://a.example/a\nb",
            "https://a.example\\@b.example",
            "https://user:secret@a.example/",
            "javascript:alert(1)",
            "javascript://a.example/",
            "/callback",
            "app://callback",
            "app.example.com:8443/callback",
            "app.example.com/callback?next=https://a.example",
            "com.example.app:",
            "com.example.app:/callback#x",
        ] {
            assert!(parse_redirect_url(url, true).is_err(), "{url}");
        }
    }

    #[test]
    fn only_the_port_of_a_loopback_address_may_differ() {
        for (registered, requested, matches) in [
            ("http://127.0.0.1/cb", "http://127.0.0.1:49152/cb", true),
            ("http://127.0.0.1:0/cb?a=1", "http://127.0.0.1/cb?a=1", true),
            ("http://[::1]:80", "http://[::1]:65535", true),
            ("http://127.0.0.1/cb", "http://127.0.0.1:65536/cb", false),
            ("http://127.0.0.1/cb", "http://127.0.0.1:/cb", false),
            ("http://127.0.0.1/cb", "http://127.0.0.1:+80/cb", false),
            ("http://127.0.0.1/cb", "http://127.0.0.1:80@a.example/cb", false),
            ("http://127.0.0.1/cb", "http://127.0.0.1.a.example/cb", false),
            ("http://127.0.0.1/cb", "http://127.0.0.10/cb", false),
            ("http://127.0.0.1/cb", "https://127.0.0.1:1/cb", false),
            ("http://127.0.0.1/cb", "http://[::1]:1/cb", false),
            ("http://127.0.0.1/cb", "http://127.0.0.1:1/x/../cb", false),
            ("http://127.0.0.1/cb", "http://127.0.0.1:1/cb?a=1", false),
            ("http://127.0.0.1/cb", "http://127.0.0.1:1/cb#a", false),
            ("http://localhost/cb", "http://localhost:1/cb", false),
        ] {
            assert_eq!(differ_only_in_loopback_port(registered, requested), matches, "{requested}");
        }
    }
}
