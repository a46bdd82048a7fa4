//! The JWTs that a client sends with a call: an assertion and a DPoP proof. Each has a pipeline like that of an
//! authorization request. It runs every check that can run, and gives the endpoint a verdict and the inspector a report.

mod assertion;
mod findings;
mod proof;
mod report;

pub use assertion::{
    ASSERTION_TYPE, Assertion, AssertionContext, AssertionError, AssertionExamination, VerifiedAssertion,
    examine_assertion,
};
pub use findings::CredentialCheck;
pub use proof::{ProofContext, ProofExamination, ProofFault, ProofTarget, VerifiedProof, examine_proof};
pub use report::{CredentialCheckReport, CredentialKind, CredentialReport};
