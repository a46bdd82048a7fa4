//! Sending the browser back to the client.

use std::borrow::Cow;

use jargate_jose::JsonObject;
use jiff::Timestamp;

use super::{mode::ResponseMode, options::Source};
use crate::{Client, ErrorCode, Fault, Issuer, client::is_native_app_url, text};

/// JARM section 2.1 recommends at most ten minutes.
const SIGNED_RESPONSE_LIFETIME_SECONDS: i64 = 300;

/// A place that the browser may be sent to. Only a registered redirect URL can become one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RedirectTarget {
    uri: String,
    is_uri_omitted: bool,
    is_native_app: bool,
    state: Option<String>,
    mode: ResponseMode,
    issuer: String,
}

/// How a request ends.
#[derive(Clone, Copy)]
pub enum Answer<'a> {
    Code(&'a str),
    /// With its description.
    Error(ErrorCode, &'a str),
}

/// An answer that travels to the client through the browser.
#[derive(Clone, PartialEq, Eq)]
pub enum AuthorizationResponse {
    /// A redirect to this URL.
    Redirect(String),
    /// A form that the browser posts (OAuth 2.0 Form Post Response Mode).
    FormPost { action: String, fields: Vec<(&'static str, String)> },
}

impl RedirectTarget {
    pub(super) fn new(uri: &str, source: Source<'_>, client: &Client, issuer: &Issuer) -> Result<Self, Fault> {
        if !client.allows_redirect_uri(uri) {
            let registered = text::list(client.redirect_urls());
            return Err(Fault::RedirectUriNotRegistered { actual: text::quote(uri), registered });
        }
        // A bad `state` or `response_mode` is the `parameters` check's to report.
        Ok(Self {
            uri: uri.to_owned(),
            is_uri_omitted: matches!(source.text("redirect_uri"), Ok(None)),
            is_native_app: client.is_public() && is_native_app_url(uri),
            state: source.text("state").ok().flatten().map(Cow::into_owned),
            mode: source.response_mode().unwrap_or_default(),
            issuer: issuer.to_string(),
        })
    }

    /// Where the answer goes.
    pub fn uri(&self) -> &str {
        &self.uri
    }

    /// The request's `redirect_uri`, which the code is bound to, unless the request left it out.
    pub fn requested_uri(&self) -> Option<&str> {
        (!self.is_uri_omitted).then_some(&self.uri)
    }

    /// Whether any program on the user's device could have made the request and receive the answer (RFC 8252
    /// section 8.6).
    pub fn is_native_app(&self) -> bool {
        self.is_native_app
    }

    /// The unsigned response that carries an authorization code.
    pub fn success(&self, code: &str) -> AuthorizationResponse {
        self.unsigned(Answer::Code(code))
    }

    /// The unsigned response that carries an error.
    pub fn error(&self, error: ErrorCode, description: &str) -> AuthorizationResponse {
        self.unsigned(Answer::Error(error, description))
    }

    /// The response for a request that has no [`RedirectTarget::claims_to_sign`].
    pub fn unsigned(&self, answer: Answer<'_>) -> AuthorizationResponse {
        self.respond(self.fields(answer))
    }

    /// The claims of the response, if the request asked for a signed one (JARM section 2.1).
    pub fn claims_to_sign(&self, answer: Answer<'_>, client_id: &str, now: Timestamp) -> Option<JsonObject> {
        self.mode.signed.then(|| {
            let fields = self.fields(answer).into_iter().map(|(name, value)| (name, value.into()));
            let exp = now.as_second() + SIGNED_RESPONSE_LIFETIME_SECONDS;
            let claims = fields.chain([("aud", client_id.into()), ("exp", exp.into())]);
            claims.map(|(name, value)| (name.to_owned(), value)).collect()
        })
    }

    /// The response that carries the signed [`RedirectTarget::claims_to_sign`], and nothing beside them.
    pub fn signed(&self, jwt: String) -> AuthorizationResponse {
        self.respond(vec![("response", jwt)])
    }

    fn fields(&self, answer: Answer<'_>) -> Vec<(&'static str, String)> {
        let mut fields = match answer {
            Answer::Code(code) => vec![("code", code.to_owned())],
            Answer::Error(error, description) => {
                vec![("error", error.to_string()), ("error_description", ErrorCode::description(description))]
            }
        };
        fields.extend(self.state.clone().map(|state| ("state", state)));
        // RFC 9207: lets a client of several servers tell which one answered.
        fields.push(("iss", self.issuer.clone()));
        fields
    }

    fn respond(&self, fields: Vec<(&'static str, String)>) -> AuthorizationResponse {
        if self.mode.form_post {
            return AuthorizationResponse::FormPost { action: self.uri.clone(), fields };
        }
        AuthorizationResponse::redirect(&self.uri, &fields)
    }
}

impl AuthorizationResponse {
    /// A redirect to `uri`, with `fields` after the query that it already has.
    pub fn redirect(uri: &str, fields: &[(&str, String)]) -> Self {
        let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
        let separator = match uri.contains('?') {
            _ if query.is_empty() => "",
            false => "?",
            true if uri.ends_with(['?', '&']) => "",
            true => "&",
        };
        Self::Redirect(format!("{uri}{separator}{query}"))
    }
}
