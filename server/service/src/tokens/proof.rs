//! Checking a DPoP proof, and using it once (RFC 9449 section 11.1).

use jargate_oauth::{Client, ProofContext, ProofExamination, ProofTarget, VerifiedProof, examine_proof};

use super::{
    context::Tokens,
    fault::CallFault,
    refusal::{CallError, Result},
};
use crate::secret;

/// A valid proof whose `jti` this call has spent.
pub(super) struct Proof {
    /// The thumbprint of its key.
    pub(super) jkt: String,
    pub(super) examination: ProofExamination,
}

/// With the key in it, nobody can use up another's `jti`.
pub(super) fn proof_id(proof: &VerifiedProof) -> String {
    secret::hash_parts(&["DPoP proof", &proof.jkt, &proof.jti])
}

impl Tokens<'_> {
    /// `headers` has the value of each `DPoP` header.
    pub(super) async fn use_proof(
        &self,
        headers: &[String],
        target: ProofTarget<'_>,
        client: &Client,
    ) -> Result<Option<Proof>> {
        if headers.is_empty() {
            return Ok(None);
        }
        let context = ProofContext { issuer: self.issuer, target, now: self.clock.now(), client: Some(client) };
        let mut examination = examine_proof(headers, context);
        if let Ok(proof) = examination.verdict()
            && !self.spend(proof_id(&proof), proof.expires_at).await?
        {
            examination.mark_replayed();
        }
        let verdict = examination.verdict();
        self.metrics.dpop_proof(verdict.as_ref().map_or_else(|fault| fault.reason(), |_| "accepted"));
        match verdict {
            Ok(proof) => Ok(Some(Proof { jkt: proof.jkt, examination })),
            Err(fault) => Err(CallError::from(CallFault::InvalidProof(fault)).with_proof(Some(&examination))),
        }
    }
}
