//! The server's public identity.

use std::{fmt, str::FromStr};

use url::{Host, Url};

/// The issuer identifier: the public URL followed by `/oauth`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Issuer {
    public_url: String,
    identifier: String,
    loopback: bool,
}

/// Why text cannot be the public URL.
#[derive(Debug, thiserror::Error)]
pub enum PublicUrlError {
    #[error("expected an absolute URL such as https://id.example.com ({0})")]
    Malformed(#[from] url::ParseError),
    #[error("expected a URL that starts with https:// or http://")]
    Scheme,
    #[error("expected only a scheme, a host and a port: Jargate is served from the root of its host")]
    NotAnOrigin,
}

impl Issuer {
    /// The reverse of [`Issuer::as_str`].
    pub fn from_identifier(identifier: &str) -> Result<Self, PublicUrlError> {
        identifier.strip_suffix("/oauth").unwrap_or(identifier).parse()
    }

    /// The identifier, as it stands in `iss` and `aud`.
    pub fn as_str(&self) -> &str {
        &self.identifier
    }

    /// The public URL, without a trailing slash.
    pub fn public_url(&self) -> &str {
        &self.public_url
    }

    /// The advertised URL of an endpoint such as `authorize`.
    pub fn endpoint(&self, name: &str) -> String {
        format!("{}/v1/{name}", self.identifier)
    }

    /// Where the discovery document is.
    pub fn discovery_url(&self) -> String {
        format!("{}/.well-known/openid-configuration", self.identifier)
    }

    /// Whether `url` is the issuer, with or without a trailing slash.
    pub fn is(&self, url: &str) -> bool {
        url.strip_suffix('/').unwrap_or(url) == self.identifier
    }

    /// Whether `url` is the endpoint `name`, with or without `/v1`.
    pub fn has_endpoint(&self, name: &str, url: &str) -> bool {
        let path = url.strip_prefix(&self.identifier).map(|path| path.strip_prefix("/v1").unwrap_or(path));
        path.and_then(|path| path.strip_prefix('/')) == Some(name)
    }

    /// Whether browsers reach the server over TLS.
    pub fn is_https(&self) -> bool {
        self.public_url.starts_with("https:")
    }

    /// Whether only this machine can reach the public URL.
    pub fn is_loopback(&self) -> bool {
        self.loopback
    }
}

/// Reads a public URL.
impl FromStr for Issuer {
    type Err = PublicUrlError;

    fn from_str(public_url: &str) -> Result<Self, Self::Err> {
        let url = Url::parse(public_url)?;
        if !matches!(url.scheme(), "http" | "https") {
            return Err(PublicUrlError::Scheme);
        }
        let public_url = url.origin().ascii_serialization();
        if url.as_str().strip_suffix('/') != Some(&public_url) {
            return Err(PublicUrlError::NotAnOrigin);
        }
        Ok(Self { identifier: format!("{public_url}/oauth"), public_url, loopback: is_loopback(&url) })
    }
}

impl fmt::Display for Issuer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.identifier)
    }
}

/// Whether the host of `url` is a loopback address, `localhost` or a name under it (RFC 6761 section 6.3).
pub fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost" || name.ends_with(".localhost"),
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_issuer_is_the_public_url_plus_oauth() {
        for public_url in ["https://id.example", "https://ID.example/", "https://id.example:443"] {
            assert_eq!(public_url.parse::<Issuer>().unwrap().as_str(), "https://id.example/oauth");
        }
    }

    #[test]
    fn a_public_url_is_an_origin() {
        for public_url in
            ["id.example", "ftp://id.example", "https://id.example/x", "https://a@id.example", "http://a?b"]
        {
            assert!(public_url.parse::<Issuer>().is_err(), "{public_url}");
        }
    }

    #[test]
    fn endpoints_are_recognised_with_and_without_the_version() {
        let issuer: Issuer = "https://id.example".parse().unwrap();
        assert!(issuer.has_endpoint("token", "https://id.example/oauth/v1/token"));
        assert!(issuer.has_endpoint("token", "https://id.example/oauth/token"));
        assert!(!issuer.has_endpoint("token", "https://id.example/oauth/v1/revoke"));
    }
}
