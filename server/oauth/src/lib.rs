//! Jargate's protocol rules: what a client is, which authorization requests, assertions and proofs are accepted, and
//! what the server says about itself. Nothing here does I/O, and the time is always an argument.

mod client;
mod credential;
mod discovery;
mod error_code;
mod fault;
mod field_errors;
pub mod groups;
mod issuer;
mod keys;
mod parameters;
mod patch;
mod pkce;
mod provider;
mod request;
mod requirement;
mod scope;
pub mod text;

pub use client::{
    AccessTokenFormat, AuthenticationMethod, Client, GrantType, JarState, KeySource, MAX_TOKEN_LIFETIME,
    MIN_SECRET_LENGTH, OpenIdConnect, SecretState, SecurityProfile, SigningAlgorithm, Surroundings, ValidClient,
    parse_jwks_uri,
};
pub use credential::{
    ASSERTION_TYPE, Assertion, AssertionContext, AssertionError, AssertionExamination, CredentialCheck,
    CredentialCheckReport, CredentialKind, CredentialReport, ProofContext, ProofExamination, ProofFault, ProofTarget,
    VerifiedAssertion, VerifiedProof, examine_assertion, examine_proof,
};
pub use discovery::{ACR_PASSWORD, discovery};
pub use error_code::ErrorCode;
pub use fault::{Fault, MAX_REQUEST_BYTES};
pub use field_errors::FieldErrors;
pub use issuer::{Issuer, PublicUrlError, is_loopback};
pub use keys::{ClientKeys, Encryption, EncryptionSettings};
pub use parameters::{Parameters, RepeatedParameter};
pub use patch::merge_patch;
pub use pkce::CodeChallenge;
pub use provider::{
    Authentication, ExpectedIdToken, IdToken, Identity, IdentityProvider, ProviderAuthenticationMethod, ProviderClaims,
    ProviderFault, ProviderMetadata, ProviderRequest, ProviderTokens, SignInHints, ValidProvider,
    read_provider_response,
};
pub use request::{
    Answer, AuthorizationRequest, AuthorizationResponse, Check, CheckReport, CheckStatus, Context, Examination,
    Options, Prompt, Push, REQUEST_URI_LIFETIME, REQUEST_URI_PREFIX, RecordedRefusal, RedirectTarget, Refusal, Report,
    RequiredClaim, SignedRequest, SingleUse, examine, examine_pushed, repair_truncated, required_claims, verify_again,
};
pub use requirement::{FAPI_ALGORITHMS, FAPI_CODE_LIFETIME, Requirement, Requirements};
pub use scope::{Scope, Scopes};
