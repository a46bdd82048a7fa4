//! How to fix each fault.

use jargate_jose::Algorithm;

use super::reason::Fault;

pub(crate) const MILLISECONDS: &str = "The value looks like milliseconds. JWT times are in seconds: divide it by 1000";
pub(crate) const CHALLENGE_OUTSIDE: &str =
    "code_challenge was sent outside the request object only, where it is ignored. Put it among the signed claims";

impl Fault {
    /// How to fix it. This is for administrators only, as it can show the client's configuration.
    pub fn advice(&self) -> Option<String> {
        let advice = match self {
            Self::JwksUnavailable { cause } => cause,
            Self::InvalidSignature { tried } => &format!(
                "The object was altered, or signed with another key. Compare the thumbprint of the signing key with \
                 those that were tried: {tried}"
            ),
            Self::RedirectUriNotRegistered { registered, .. } => &format!(
                "The comparison is exact, letter case, port and trailing slash included. Only a public client's URL \
                 on 127.0.0.1 or [::1] matches any port. Registered: {registered}"
            ),
            Self::NotYetValid { in_milliseconds: true, .. }
            | Self::LifetimeTooLong { in_milliseconds: true, .. }
            | Self::ProfileLifetimeTooLong { in_milliseconds: true, .. } => MILLISECONDS,
            Self::PkceRequired { sent_outside: true } | Self::ProfileNeedsPkce { sent_outside: true } => {
                CHALLENGE_OUTSIDE
            }
            Self::WrongAudience { is_endpoint: true, .. } => {
                "aud is the URL of an endpoint. Use the issuer from the discovery document"
            }
            Self::UnknownClient { .. } => "Compare it with the Client ID under Web Clients; letter case matters",
            Self::ClientDisabled => "Enable the client on its page",
            Self::GrantNotAllowed => "Choose Authorization code under the client's Grant types",
            Self::JarRequired => {
                "Have the client sign its requests, or untick Require JAR until it does. The Message Signing profile requires it too"
            }
            Self::Malformed { .. } => "A request object is three base64url parts joined by dots, or five if encrypted",
            Self::NotSignedInside => "Sign the claims first, then encrypt the signed JWT",
            Self::EncryptionDisabled => "Enable it under Token Encryption, or send the signed object as it is",
            Self::EncryptionRequired | Self::DecryptionFailed { .. } => {
                "Encrypt the signed object to a key with use 'enc' from this server's jwks_uri"
            }
            Self::UnsupportedAlgorithm { actual } => unsupported_algorithm(actual.trim_matches('\'')),
            Self::AlgorithmNotAllowed { actual, .. } if !Algorithm::ALL.contains(actual) => &format!(
                "RSA-PSS is off by default. Add {actual} to the allowed algorithms in the client's JAR settings"
            ),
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
            Self::ParameterMissing { name: "redirect_uri", .. } => {
                "It may be left out only by a request without the scope openid, for a client with one redirect URL, \
                 and never by a pushed request"
            }
            Self::InvalidIdTokenHint => {
                "Send an ID token that this server issued, unchanged, or leave id_token_hint out. It may have \
                 expired, but the key that signed it must still be among the signing keys"
            }
            Self::ScopeNotAllowed { .. } => {
                "Add the scope to the client's default or additional scopes, or do not ask for it"
            }
            Self::ParRequired => {
                "Have the client use the pushed_authorization_request_endpoint from the discovery document. Require \
                 PAR and both security profiles ask for it"
            }
            Self::RequestUriPushed => "Push the parameters or the request object. request_uri is for the browser",
            Self::DpopJktMismatch { .. } => {
                "Sign the proof with the key that dpop_jkt names, or send only one of the two"
            }
            Self::TooManyPushes { per_address: true, .. } => {
                "Anyone can push for a public client, so each address has a limit. If this address is a proxy's, name \
                 it with --trusted-proxy"
            }
            Self::TooManyPushes { per_address: false, .. } => {
                "Have the client push only when a user starts to sign in. A request waits until it has given a code, \
                 or for 90 seconds"
            }
            Self::RequestAndRequestUri => "After a push, send the browser with client_id and request_uri only",
            Self::UnknownRequestUri => {
                "Send the request_uri from this server's PAR endpoint unchanged, within 90 seconds of the push"
            }
            Self::RequestUriExpired { .. } => "Push when the user starts to sign in, and redirect the browser at once",
            Self::RequestUriUsed => {
                "Push a new request for each sign-in. The browser's Back button and a second tab also cause this"
            }
            Self::RequestUriOfOtherClient => "Send the client_id of the client that authenticated at the PAR endpoint",
            Self::PushNoLongerAllowed => {
                "The authentication method or the security profile changed after the push. Push the request again"
            }
            Self::JarmRequired { sent_outside: true } => {
                "Only the signed claims count, so response_mode has to be in the request object"
            }
            Self::JarmRequired { sent_outside: false } => {
                "Turn JARM on in the client. Require JARM and the Message Signing profile ask for it"
            }
            Self::ProfileNeedsPkce { sent_outside: false } => "Turn PKCE on in the client, with the method S256",
            Self::AlgorithmNotInProfile { .. } => {
                "Sign with PS256 for an RSA key, or ES256 for a P-256 key. The profile replaces the allowed \
                 algorithms in the client's JAR settings"
            }
            Self::ProfileClaimMissing { .. } | Self::ProfileLifetimeTooLong { .. } => {
                "FAPI 2.0 Message Signing needs aud, nbf and exp in the request object, with exp at most 60 minutes \
                 after nbf"
            }
            // Their own sentence says what is expected.
            Self::ClientIdMissing
            | Self::TooLarge { .. }
            | Self::RepeatedParameter { .. }
            | Self::RequestUriNotSupported
            | Self::WrongTyp { .. }
            | Self::UnusableKey { .. }
            | Self::StrictClaimMissing { .. }
            | Self::LifetimeTooLong { .. }
            | Self::WrongIssuer { .. }
            | Self::AudienceMissing { .. }
            | Self::WrongAudience { .. }
            | Self::ClientIdMismatch { .. }
            | Self::ParameterMissing { .. }
            | Self::InvalidValue { .. }
            | Self::NestedRequest { .. }
            | Self::UnsupportedResponseType { .. }
            | Self::UnsupportedResponseMode { .. }
            | Self::InvalidPrompt { .. }
            | Self::PkceRequired { .. }
            | Self::UnsupportedPkceMethod { .. }
            | Self::InvalidCodeChallenge { .. } => return None,
        };
        Some(advice.to_owned())
    }
}

fn unsupported_algorithm(alg: &str) -> &'static str {
    match alg {
        "HS256" | "HS384" | "HS512" => {
            "The client secret cannot sign for a client here. Sign with the client's private RSA or EC key"
        }
        "none" => "The JWT is not signed. Sign it with the client's private RSA or EC key",
        _ => "Set the client's signing algorithm to one of those, and give it an RSA or EC key that fits",
    }
}
