//! Every reason for refusing an authorization request.

use jargate_jose::{Algorithm, Jws};
use strum::{IntoStaticStr, VariantNames};

use crate::{FAPI_ALGORITHMS, parameters::sent_twice, text};

/// The most bytes in the `request` parameter, or in all parameters of a plain request.
pub const MAX_REQUEST_BYTES: usize = 32 * 1024;

/// A broken rule. The variant's name in snake case is its stable reason code. The sentence is shown to whoever sent
/// the request; values that came from the request are already quoted and cut short.
#[derive(Clone, Debug, PartialEq, thiserror::Error, IntoStaticStr, VariantNames)]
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
    #[error("{}", sent_twice(name))]
    RepeatedParameter { name: String, decides_target: bool },
    #[error(
        "request_uri is not supported unless it is from the PAR endpoint; push the request, or send the request object by value, in the request parameter"
    )]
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

    #[error("The algorithm is {actual}; expected one of {}", text::list(Algorithm::SUPPORTED))]
    UnsupportedAlgorithm { actual: String },
    #[error("The algorithm is {actual}; this client may use {allowed}{}", can_be_added(*.actual))]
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
    #[error("response_mode is {actual}; expected query, form_post, jwt, query.jwt or form_post.jwt")]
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

    #[error("id_token_hint is not an ID token from this server")]
    InvalidIdTokenHint,

    #[error("This client must push its request to the PAR endpoint first, and send the request_uri that it gets")]
    ParRequired,
    #[error("A pushed request must not hold request_uri")]
    RequestUriPushed,
    #[error("dpop_jkt is {actual}; expected the thumbprint of the DPoP proof's key, {expected}")]
    DpopJktMismatch { actual: String, expected: String },
    #[error("{limit} pushed requests are waiting to be used; try again in a moment")]
    TooManyPushes { limit: u64, per_address: bool },
    #[error("The request has both request and request_uri; expected one of them")]
    RequestAndRequestUri,
    #[error("The request_uri is unknown, or has expired")]
    UnknownRequestUri,
    #[error("The request_uri expired at {actual}, 90 seconds after it was pushed")]
    RequestUriExpired { actual: String },
    #[error("The request_uri has been used; it yields one code")]
    RequestUriUsed,
    #[error("The request_uri was pushed by another client")]
    RequestUriOfOtherClient,
    #[error("The client's settings have changed, and no longer allow the call that pushed this request")]
    PushNoLongerAllowed,

    #[error("This client must ask for a signed response, with response_mode jwt, query.jwt or form_post.jwt")]
    JarmRequired { sent_outside: bool },
    #[error("The client's security profile needs a code_challenge (PKCE)")]
    ProfileNeedsPkce { sent_outside: bool },
    #[error("The algorithm is {actual}; the client's security profile allows {}", text::list(FAPI_ALGORITHMS))]
    AlgorithmNotInProfile { actual: Algorithm },
    #[error("The client's security profile needs the claim {claim}")]
    ProfileClaimMissing { claim: &'static str },
    #[error("From nbf to exp is {actual}; the client's security profile allows at most 3600 seconds")]
    ProfileLifetimeTooLong { actual: String, in_milliseconds: bool },
}

fn can_be_added(algorithm: Algorithm) -> &'static str {
    if Algorithm::ALL.contains(&algorithm) { "" } else { ". RSA-PSS can be added to its jar_algorithms" }
}

impl Fault {
    pub(crate) fn malformed(cause: impl ToString) -> Self {
        Self::Malformed { cause: cause.to_string() }
    }

    pub(crate) fn unsupported_algorithm(jws: &Jws) -> Self {
        Self::UnsupportedAlgorithm { actual: text::quote(jws.alg()) }
    }

    pub(crate) fn invalid_value(name: &'static str, actual: &serde_json::Value, expected: &'static str) -> Self {
        Self::InvalidValue { name, actual: text::quote(&actual.to_string()), expected }
    }

    /// The stable reason code.
    pub fn reason(&self) -> &'static str {
        self.into()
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
}
