//! DPoP proofs (RFC 9449 section 4).

mod claims;
mod fault;
mod pipeline;
#[cfg(test)]
mod tests;

pub use claims::ProofTarget;
pub use fault::ProofFault;
pub use pipeline::{ProofContext, ProofExamination, VerifiedProof, examine_proof};
