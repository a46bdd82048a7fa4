//! Every reason for refusing a call to the token, userinfo, introspection or revocation endpoint, or the caller of PAR.

use jargate_oauth::{
    ASSERTION_TYPE, AssertionError, AuthenticationMethod, ErrorCode, ProofFault, RepeatedParameter, Scopes,
};
use jargate_store::TokenKind;
use strum::IntoStaticStr;

/// A broken rule. The variant's name in snake case is its stable code. The sentence is the real cause, for the
/// activity log; the caller gets [`CallFault::public_description`]. Neither may hold a credential, code or token.
#[derive(Debug, thiserror::Error, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(super) enum CallFault {
    #[error("The request's body must be application/x-www-form-urlencoded")]
    NotAForm,
    #[error(transparent)]
    RepeatedParameter(#[from] RepeatedParameter),
    #[error("The request has no {name}")]
    ParameterMissing { name: &'static str },

    #[error("The Authorization header does not hold Basic credentials")]
    MalformedBasic,
    #[error("The request has more than one kind of client credentials")]
    SeveralCredentials,
    #[error("The request has no client id")]
    ClientIdMissing,
    /// The id stays out of the log: it may be a secret in the wrong place.
    #[error("No client has the id that was sent")]
    UnknownClient,
    #[error("The form's client_id is not the id in the credentials")]
    ClientIdMismatch,
    #[error("The client is disabled")]
    ClientDisabled,
    #[error("The client sent {}, but it is registered to send {}", credential(*.sent), credential(*.registered))]
    WrongAuthenticationMethod { sent: AuthenticationMethod, registered: AuthenticationMethod },
    #[error("The client secret is wrong")]
    WrongSecret,
    #[error("The secret of the API client {name} is wrong")]
    WrongApiSecret { name: String },
    #[error("client_assertion_type must be {ASSERTION_TYPE}")]
    WrongAssertionType,
    #[error(transparent)]
    InvalidAssertion(AssertionError),
    #[error("The assertion's jti has been used")]
    AssertionReplayed,
    #[error("A public client cannot introspect tokens")]
    PublicClientIntrospects,

    #[error(transparent)]
    InvalidProof(ProofFault),
    #[error("This client must send a DPoP proof, and the request has no DPoP header")]
    ProofRequired,
    #[error("The code or token is bound to a DPoP key, and the request has no DPoP header")]
    ProofMissing,
    #[error("The code or refresh token is bound to another DPoP key than the proof's")]
    GrantOfAnotherKey { actual: String, expected: String },
    #[error("The token is not bound to a DPoP key, which the client now requires")]
    TokenNotBound { kind: TokenKind },

    #[error("grant_type {actual} is not supported")]
    UnsupportedGrantType { actual: String },
    #[error("The client does not have this grant type")]
    GrantNotAllowed { label: &'static str },
    #[error("{cause}")]
    ScopeNotAllowed { cause: String },
    #[error("The user has been disabled")]
    UserDisabled,
    #[error("The user {username} is in none of the groups that this client allows")]
    GroupNotAllowed { username: String },
    #[error("The user signed in through {id}, which the client no longer lists as an identity provider")]
    ProviderNotListed { id: String },

    #[error("The code is unknown, or its grant has ended")]
    UnknownCode,
    #[error("The code expired at {at}")]
    CodeExpired { at: String },
    #[error("The code was issued to the client {owner}")]
    CodeOfAnotherClient { owner: String },
    #[error("redirect_uri must be the one of the authorization request")]
    RedirectUriMismatch { expected: String },
    #[error("The request has no code_verifier, and the authorization request had a code_challenge")]
    VerifierMissing,
    #[error("code_verifier does not match the code_challenge")]
    WrongVerifier,
    #[error(
        "There is a code_verifier, but the authorization request had no code_challenge; with JAR it must be in the object"
    )]
    UnexpectedVerifier,
    #[error("The code has been used before, so the tokens of its grant are revoked")]
    CodeReused,
    #[error("The code is more than 60 seconds old, which the client's security profile does not allow")]
    CodeTooOld,
    #[error("The code's authorization request does not meet what the client now requires")]
    CodePredatesRequirement,
    #[error("Another code of the same authorization request has been redeemed")]
    RequestAlreadyRedeemed,

    #[error("The refresh token is unknown, expired or revoked")]
    UnknownRefreshToken,
    #[error("An access token was sent as refresh_token")]
    NotARefreshToken,
    #[error("The refresh token was issued to the client {owner}")]
    RefreshTokenOfAnotherClient { owner: String },
    #[error("Refresh tokens have been turned off for this client")]
    RefreshDisabled,
    #[error("The scope must be within that of the grant: {available}")]
    ScopeBeyondGrant { available: Scopes },
    #[error("The refresh token has been used before, so the tokens of its grant are revoked")]
    RefreshTokenReused,

    #[error("The access token is unknown, expired or revoked")]
    UnknownAccessToken,
    #[error("The access token is bound to a DPoP key, so it needs the scheme DPoP and a proof")]
    DpopTokenAsBearer,
    #[error("The access token is not bound to a DPoP key, so it needs the scheme Bearer")]
    BearerTokenAsDpop,
    #[error("The access token is bound to another DPoP key than the proof's")]
    TokenOfAnotherKey { actual: String, expected: String },
    #[error("Userinfo needs a user's token with the scope openid")]
    OpenidScopeMissing,
}

impl From<AssertionError> for CallFault {
    fn from(error: AssertionError) -> Self {
        if matches!(error, AssertionError::Replayed) { Self::AssertionReplayed } else { Self::InvalidAssertion(error) }
    }
}

