//! The request that sends a user to a provider, and the response that brings them back.

use super::{fault::ProviderFault, metadata::ProviderMetadata, settings::IdentityProvider};
use crate::{CodeChallenge, Parameters, text};

const WHAT: &str = "authorization response";

/// What a client's request passes on to the provider.
#[derive(Clone, Copy, Debug, Default)]
pub struct SignInHints<'a> {
    /// Sent as `prompt=login`.
    pub force_login: bool,
    pub max_age: Option<u64>,
    pub login_hint: Option<&'a str>,
    pub ui_locales: Option<&'a str>,
    pub acr_values: Option<&'a str>,
}

/// An authorization request to a provider: the code flow with PKCE.
#[derive(Clone, Copy)]
pub struct ProviderRequest<'a> {
    pub redirect_uri: &'a str,
    pub state: &'a str,
    pub nonce: &'a str,
    pub code_verifier: &'a str,
    pub hints: SignInHints<'a>,
}

impl ProviderRequest<'_> {
    /// Where to send the browser. A query that the endpoint already has stays (RFC 6749 section 3.1).
    pub fn url(&self, provider: &IdentityProvider, metadata: &ProviderMetadata) -> String {
        let SignInHints { force_login, max_age, login_hint, ui_locales, acr_values } = self.hints;
        let (challenge, max_age) = (CodeChallenge::of(self.code_verifier), max_age.map(|age| age.to_string()));
        let required = [
            ("response_type", "code"),
            ("client_id", &provider.client_id),
            ("redirect_uri", self.redirect_uri),
            ("scope", &provider.scopes),
            ("state", self.state),
            ("nonce", self.nonce),
            ("code_challenge", challenge.as_str()),
            ("code_challenge_method", "S256"),
        ];
        let optional = [
            ("prompt", force_login.then_some("login")),
            ("max_age", max_age.as_deref()),
            ("login_hint", login_hint),
            ("ui_locales", ui_locales),
            ("acr_values", acr_values),
        ];
        let present = optional.into_iter().filter_map(|(name, value)| Some((name, value?)));
        let mut url = metadata.authorization_endpoint.clone();
        url.query_pairs_mut().extend_pairs(required).extend_pairs(present);
        url.into()
    }
}

/// The code in a response whose `state` the caller has checked.
pub fn read_provider_response<'a>(
    response: &'a Parameters,
    metadata: &ProviderMetadata,
) -> Result<&'a str, ProviderFault> {
    let known = ["state", "code", "iss", "error"];
    response.check_not_repeated(&known).map_err(|repeated| ProviderFault::invalid(WHAT, repeated))?;
    check_issuer(response.get("iss"), metadata)?;
    if let Some(error) = response.get("error") {
        let (error, description) = ProviderFault::error_text(error, response.get("error_description"));
        return Err(ProviderFault::AuthorizationError { error, description });
    }
    let code =
        response.get("code").ok_or_else(|| ProviderFault::invalid(WHAT, "it has neither a code nor an error"))?;
    // An error without it is let through, as it signs nobody in and says more than this would.
    if response.get("iss").is_none() && metadata.promises_response_issuer() {
        return Err(ProviderFault::invalid(WHAT, "it has no iss, although the discovery document promises one"));
    }
    Ok(code)
}

/// RFC 9207 section 2.4.
fn check_issuer(iss: Option<&str>, metadata: &ProviderMetadata) -> Result<(), ProviderFault> {
    match iss {
        Some(iss) if iss != metadata.issuer => Err(ProviderFault::WrongIssuer {
            what: WHAT,
            actual: text::quote(iss),
            expected: text::quote(&metadata.issuer),
        }),
        _ => Ok(()),
    }
}
