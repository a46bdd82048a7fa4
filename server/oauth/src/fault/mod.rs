//! Why an authorization request is refused, and how to fix it.

mod advice;
mod reason;

pub(crate) use advice::{CHALLENGE_OUTSIDE, MILLISECONDS};
pub use reason::{Fault, MAX_REQUEST_BYTES};
