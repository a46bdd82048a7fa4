//! One bounded request for a key set.

use std::{
    error::Error as _,
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr},
    path::{Path, PathBuf},
    sync::OnceLock,
    time::Duration,
};

use ipnet::IpNet;
use jargate_jose::MAX_KEY_SET_BYTES;
use jargate_oauth::{Issuer, parse_jwks_uri};
use jiff::SignedDuration;
use reqwest::{
    Certificate, Client, StatusCode,
    dns::{Addrs, Name, Resolve, Resolving},
    header::{ACCEPT, ACCEPT_ENCODING, CACHE_CONTROL, CONTENT_ENCODING, HeaderMap},
    redirect::Policy,
};
use url::{Host, Url};

use super::{
    address::AddressRule,
    body::{self, BodyError},
    entry::Fetched,
};
use crate::StartError;

const TIMEOUT: Duration = Duration::from_secs(3);

/// What may be fetched besides `https` on public addresses, and whom to trust besides the system's authorities.
#[derive(Clone, Debug, Default)]
pub struct JwksSettings {
    pub allowed_networks: Vec<IpNet>,
    pub ca_file: Option<PathBuf>,
}

pub(super) struct Fetcher {
    rule: AddressRule,
    authorities: Vec<Certificate>,
    /// Built on first use: loading the system's certificates would slow every start.
    client: OnceLock<Result<Client, String>>,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum FetchError {
    #[error("{0}")]
    Uri(String),
    #[error("A JWKS URI must use https; http to loopback works only while the server's public URL is on loopback")]
    Insecure,
    #[error("{0} is not a public address; start the server with --jwks-allow-network to open its range")]
    Address(IpAddr),
    #[error("The host did not answer in full within 3 seconds")]
    Timeout,
    #[error("The host could not be reached: {0}")]
    Connection(String),
    #[error("The host answered {0}. Redirects are not followed; give the URI that it leads to")]
    Redirect(StatusCode),
    #[error("The host answered {0}; expected 200 OK")]
    Status(StatusCode),
    #[error(transparent)]
    Body(#[from] BodyError),
}

impl Fetcher {
    pub(super) fn new(settings: JwksSettings, issuer: &Issuer) -> Result<Self, StartError> {
        let read =
            |path: &Path| read_authorities(path).map_err(|cause| StartError::CaFile { path: path.to_owned(), cause });
        Ok(Self {
            rule: AddressRule { allowed_networks: settings.allowed_networks, allows_loopback: issuer.is_loopback() },
            authorities: settings.ca_file.as_deref().map(read).transpose()?.unwrap_or_default(),
            client: OnceLock::new(),
        })
    }

    /// Checks the scheme and a literal address. A name is checked when it is resolved.
    pub(super) fn check(&self, uri: &str) -> Result<Url, FetchError> {
        let url = parse_jwks_uri(uri).map_err(FetchError::Uri)?;
        let literal = match url.host() {
            Some(Host::Ipv4(address)) => Some(IpAddr::from(address)),
            Some(Host::Ipv6(address)) => Some(IpAddr::from(address)),
            _ => None,
        };
        match literal.filter(|address| !self.rule.allows(*address)) {
            _ if url.scheme() != "https" && !self.rule.allows_loopback => Err(FetchError::Insecure),
            Some(address) => Err(FetchError::Address(address)),
            None => Ok(url),
        }
    }

    pub(super) async fn fetch(&self, uri: &str) -> Result<Fetched, FetchError> {
        let url = self.check(uri)?;
        let request = self.client()?.get(url).header(ACCEPT, "application/jwk-set+json, application/json");
        let mut response = request.header(ACCEPT_ENCODING, "gzip").send().await?;
        match response.status() {
            StatusCode::OK => {}
            status if status.is_redirection() => return Err(FetchError::Redirect(status)),
            status => return Err(FetchError::Status(status)),
        }
        // One byte past the limit is enough for the reader to refuse it.
        let mut body = Vec::new();
        while body.len() <= MAX_KEY_SET_BYTES
            && let Some(chunk) = response.chunk().await?
        {
            body.extend_from_slice(&chunk);
        }
        let encoding = response.headers().get(CONTENT_ENCODING).and_then(|value| value.to_str().ok());
        Ok(Fetched { set: body::read(&body, encoding)?, max_age: max_age(response.headers()) })
    }

    fn client(&self) -> Result<&Client, FetchError> {
        let build = || {
            Client::builder()
                .user_agent(concat!("Jargate/", env!("CARGO_PKG_VERSION")))
                .timeout(TIMEOUT)
                .redirect(Policy::none())
                // A proxy would connect for us, past the address rule.
                .no_proxy()
                .dns_resolver(self.rule.clone())
                .pool_max_idle_per_host(0)
                .tls_certs_merge(self.authorities.clone())
                .build()
                .map_err(root_cause)
        };
        self.client.get_or_init(build).as_ref().map_err(|cause| FetchError::Connection(cause.clone()))
    }
}

/// The addresses that pass are the ones connected to, so a name cannot answer differently the second time.
impl Resolve for AddressRule {
    fn resolve(&self, name: Name) -> Resolving {
        let rule = self.clone();
        Box::pin(async move {
            let found = look_up(name.as_str()).await?.into_iter();
            let (allowed, refused): (Vec<SocketAddr>, Vec<_>) = found.partition(|address| rule.allows(address.ip()));
            match refused.first() {
                Some(address) if allowed.is_empty() => Err(FetchError::Address(address.ip()).into()),
                _ => Ok(Box::new(allowed.into_iter()) as Addrs),
            }
        })
    }
}

/// RFC 6761 section 6.3: `localhost` and the names under it are loopback, whatever DNS says.
async fn look_up(name: &str) -> std::io::Result<Vec<SocketAddr>> {
    if name.trim_end_matches('.').rsplit('.').next() == Some("localhost") {
        return Ok(vec![(Ipv4Addr::LOCALHOST, 0).into(), (Ipv6Addr::LOCALHOST, 0).into()]);
    }
    Ok(tokio::net::lookup_host((name, 0)).await?.collect())
}

impl From<reqwest::Error> for FetchError {
    fn from(error: reqwest::Error) -> Self {
        if error.is_timeout() { Self::Timeout } else { Self::Connection(root_cause(error)) }
    }
}

fn root_cause(error: reqwest::Error) -> String {
    let error = error.without_url();
    std::iter::successors(error.source(), |cause| (*cause).source()).last().unwrap_or(&error).to_string()
}

fn read_authorities(path: &Path) -> Result<Vec<Certificate>, String> {
    let pem = std::fs::read(path).map_err(|error| error.to_string())?;
    let certificates = Certificate::from_pem_bundle(&pem).map_err(root_cause)?;
    if certificates.is_empty() { Err("it holds no PEM certificate".to_owned()) } else { Ok(certificates) }
}

fn max_age(headers: &HeaderMap) -> Option<SignedDuration> {
    let values = headers.get_all(CACHE_CONTROL).iter().filter_map(|value| value.to_str().ok());
    let seconds = |directive: &str| match directive.trim().to_ascii_lowercase().as_str() {
        "no-cache" | "no-store" => Some(0),
        other => other.strip_prefix("max-age=")?.trim_matches('"').parse().ok(),
    };
    values.flat_map(|value| value.split(',')).filter_map(seconds).min().map(SignedDuration::from_secs)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn max_age_is_found_among_other_directives() {
        for (header, seconds) in [("public, Max-Age=600", Some(600)), ("s-maxage=5", None), ("no-store", Some(0))] {
            let headers = HeaderMap::from_iter([(CACHE_CONTROL, header.parse().unwrap())]);
            assert_eq!(max_age(&headers).map(|age| age.as_secs()), seconds, "{header}");
        }
    }

    #[test]
    fn a_public_server_refuses_loopback_in_any_spelling() {
        let fetcher = Fetcher::new(JwksSettings::default(), &"https://id.example".parse().unwrap()).unwrap();
        for uri in [
            "http://localhost/",
            "https://127.1/",
            "https://2130706433/",
            "https://0x7f.0.0.1/",
            "https://[::ffff:7f00:1]/",
        ] {
            assert!(matches!(fetcher.check(uri), Err(FetchError::Insecure | FetchError::Address(_))), "{uri}");
        }
        assert!(fetcher.check("https://client.example/keys").is_ok());
    }
}
