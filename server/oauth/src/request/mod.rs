//! The authorization request pipeline (RFC 9101 section 6). The endpoint, the inspector and the activity log all
//! call [`examine`], which runs every check that can run. They differ only in what they do with the result.

mod check;
mod claims;
mod decryption;
mod examination;
mod mode;
mod object;
mod options;
mod outer;
mod pipeline;
mod push;
mod report;
mod required;
mod response;
mod truncated;
mod verdict;

#[cfg(test)]
mod tests;

pub use check::Check;
pub(crate) use claims::{CLOCK_SKEW_SECONDS, audiences, not_ahead, numeric_date, seconds};
pub use examination::{Context, Examination, SingleUse};
pub(crate) use object::media_type;
pub use options::{Options, Prompt};
pub use pipeline::{examine, examine_pushed};
pub use push::{Push, REQUEST_URI_LIFETIME, REQUEST_URI_PREFIX};
pub use report::{CheckReport, CheckStatus, Report, verify_again};
pub use required::{RequiredClaim, required_claims};
pub use response::{Answer, AuthorizationResponse, RedirectTarget};
pub use truncated::{RecordedRefusal, repair_truncated};
pub use verdict::{AuthorizationRequest, Refusal, SignedRequest};
