//! The JSON documents in text columns. They are the stored format, so they have types of their own, and a change to
//! the API cannot alter them by accident.
//!
//! A document refuses a field that it does not know, because saving it again would drop that field. A field that is
//! added after a release has a `#[serde(default)]` that means what happened before.

mod client;
mod provider;
mod stored;

pub(crate) use client::ClientDocument;
pub(crate) use provider::{AuthenticationDocument, ProviderDocument};
pub(crate) use stored::{Stored, stored_struct};
