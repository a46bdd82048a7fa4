//! Every reason for refusing an authorization request.

use jargate_jose::{Algorithm, Jws};
use strum::IntoStaticStr;

use super::MAX_REQUEST_BYTES;
use crate::{ErrorCode, text};

/// A broken rule. The variant's name in snake case is its stable reason code. The sentence is shown to whoever sent
/// the request; values that came from the request are already quoted and cut short.
#[derive(Clone, Debug, PartialEq, thiserror::Error, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Fault {
    #[error("The request has no client_id; it is needed outside the request object too")]
    ClientIdMissing,
    #[error("No client has the id {actual}")]
    UnknownClient { actual: String },
    #[error("The client is disabled")]
    ClientDisabled,
    #[error("The client does not have the authorization code grant")]
    GrantNotAllowed,

    #[error("The request has {actual} bytes; at most {MAX_REQUEST_BYTES} are accepted")]
    TooLarge { actual: usize },
    #[error("The parameter {name} was sent more than once")]
    RepeatedParameter { name: String, decides_target: bool },
    #[error("request_uri is not supported; send the request object by value, in the request parameter")]
    RequestUriNotSupported,
    #[error("This client must send a signed request object in the request parameter, and there is none")]
    JarRequired,
    #[error("{cause}")]
    Malformed { cause: String },
    #[error("The encrypted request object does not hold a signed JWT")]
    NotSignedInside,
    #[error("The header's typ is {actual}; expected JWT, oauth-authz-req+jwt or none")]
    WrongTyp { actual: String },

    #[error("The request object is encrypted, and this server has encryption turned off")]
    EncryptionDisabled,
    #[error("The request object must be encrypted, and it is only signed")]
    EncryptionRequired,
    #[error("{cause}")]
    DecryptionFailed { cause: String },

    #[error("The algorithm is {actual}; expected one of {}", text::list(Algorithm::ALL))]
    UnsupportedAlgorithm { actual: String },
    #[error("The algorithm is {actual}; this client may use {allowed}")]
    AlgorithmNotAllowed { actual: Algorithm, allowed: String },
    #[error("The algorithm is {algorithm}, which does not fit the client's key: {keys}")]
    KeyDoesNotFit { algorithm: Algorithm, keys: String },

    #[error("The client has no keys to verify a signature with")]
    NoKeys,
    #[error("The client's keys could not be fetched from its JWKS URI")]
    JwksUnavailable { cause: String },
    #[error("The key at the client's JWKS URI cannot be used: {cause}")]
    UnusableKey { cause: String },
    #[error("The header's kid is {actual}; the client's keys have these ids: {known}")]
    UnknownKid { actual: String, known: String },

    #[error("The signature does not verify with the client's keys")]
    InvalidSignature { tried: String },
    #[error("The ECDSA signature is DER-encoded; a JWS needs R and S side by side at fixed length")]
    DerSignature,

    #[error("The request object expired at {actual}; exp must be in the future")]
    Expired { actual: String },
    #[error("{claim} is {actual}; it may be at most 60 seconds ahead")]
    NotYetValid { claim: &'static str, actual: String, in_milliseconds: bool },
    #[error("This client is in strict mode, which needs the claim {claim}")]
    StrictClaimMissing { claim: &'static str },
    #[error("From nbf to exp is {actual}; strict mode allows at most 3600 seconds")]
    LifetimeTooLong { actual: String, in_milliseconds: bool },
    #[error("This request object has been used; in strict mode a jti yields one code")]
    Replayed,

    #[error("iss is {actual}; expected the client id, {expected}")]
    WrongIssuer { actual: String, expected: String },
    #[error("There is no aud; expected {expected}, unless the client has jar_allow_missing_audience")]
    AudienceMissing { expected: String },
    #[error("aud is {actual}; expected the issuer, {expected}")]
    WrongAudience { actual: String, expected: String, is_endpoint: bool },

    #[error("The request object's client_id is {actual}; expected the outer one, {expected}")]
    ClientIdMismatch { actual: String, expected: String },
    #[error("The {place} has no {name}")]
    ParameterMissing { name: &'static str, place: &'static str },
    #[error("{name} is {actual}; expected {expected}")]
    InvalidValue { name: &'static str, actual: String, expected: &'static str },
    #[error("A request object must not hold {name}")]
    NestedRequest { name: &'static str },
    #[error("response_type is {actual}; expected code")]
    UnsupportedResponseType { actual: String },
    #[error("response_mode is {actual}; expected query or form_post")]
    UnsupportedResponseMode { actual: String },
    #[error("prompt is {actual}; expected none alone, or any of login, consent and select_account")]
    InvalidPrompt { actual: String },

    #[error("redirect_uri is {actual}; expected exactly one of the client's redirect URLs")]
    RedirectUriNotRegistered { actual: String, registered: String },
    #[error("The scope {actual} is not among the client's: {allowed}")]
    ScopeNotAllowed { actual: String, allowed: String },
    #[error("A public client must send a code_challenge (PKCE)")]
    PkceRequired { sent_outside: bool },
    #[error("code_challenge_method is {actual}; expected S256")]
    UnsupportedPkceMethod { actual: String },
    #[error("code_challenge is {actual}; expected 43 base64url characters without padding")]
    InvalidCodeChallenge { actual: String },
}

pub(super) const MILLISECONDS: &str = "The value looks like milliseconds. JWT times are in seconds: divide it by 1000";
pub(super) const CHALLENGE_OUTSIDE: &str =
    "code_challenge was sent outside the request object only, where it is ignored. Put it among the signed claims";

impl Fault {
    pub(crate) fn malformed(cause: impl ToString) -> Self {
        Self::Malformed { cause: cause.to_string() }
    }

    pub(crate) fn unsupported_algorithm(jws: &Jws) -> Self {
        Self::UnsupportedAlgorithm { actual: text::quote(jws.alg()) }
    }

    pub(super) fn invalid_value(name: &'static str, actual: &serde_json::Value, expected: &'static str) -> Self {
        Self::InvalidValue { name, actual: text::quote(&actual.to_string()), expected }
    }

    /// The stable reason code.
    pub fn reason(&self) -> &'static str {
        self.into()
    }

    /// The error on the wire, for a request with or without a request object.
    pub(super) fn error_code(&self, has_object: bool) -> ErrorCode {
        match self {
            Self::UnknownClient { .. } | Self::ClientDisabled => ErrorCode::InvalidClient,
            Self::GrantNotAllowed => ErrorCode::UnauthorizedClient,
            Self::RequestUriNotSupported => ErrorCode::RequestUriNotSupported,
            Self::ScopeNotAllowed { .. } => ErrorCode::InvalidScope,
            Self::ClientIdMissing | Self::RepeatedParameter { .. } => ErrorCode::InvalidRequest,
            _ if has_object && !self.leaves_object_valid() => ErrorCode::InvalidRequestObject,
            Self::UnsupportedResponseType { .. } => ErrorCode::UnsupportedResponseType,
            _ => ErrorCode::InvalidRequest,
        }
    }

    /// Whether the browser may be sent to a registered redirect URI despite this fault.
    pub(super) fn allows_redirect(&self, has_object: bool) -> bool {
        match self {
            _ if has_object => self.leaves_object_valid(),
            Self::RepeatedParameter { decides_target, .. } => !decides_target,
            Self::ClientIdMissing
            | Self::UnknownClient { .. }
            | Self::ClientDisabled
            | Self::GrantNotAllowed
            | Self::TooLarge { .. } => false,
            _ => true,
        }
    }

    /// Whether the fault is in what a genuine object asks for, not in the object.
    fn leaves_object_valid(&self) -> bool {
        matches!(
            self,
            Self::UnsupportedResponseMode { .. }
                | Self::InvalidPrompt { .. }
                | Self::ScopeNotAllowed { .. }
                | Self::PkceRequired { .. }
                | Self::UnsupportedPkceMethod { .. }
                | Self::InvalidCodeChallenge { .. }
        )
    }

    /// Whether newer keys from the client's JWKS URI could remove this fault.
    pub fn might_need_newer_keys(&self) -> bool {
        matches!(
            self,
            Self::NoKeys
                | Self::JwksUnavailable { .. }
                | Self::UnusableKey { .. }
                | Self::UnknownKid { .. }
                | Self::KeyDoesNotFit { .. }
                | Self::InvalidSignature { .. }
        )
    }

    /// How to mend it. This is for administrators only, as it can show the client's configuration.
    pub fn advice(&self) -> Option<String> {
        let advice = match self {
            Self::JwksUnavailable { cause } => cause,
            Self::InvalidSignature { tried } => &format!(
                "The object was altered, or signed with another key. Compare the thumbprint of the signing key with \
                 those that were tried: {tried}"
            ),
            Self::RedirectUriNotRegistered { registered, .. } => &format!(
                "The comparison is exact, letter case, port and trailing slash included. Registered: {registered}"
            ),
            Self::NotYetValid { in_milliseconds: true, .. } | Self::LifetimeTooLong { in_milliseconds: true, .. } => {
                MILLISECONDS
            }
            Self::PkceRequired { sent_outside: true } => CHALLENGE_OUTSIDE,
            Self::WrongAudience { is_endpoint: true, .. } => {
                "aud is the URL of an endpoint. Use the issuer from the discovery document"
            }
            Self::UnknownClient { .. } => "Compare it with the Client ID under Web Clients; letter case matters",
            Self::ClientDisabled => "Enable the client on its page",
            Self::GrantNotAllowed => "Choose Authorization code under the client's Grant types",
            Self::JarRequired => "Have the client sign its requests, or untick Require JAR until it does",
            Self::Malformed { .. } => "A request object is three base64url parts joined by dots, or five if encrypted",
            Self::NotSignedInside => "Sign the claims first, then encrypt the signed JWT",
            Self::EncryptionDisabled => "Enable it under Token Encryption, or send the signed object as it is",
            Self::EncryptionRequired | Self::DecryptionFailed { .. } => {
                "Encrypt the signed object to a key with use 'enc' from this server's jwks_uri"
            }
            Self::UnsupportedAlgorithm { .. } => "Sign with the client's private RSA or EC key",
            Self::AlgorithmNotAllowed { .. } => {
                "Allow the algorithm in the client's JAR settings, or sign with another"
            }
            Self::KeyDoesNotFit { .. } => {
                "Sign with an algorithm that fits the key, or add the key that the client uses"
            }
            Self::NoKeys => "Give the client a plain public key or a JWKS URI under JWT Signing Configuration",
            Self::UnknownKid { .. } => "Put one of those ids in the header, or add the client's new key",
            Self::DerSignature => {
                "Ask the signing library for IEEE P1363 (raw) output, as RFC 7518 section 3.4 requires"
            }
            Self::Expired { .. } | Self::Replayed => "Sign a new object for each authorization request",
            Self::NotYetValid { .. } => "Check the clock of the machine that signs",
            Self::ParameterMissing { place: "request object", .. } => {
                "Only the signed claims count. Put the parameter in the object, even if it is in the query"
            }
            Self::ScopeNotAllowed { .. } => {
                "Add the scope to the client's default or additional scopes, or do not ask for it"
            }
            _ => return None,
        };
        Some(advice.to_owned())
    }
}
