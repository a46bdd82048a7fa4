//! The inspector, for assertions and proofs. It spends nothing.

use jargate_jose::Jws;
use jargate_oauth::{Assertion, CredentialReport, ProofContext, ProofTarget, examine_assertion, examine_proof, text};

use super::{assertion::assertion_id, call::ClientEndpoint, context::Tokens, proof::proof_id};
use crate::{Error, Result};

/// A DPoP proof to be explained.
#[derive(Clone, Copy, Default)]
pub struct ProofInspection<'a> {
    pub proof: &'a str,
    /// The client whose profile applies.
    pub client_id: Option<&'a str>,
    /// Without one, the proof is checked for the endpoint that its `htu` names.
    pub endpoint: Option<ClientEndpoint>,
    /// What `ath` is compared with at userinfo.
    pub access_token: Option<&'a str>,
}

impl Tokens<'_> {
    pub(super) async fn inspect_assertion(&self, text: &str, endpoint: ClientEndpoint) -> Result<CredentialReport> {
        if endpoint == ClientEndpoint::Userinfo {
            return Err(Error::invalid("endpoint", "Userinfo takes no client assertion"));
        }
        let assertion = Assertion::parse(text).ok();
        let client = match assertion.as_ref().and_then(|assertion| assertion.client_id().ok()) {
            Some(id) => self.configuration.find_client(&*self.configuration.current().await?, id).await?,
            None => None,
        };
        let Some(client) = client else {
            return Ok(examine_assertion(text, self.assertion_context(None, endpoint)).report());
        };
        let mut examination = self.examine_assertion(text, &client, endpoint).await?;
        if let Ok(assertion) = examination.verdict()
            && self.store.read().is_spent(&assertion_id(&client, &assertion)).await?
        {
            examination.mark_replayed();
        }
        Ok(examination.report())
    }

    pub(super) async fn inspect_proof(&self, inspection: ProofInspection<'_>) -> Result<CredentialReport> {
        let client =
            match inspection.client_id {
                Some(id) => {
                    let found = self.configuration.find_client(&*self.configuration.current().await?, id).await?;
                    Some(found.ok_or_else(|| {
                        Error::invalid("client_id", format!("No client has the id {}", text::quote(id)))
                    })?)
                }
                None => None,
            };
        let (target, client) = (self.target_of(inspection)?, client.as_deref().map(|client| &client.settings));
        let context = ProofContext { issuer: self.issuer, target, now: self.clock.now(), client };
        let mut examination = examine_proof(&[inspection.proof], context);
        if let Ok(proof) = examination.verdict()
            && self.store.read().is_spent(&proof_id(&proof)).await?
        {
            examination.mark_replayed();
        }
        Ok(examination.report())
    }

    fn target_of<'a>(
        &self,
        ProofInspection { proof, endpoint, access_token, .. }: ProofInspection<'a>,
    ) -> Result<ProofTarget<'a>> {
        let claims = Jws::parse(proof).map(|jws| jws.claims().clone()).unwrap_or_default();
        let method = if claims.get("htm").is_some_and(|htm| htm == "POST") { "POST" } else { "GET" };
        let userinfo = ProofTarget::Userinfo { method, access_token };
        match endpoint {
            None => {
                let named =
                    [ProofTarget::Par, userinfo].into_iter().find(|target| target.is_named_in(&claims, self.issuer));
                Ok(named.unwrap_or(ProofTarget::Token))
            }
            Some(ClientEndpoint::Token) => Ok(ProofTarget::Token),
            Some(ClientEndpoint::Par) => Ok(ProofTarget::Par),
            Some(ClientEndpoint::Userinfo) => Ok(userinfo),
            Some(ClientEndpoint::Introspect | ClientEndpoint::Revoke) => {
                Err(Error::invalid("endpoint", "A DPoP proof goes to token, par or userinfo"))
            }
        }
    }
}
