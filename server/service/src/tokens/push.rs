//! The client's side of a pushed authorization request: who calls, and with which DPoP key.

use std::sync::Arc;

use jargate_oauth::{ProofTarget, Requirements};

use super::{
    call::{ClientCall, ClientEndpoint},
    context::Tokens,
};
use crate::{ProtocolError, configuration_cache::LoadedClient};

/// A client that has authenticated at the PAR endpoint.
pub(crate) struct Pusher {
    pub(crate) client: Arc<LoadedClient>,
    /// The thumbprint of the key of its proof, if it sent one.
    pub(crate) dpop_jkt: Option<String>,
    /// What its credentials and its proof do not meet. A push needs no proof.
    pub(crate) unmet: Requirements,
}

impl Tokens<'_> {
    /// Authenticates as the token endpoint does (RFC 9126 section 2), and records a refusal.
    pub(crate) async fn authenticate_push(
        &self,
        call: &ClientCall,
        proofs: &[String],
    ) -> Result<Pusher, ProtocolError> {
        let endpoint = ClientEndpoint::Par;
        let outcome = self.authenticate_with_proof(call, proofs, endpoint, ProofTarget::Par).await;
        let client = self.reported(endpoint, &call.caller, outcome).await?;
        Ok(Pusher { dpop_jkt: client.dpop_jkt().map(str::to_owned), unmet: client.unmet(), client: client.client })
    }
}
