//! The HTTP client.

use std::{
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr},
    path::{Path, PathBuf},
    sync::OnceLock,
    time::Duration,
};

use ipnet::IpNet;
use jargate_oauth::{Issuer, parse_jwks_uri};
use jiff::SignedDuration;
use reqwest::{
    Certificate, Client, Method, RequestBuilder, StatusCode,
    dns::{Addrs, Name, Resolve, Resolving},
    header::{ACCEPT, ACCEPT_ENCODING, AUTHORIZATION, CACHE_CONTROL, CONTENT_ENCODING, CONTENT_TYPE, HeaderMap},
    redirect::Policy,
};
use url::{Host, Url};

use super::{
    address::AddressRule,
    body,
    error::{HttpError, root_cause},
    proxy::OutboundProxy,
};
use crate::StartError;

const TIMEOUT: Duration = Duration::from_secs(3);
/// Behind a proxy, the server may have no DNS for outside names.
const PROXIED_LOOKUP_TIMEOUT: Duration = Duration::from_secs(1);

/// What may be fetched besides `https` on public addresses, and whom to trust besides the system's authorities.
#[derive(Clone, Debug, Default)]
pub struct JwksSettings {
    pub allowed_networks: Vec<IpNet>,
    pub ca_file: Option<PathBuf>,
}

pub(crate) struct HttpClient {
    rule: AddressRule,
    authorities: Vec<Certificate>,
    proxy: Option<OutboundProxy>,
    /// Built on first use: loading the system's certificates would slow every start.
    client: OnceLock<Result<Client, String>>,
}

/// A request, without its method and body. It has no `Debug`, as `authorization` is a secret.
pub(crate) struct Request<'a> {
    pub(crate) url: &'a str,
    pub(crate) accept: &'static str,
    pub(crate) authorization: Option<String>,
}

/// A response, read whole and inflated.
pub(crate) struct Response {
    pub(crate) status: StatusCode,
    pub(crate) max_age: Option<SignedDuration>,
    pub(crate) body: Vec<u8>,
}

impl<'a> Request<'a> {
    pub(crate) fn new(url: &'a str, accept: &'static str) -> Self {
        Self { url, accept, authorization: None }
    }
}

impl HttpClient {
    pub(crate) fn new(
        settings: JwksSettings,
        proxy: Option<OutboundProxy>,
        issuer: &Issuer,
    ) -> Result<Self, StartError> {
        let read =
            |path: &Path| read_authorities(path).map_err(|cause| StartError::CaFile { path: path.to_owned(), cause });
        Ok(Self {
            rule: AddressRule { allowed_networks: settings.allowed_networks, allows_loopback: issuer.is_loopback() },
            authorities: settings.ca_file.as_deref().map(read).transpose()?.unwrap_or_default(),
            proxy,
            client: OnceLock::new(),
        })
    }

    /// Checks the scheme and a literal address. A name is checked when it is resolved.
    pub(crate) fn check(&self, uri: &str) -> Result<Url, HttpError> {
        let url = parse_jwks_uri(uri).map_err(HttpError::Uri)?;
        let literal = match url.host() {
            Some(Host::Ipv4(address)) => Some(IpAddr::from(address)),
            Some(Host::Ipv6(address)) => Some(IpAddr::from(address)),
            _ => None,
        };
        match literal.filter(|address| !self.rule.allows(*address)) {
            _ if url.scheme() != "https" && !self.rule.allows_loopback => Err(HttpError::Insecure),
            Some(address) => Err(HttpError::Address(address)),
            None => Ok(url),
        }
    }

    /// Fails on any status but 200.
    pub(crate) async fn get(&self, request: Request<'_>) -> Result<Response, HttpError> {
        let response = self.send(self.prepare(Method::GET, request).await?).await?;
        match response.status() {
            StatusCode::OK => read(response).await,
            status => Err(HttpError::for_status(status)),
        }
    }

    /// Posts an encoded form. The response may have any status, as an OAuth error is in its body.
    pub(crate) async fn post(&self, request: Request<'_>, form: String) -> Result<Response, HttpError> {
        let request =
            self.prepare(Method::POST, request).await?.header(CONTENT_TYPE, "application/x-www-form-urlencoded");
        read(self.send(request.body(form)).await?).await
    }

