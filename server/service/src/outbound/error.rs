//! Why a request gave no usable response.

use std::{error::Error as _, net::IpAddr};

use reqwest::StatusCode;

/// A sentence for the administrator. It never holds the request's headers or body.
#[derive(Debug, thiserror::Error)]
pub(crate) enum HttpError {
    #[error("{0}")]
    Uri(String),
    #[error("The URI must use https; http to loopback works only while the server's public URL is on loopback")]
    Insecure,
    #[error("{0} is not a public address; start the server with --jwks-allow-network to open its range")]
    Address(IpAddr),
    #[error("The host did not answer in full within 3 seconds")]
    Timeout,
    #[error("The host could not be reached: {0}")]
    Connection(String),
    #[error("The host could not be reached through the outbound proxy: {0}")]
    Proxy(String),
    #[error("The host answered {0}. Redirects are not followed; give the URI that it leads to")]
    Redirect(StatusCode),
    #[error("The host answered {0}; expected 200 OK")]
    Status(StatusCode),
    #[error("The response is larger than the limit of 256 KiB")]
    TooLarge,
    #[error("The compressed response is damaged or incomplete")]
    Damaged,
    #[error(
        "The response is not JSON, and its Content-Encoding is {0}; have the host send it with gzip or uncompressed"
    )]
    Encoding(String),
}

impl HttpError {
    pub(crate) fn for_status(status: StatusCode) -> Self {
        if status.is_redirection() { Self::Redirect(status) } else { Self::Status(status) }
    }
}

impl From<reqwest::Error> for HttpError {
    fn from(error: reqwest::Error) -> Self {
        if error.is_timeout() { Self::Timeout } else { Self::Connection(root_cause(error)) }
    }
}

pub(super) fn root_cause(error: reqwest::Error) -> String {
    let error = error.without_url();
    std::iter::successors(error.source(), |cause| (*cause).source()).last().unwrap_or(&error).to_string()
}