fn credential(method: AuthenticationMethod) -> &'static str {
    match method {
        AuthenticationMethod::ClientSecretBasic => "a client secret",
        AuthenticationMethod::PrivateKeyJwt => "a private_key_jwt assertion",
        AuthenticationMethod::Public => "only its client_id",
    }
}

impl CallFault {
    /// The stable code.
    pub(super) fn code(&self) -> &'static str {
        self.into()
    }

    /// The error on the wire (RFC 6749 section 5.2).
    pub(super) fn error_code(&self) -> ErrorCode {
        match self {
            Self::NotAForm | Self::RepeatedParameter(_) | Self::ParameterMissing { .. } | Self::SeveralCredentials => {
                ErrorCode::InvalidRequest
            }
            Self::MalformedBasic
            | Self::ClientIdMissing
            | Self::UnknownClient
            | Self::ClientIdMismatch
            | Self::ClientDisabled
            | Self::WrongAuthenticationMethod { .. }
            | Self::WrongSecret
            | Self::WrongApiSecret { .. }
            | Self::WrongAssertionType
            | Self::InvalidAssertion(_)
            | Self::AssertionReplayed
            | Self::PublicClientIntrospects => ErrorCode::InvalidClient,
            Self::UnsupportedGrantType { .. } => ErrorCode::UnsupportedGrantType,
            Self::GrantNotAllowed { .. } => ErrorCode::UnauthorizedClient,
            Self::ScopeNotAllowed { .. } | Self::ScopeBeyondGrant { .. } => ErrorCode::InvalidScope,
            Self::UserDisabled
            | Self::GroupNotAllowed { .. }
            | Self::ProviderNotListed { .. }
            | Self::UnknownCode
            | Self::CodeExpired { .. }
            | Self::CodeOfAnotherClient { .. }
            | Self::RedirectUriMismatch { .. }
            | Self::VerifierMissing
            | Self::WrongVerifier
            | Self::UnexpectedVerifier
            | Self::CodeReused
            | Self::RequestAlreadyRedeemed
            | Self::UnknownRefreshToken
            | Self::NotARefreshToken
            | Self::RefreshTokenOfAnotherClient { .. }
            | Self::RefreshDisabled
            | Self::GrantOfAnotherKey { .. }
            | Self::TokenNotBound { kind: TokenKind::RefreshToken }
            | Self::CodeTooOld
            | Self::CodePredatesRequirement
            | Self::RefreshTokenReused => ErrorCode::InvalidGrant,
            Self::InvalidProof(_) | Self::ProofRequired | Self::ProofMissing => ErrorCode::InvalidDpopProof,
            Self::UnknownAccessToken
            | Self::TokenNotBound { kind: TokenKind::AccessToken }
            | Self::DpopTokenAsBearer
            | Self::BearerTokenAsDpop
            | Self::TokenOfAnotherKey { .. } => ErrorCode::InvalidToken,
            Self::OpenidScopeMissing => ErrorCode::InsufficientScope,
        }
    }

    /// What the caller is told. Faults that would show which clients, codes or tokens exist share one sentence.
    pub(super) fn public_description(&self) -> String {
        let shared = match self {
            Self::ClientIdMissing
            | Self::UnknownClient
            | Self::ClientIdMismatch
            | Self::ClientDisabled
            | Self::WrongAuthenticationMethod { .. }
            | Self::WrongSecret
            | Self::WrongApiSecret { .. } => {
                "Client authentication failed: the client is unknown or disabled, or its credentials are wrong"
            }
            Self::UnknownCode | Self::CodeExpired { .. } | Self::CodeOfAnotherClient { .. } => {
                "The code is unknown, expired or for another client"
            }
            Self::GroupNotAllowed { .. } => "The user is in none of the groups that this client allows",
            Self::VerifierMissing | Self::WrongVerifier => {
                "code_verifier is missing or does not match the code_challenge"
            }
            Self::UnknownRefreshToken | Self::NotARefreshToken | Self::RefreshTokenOfAnotherClient { .. } => {
                "The refresh token is unknown, expired, revoked or for another client"
            }
            Self::NotAForm
            | Self::RepeatedParameter(_)
            | Self::ParameterMissing { .. }
            | Self::MalformedBasic
            | Self::SeveralCredentials
            | Self::WrongAssertionType
            | Self::InvalidAssertion(_)
            | Self::AssertionReplayed
            | Self::PublicClientIntrospects
            | Self::UnsupportedGrantType { .. }
            | Self::GrantNotAllowed { .. }
            | Self::ScopeNotAllowed { .. }
            | Self::UserDisabled
            | Self::ProviderNotListed { .. }
            | Self::RedirectUriMismatch { .. }
            | Self::UnexpectedVerifier
            | Self::CodeReused
            | Self::RequestAlreadyRedeemed
            | Self::RefreshDisabled
            | Self::ScopeBeyondGrant { .. }
            | Self::InvalidProof(_)
            | Self::ProofRequired
            | Self::ProofMissing
            | Self::GrantOfAnotherKey { .. }
            | Self::TokenNotBound { .. }
            | Self::CodeTooOld
            | Self::CodePredatesRequirement
            | Self::UnknownAccessToken
            | Self::DpopTokenAsBearer
            | Self::BearerTokenAsDpop
            | Self::TokenOfAnotherKey { .. }
            | Self::OpenidScopeMissing
            | Self::RefreshTokenReused => return self.to_string(),
        };
        shared.to_owned()
    }
}