    async fn send(&self, request: RequestBuilder) -> Result<reqwest::Response, HttpError> {
        request.send().await.map_err(|error| match error.into() {
            HttpError::Connection(cause) if self.proxy.is_some() => HttpError::Proxy(cause),
            other => other,
        })
    }

    async fn prepare(&self, method: Method, request: Request<'_>) -> Result<RequestBuilder, HttpError> {
        let url = self.check(request.url)?;
        if let Some(name) = url.domain().filter(|_| self.proxy.is_some()) {
            check_name_for_proxy(&self.rule, name).await?;
        }
        let builder =
            self.client()?.request(method, url).header(ACCEPT, request.accept).header(ACCEPT_ENCODING, "gzip");
        Ok(match request.authorization {
            Some(credentials) => builder.header(AUTHORIZATION, credentials),
            None => builder,
        })
    }

    fn client(&self) -> Result<&Client, HttpError> {
        let build = || {
            let builder = Client::builder()
                .user_agent(concat!("Jargate/", env!("CARGO_PKG_VERSION")))
                .timeout(TIMEOUT)
                .redirect(Policy::none())
                // A proxy from the environment would connect for us, past the address rule.
                .no_proxy()
                .pool_max_idle_per_host(0)
                .tls_certs_merge(self.authorities.clone());
            let builder = match &self.proxy {
                Some(proxy) => builder.proxy(proxy.for_every_request().map_err(root_cause)?),
                None => builder.dns_resolver(self.rule.clone()),
            };
            builder.build().map_err(root_cause)
        };
        self.client.get_or_init(build).as_ref().map_err(|cause| HttpError::Connection(cause.clone()))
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
                Some(address) if allowed.is_empty() => Err(HttpError::Address(address.ip()).into()),
                _ => Ok(Box::new(allowed.into_iter()) as Addrs),
            }
        })
    }
}

/// A proxy looks the name up again and can connect to any of its addresses, so all have to pass. A name that only the
/// proxy can look up is left to it.
async fn check_name_for_proxy(rule: &AddressRule, name: &str) -> Result<(), HttpError> {
    let Ok(Ok(found)) = tokio::time::timeout(PROXIED_LOOKUP_TIMEOUT, look_up(name)).await else { return Ok(()) };
    match found.iter().map(SocketAddr::ip).find(|address| !rule.allows(*address)) {
        Some(address) => Err(HttpError::Address(address)),
        None => Ok(()),
    }
}

/// RFC 6761 section 6.3: `localhost` and the names under it are loopback, whatever DNS says.
async fn look_up(name: &str) -> std::io::Result<Vec<SocketAddr>> {
    if name.trim_end_matches('.').rsplit('.').next() == Some("localhost") {
        return Ok(vec![(Ipv4Addr::LOCALHOST, 0).into(), (Ipv6Addr::LOCALHOST, 0).into()]);
    }
    Ok(tokio::net::lookup_host((name, 0)).await?.collect())
}

/// Stops reading as soon as the body is past the limit.
async fn read(mut response: reqwest::Response) -> Result<Response, HttpError> {
    let mut sent = Vec::new();
    while sent.len() <= body::MAX_BYTES
        && let Some(chunk) = response.chunk().await?
    {
        sent.extend_from_slice(&chunk);
    }
    let encoding = response.headers().get(CONTENT_ENCODING).and_then(|value| value.to_str().ok());
    Ok(Response {
        status: response.status(),
        max_age: max_age(response.headers()),
        body: body::decode(sent, encoding)?,
    })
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
        let client = HttpClient::new(JwksSettings::default(), None, &"https://id.example".parse().unwrap()).unwrap();
        for uri in [
            "http://localhost/",
            "https://127.1/",
            "https://2130706433/",
            "https://0x7f.0.0.1/",
            "https://[::ffff:7f00:1]/",
        ] {
            assert!(matches!(client.check(uri), Err(HttpError::Insecure | HttpError::Address(_))), "{uri}");
        }
        assert!(client.check("https://client.example/keys").is_ok());
    }
}
