//! Why a sign-in through a provider failed, and how to fix it.

use strum::IntoStaticStr;

use crate::text::clip;

const MAX_ERROR_BYTES: usize = 128;
/// Entra ID's descriptions are long, and end with the ids that its support asks for.
const MAX_DESCRIPTION_BYTES: usize = 768;

/// The cause of a failed sign-in, as a sentence for the administrator. The variant's name is the reason code.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, IntoStaticStr)]
#[strum(serialize_all = "snake_case", prefix = "idp_")]
pub enum ProviderFault {
    #[error("The {what} at {url} could not be read. {cause}")]
    Unavailable { what: &'static str, url: String, cause: String },
    #[error("The {what} is not valid: {cause}")]
    InvalidResponse { what: &'static str, cause: String },
    #[error("The issuer in the {what} is {actual}; expected {expected}")]
    WrongIssuer { what: &'static str, actual: String, expected: String },
    #[error("The callback belongs to no sign-in that this browser began with this provider, or was already used")]
    UnknownState,
    #[error("The provider ended the sign-in with the error {error}{}", after_colon(.description))]
    AuthorizationError { error: String, description: Option<String> },
    #[error("The token endpoint answered with the error {error}{}", after_colon(.description))]
    TokenError { error: String, description: Option<String> },
    #[error("The ID token is encrypted")]
    EncryptedIdToken,
    #[error("The ID token is signed with {actual}, which is not accepted")]
    UnsupportedAlgorithm { actual: String },
    #[error("No key of the provider verifies the ID token. Its kid is {actual}, and the provider publishes {known}")]
    InvalidSignature { actual: String, known: String },
    #[error("The ID token's {claim} is {actual}; expected the client ID {expected}")]
    WrongAudience { claim: &'static str, actual: String, expected: String },
    #[error("The ID token's {claim} is {actual}")]
    InvalidTime { claim: &'static str, actual: String },
    #[error("The ID token does not have the nonce of this sign-in")]
    WrongNonce,
    #[error("The client asked for a max_age of {max_age} seconds, and the ID token's auth_time is {actual}")]
    MaxAgeNotMet { max_age: u64, actual: String },
    #[error("The sub from the userinfo endpoint is {actual}, but that of the ID token is {expected}")]
    WrongSubject { actual: String, expected: String },
    #[error("The provider is disabled, was changed during the sign-in, or is not offered here")]
    NotAvailable,
    #[error("The user {username} is disabled in Jargate")]
    UserDisabled { username: String },
    #[error("{username} is in none of the provider's console groups. Their groups are: {groups}")]
    NoConsoleGroup { username: String, groups: String },
}

fn after_colon(description: &Option<String>) -> String {
    description.as_ref().map(|text| format!(": {}", text.trim_end_matches('.'))).unwrap_or_default()
}

fn one_line(text: &str, bytes: usize) -> String {
    clip(text, bytes).replace(char::is_control, " ")
}

impl ProviderFault {
    pub(super) fn invalid(what: &'static str, cause: impl ToString) -> Self {
        Self::InvalidResponse { what, cause: cause.to_string() }
    }

    /// A provider's `error` and `error_description`, short and on one line.
    pub(super) fn error_text(error: &str, description: Option<&str>) -> (String, Option<String>) {
        (one_line(error, MAX_ERROR_BYTES), description.map(|text| one_line(text, MAX_DESCRIPTION_BYTES)))
    }

    /// The stable reason code.
    pub fn reason(&self) -> &'static str {
        self.into()
    }

    /// The `error` that the provider sent, if it sent one.
    pub fn provider_error(&self) -> Option<&str> {
        if let Self::AuthorizationError { error, .. } | Self::TokenError { error, .. } = self {
            Some(error)
        } else {
            None
        }
    }

    /// Whether the user cancelled, or the provider does not let them in.
    pub fn is_access_denied(&self) -> bool {
        matches!(self, Self::AuthorizationError { error, .. } if error == "access_denied")
    }

    /// What the administrator can do about it.
    pub fn advice(&self) -> Option<&'static str> {
        match self {
            Self::WrongIssuer { actual, .. } if actual.contains("{tenantid}") => {
                Some("Put your Entra ID tenant's ID in the issuer URI, in place of common or organizations")
            }
            Self::WrongIssuer { .. } => Some("The issuer URI must be the one that the provider gives itself"),
            Self::UnknownState => Some(
                "Start again. A sign-in must begin at the server's public URL, in a browser that keeps cookies, and \
                 end within 30 minutes",
            ),
            Self::AuthorizationError { error, .. } | Self::TokenError { error, .. } => advice_for_error(error),
            Self::EncryptedIdToken => Some("Turn off ID token encryption for this client at the provider"),
            Self::UnsupportedAlgorithm { .. } => {
                Some("At the provider, give this client a signing key for RS256 or ES256")
            }
            Self::InvalidTime { .. } => Some("Check the clocks of this server and of the provider"),
            Self::MaxAgeNotMet { .. } => Some(
                "Have the provider honour max_age and send auth_time, or leave max_age out of the client's request",
            ),
            Self::NoConsoleGroup { .. } => Some("Names are compared exactly. Test sign-in shows the claims"),
            Self::Unavailable { .. }
            | Self::InvalidResponse { .. }
            | Self::InvalidSignature { .. }
            | Self::WrongAudience { .. }
            | Self::WrongNonce
            | Self::WrongSubject { .. }
            | Self::NotAvailable
            | Self::UserDisabled { .. } => None,
        }
    }
}

fn advice_for_error(error: &str) -> Option<&'static str> {
    match error {
        "invalid_client" | "unauthorized_client" => Some(
            "Check the client ID, the authentication method and the secret, which may have expired. If the secret has \
             characters other than letters and digits, try client_secret_post",
        ),
        "invalid_scope" => Some("Remove the scopes that the provider does not know, or allow them there"),
        "access_denied" => Some("The user cancelled, or is not assigned to this application at the provider"),
        _ => None,
    }
}
