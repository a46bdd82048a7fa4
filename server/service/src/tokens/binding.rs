//! What a code or a token is bound to. One from before a profile or a switch was turned on is no way around it.

use jargate_oauth::{Client, FAPI_CODE_LIFETIME, Requirement, Requirements};
use jargate_store::{CodeBinding, Grant, Token, TokenKind};
use jiff::Timestamp;

use super::{call::ClientCall, fault::CallFault};

/// RFC 6749 section 4.1.3, RFC 7636 section 4.6.
pub(super) fn check_binding(binding: &CodeBinding, client: &Client, call: &ClientCall) -> Result<(), CallFault> {
    // A request without `redirect_uri` was answered at the client's only redirect URL.
    let is_optional = binding.redirect_uri.is_empty();
    let expected = if is_optional { client.redirect_urls().next().unwrap_or_default() } else { &binding.redirect_uri };
    if !call.form.get("redirect_uri").map_or(is_optional, |uri| uri == expected) {
        return Err(CallFault::RedirectUriMismatch { expected: expected.to_owned() });
    }
    match (&binding.code_challenge, call.form.get("code_verifier")) {
        (Some(challenge), Some(verifier)) if challenge.is_met_by(verifier) => Ok(()),
        (Some(_), Some(_)) => Err(CallFault::WrongVerifier),
        (Some(_), None) => Err(CallFault::VerifierMissing),
        // RFC 9700 section 4.8: accepting this would let an attacker strip the challenge.
        (None, Some(_)) => Err(CallFault::UnexpectedVerifier),
        (None, None) => Ok(()),
    }
}

/// RFC 9449 sections 5 and 10: what is bound to a key needs a proof by that key.
pub(super) fn check_key(bound_to: Option<&str>, proven: Option<&str>) -> Result<(), CallFault> {
    match (bound_to, proven) {
        (Some(_), None) => Err(CallFault::ProofMissing),
        (Some(expected), Some(actual)) if expected != actual => {
            Err(CallFault::GrantOfAnotherKey { actual: actual.to_owned(), expected: expected.to_owned() })
        }
        (Some(_), Some(_)) | (None, _) => Ok(()),
    }
}

/// Returns what redeeming the code now does not meet, unless the client requires that.
pub(super) fn check_code(
    grant: &Grant,
    binding: &CodeBinding,
    client: &Client,
    now: Timestamp,
) -> Result<Requirements, CallFault> {
    // Require JAR alone holds from the next authorization request, and lets earlier codes through.
    let required =
        (client.requirements() - [Requirement::SignedRequest].into()) | client.security_profile.requirements();
    if !(binding.unmet & required).is_empty() {
        return Err(CallFault::CodePredatesRequirement);
    }
    let is_late = issued_at(grant).is_none_or(|issued_at| issued_at + FAPI_CODE_LIFETIME <= now);
    if is_late && required.contains(Requirement::CodeLifetime) {
        return Err(CallFault::CodeTooOld);
    }
    Ok(Requirements::NONE.with_if(Requirement::CodeLifetime, is_late))
}

/// A grant's id is a version 7 UUID.
fn issued_at(grant: &Grant) -> Option<Timestamp> {
    let (seconds, nanoseconds) = grant.id.get_timestamp()?.to_unix();
    Timestamp::new(seconds.try_into().ok()?, nanoseconds.try_into().ok()?).ok()
}

/// RFC 9449 section 5: a confidential client's refresh token is bound by its authentication, not to a key.
pub(super) fn is_bindable(kind: TokenKind, client: &Client) -> bool {
    match kind {
        TokenKind::AccessToken => true,
        TokenKind::RefreshToken => client.is_public(),
    }
}

/// Returns what using `token` does not meet, unless the client requires that.
pub(super) fn check_token(token: &Token, client: &Client) -> Result<Requirements, CallFault> {
    let is_unbound = token.dpop_jkt.is_none() && is_bindable(token.kind, client);
    if is_unbound && client.requires(Requirement::Dpop) {
        return Err(CallFault::TokenNotBound { kind: token.kind });
    }
    Ok(Requirements::NONE.with_if(Requirement::Dpop, is_unbound))
}
