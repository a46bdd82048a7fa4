//! The userinfo endpoint: the one resource that this server protects with its access tokens.

use jargate_jose::JsonObject;
use jargate_oauth::{ProofTarget, Scope};
use jargate_store::TokenKind;

use super::{
    binding::check_token,
    claims::user_claims,
    context::Tokens,
    fault::CallFault,
    proof::Proof,
    refusal::{CallError, Result},
    usage::ActiveToken,
};
use crate::Caller;

/// A call to the userinfo endpoint.
pub struct UserinfoCall<'a> {
    pub access_token: &'a str,
    pub scheme: TokenScheme<'a>,
    pub caller: Caller,
}

/// How an access token was presented.
#[derive(Clone, Copy)]
pub enum TokenScheme<'a> {
    Bearer,
    /// With the request's method, and the value of each `DPoP` header.
    Dpop {
        method: &'a str,
        proofs: &'a [String],
    },
}

impl Tokens<'_> {
    pub(super) async fn userinfo(&self, call: &UserinfoCall<'_>) -> Result<JsonObject> {
        let active = self.active(call.access_token).await?.filter(|active| active.token.kind == TokenKind::AccessToken);
        let active = active.ok_or(CallFault::UnknownAccessToken)?;
        let proof = self.check_possession(call, &active).await.map_err(|error| error.of_client(&active.client))?;
        match &active.user {
            Some(user) if active.token.scopes.contains(Scope::OPENID) => {
                Ok(user_claims(user, &active.token.scopes, &active.configuration))
            }
            _ => {
                let error = CallError::from(CallFault::OpenidScopeMissing).of_client(&active.client);
                Err(error.with_proof(proof.as_ref().map(|proof| &proof.examination)))
            }
        }
    }

    /// RFC 9449 sections 7.1 and 7.2.
    async fn check_possession(
        &self,
        call: &UserinfoCall<'_>,
        ActiveToken { token, client, .. }: &ActiveToken,
    ) -> Result<Option<Proof>> {
        check_token(token, &client.settings)?;
        let (expected, method, proofs) = match (&token.dpop_jkt, call.scheme) {
            (None, TokenScheme::Bearer) => return Ok(None),
            (None, TokenScheme::Dpop { .. }) => return Err(CallFault::BearerTokenAsDpop.into()),
            (Some(_), TokenScheme::Bearer) => return Err(CallFault::DpopTokenAsBearer.into()),
            (Some(jkt), TokenScheme::Dpop { method, proofs }) => (jkt, method, proofs),
        };
        let target = ProofTarget::Userinfo { method, access_token: Some(call.access_token) };
        let proof = self.use_proof(proofs, target, &client.settings).await?.ok_or(CallFault::ProofMissing)?;
        if proof.jkt != *expected {
            let fault = CallFault::TokenOfAnotherKey { actual: proof.jkt, expected: expected.clone() };
            return Err(CallError::from(fault).with_proof(Some(&proof.examination)));
        }
        Ok(Some(proof))
    }
}
