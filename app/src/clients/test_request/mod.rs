//! Send a test request: a request object that is signed in the administrator's browser and runs the real flow.

mod algorithm;
mod functions;
mod island;
#[cfg(feature = "ssr")]
mod page;
#[cfg(feature = "ssr")]
mod prepare;
mod private_key;
mod unsigned;
mod webcrypto;

#[cfg(feature = "ssr")]
pub(super) use self::{
    functions::{PrepareTestRequest, PushTestRequest, TrustTestKey},
    page::{remove_key, show},
};
