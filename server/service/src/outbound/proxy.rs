//! The HTTP proxy that the server's own requests go through.

use std::{fmt, str::FromStr};

use url::{Host, Url};

/// An `http` or `https` proxy, with the user name and password that it may need. Its `Debug` leaves those out.
#[derive(Clone)]
pub struct OutboundProxy(Url);

/// It does not repeat the text, which can hold a password.
#[derive(Debug, thiserror::Error)]
#[error(
    "expected a URL such as http://proxy.example:3128 or http://USER:PASSWORD@proxy.example:3128, with no path, and \
     with any special character of the password percent-encoded"
)]
pub struct InvalidProxy;

impl FromStr for OutboundProxy {
    type Err = InvalidProxy;

    fn from_str(text: &str) -> Result<Self, InvalidProxy> {
        let url = Url::parse(text.trim()).map_err(|_| InvalidProxy)?;
        // reqwest connects directly if it cannot read the proxy's name.
        let has_plain_host = match url.host() {
            Some(Host::Domain(name)) => name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_".contains(&byte)),
            Some(Host::Ipv4(_) | Host::Ipv6(_)) => true,
            None => false,
        };
        let ends_after_port = url.path() == "/" && url.query().is_none() && url.fragment().is_none();
        let is_valid = matches!(url.scheme(), "http" | "https") && has_plain_host && ends_after_port;
        if is_valid { Ok(Self(url)) } else { Err(InvalidProxy) }
    }
}

impl OutboundProxy {
    pub(super) fn for_every_request(&self) -> reqwest::Result<reqwest::Proxy> {
        reqwest::Proxy::all(self.0.clone())
    }
}

impl fmt::Debug for OutboundProxy {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.origin().ascii_serialization())
    }
}
