//! Jargate as the client of identity providers: sending a browser to one, and learning who came back.
//!
//! A user's sign-in, a sign-in to the console and Test sign-in all go through here, so they cannot disagree.

mod calls;
mod choice;
mod client_secret;
mod discovery;
mod failure;
mod sign_in;
mod state;

pub use choice::ProviderChoice;
pub(crate) use client_secret::{seal_secret, unseal_secret};
pub use failure::SignInFailure;
pub(crate) use failure::{SignInError, record_failure};
pub(crate) use sign_in::{Callback, RelyingParty, SignInRequest, VerifiedUser};
pub use state::{CallbackState, SignInPurpose};
