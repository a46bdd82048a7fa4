//! How a request reached the server, and the encrypted form in which a pushed one is kept.
//!
//! The database and the browser's ticket hold the same encrypted text. So a sign-in can outlast the stored request,
//! and neither the browser nor a copy of the database shows what was pushed.

use std::sync::Arc;

use jargate_oauth::{Parameters, Push};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{Error, Result, vault::Vault};

/// How a request reached the server.
#[derive(Clone)]
pub(super) enum Origin {
    /// The browser brought its parameters.
    Browser,
    /// It is being pushed.
    Push(Push),
    /// It was pushed, and the browser brought its `request_uri`.
    RequestUri(Arc<StoredPush>),
}

/// An accepted push.
pub(super) struct StoredPush {
    /// The hash of its `request_uri`.
    pub(super) id_hash: String,
    pub(super) sealed: String,
    pub(super) transaction_id: Uuid,
    push: Push,
}

#[derive(Serialize, Deserialize)]
struct SealedPush {
    /// The parameters that take effect, except the request object.
    query: String,
    request: String,
    push: Push,
    transaction_id: Uuid,
}

impl Origin {
    pub(super) fn push(&self) -> Option<&Push> {
        match self {
            Self::Browser => None,
            Self::Push(push) => Some(push),
            Self::RequestUri(stored) => Some(&stored.push),
        }
    }

    pub(super) fn stored_push(&self) -> Option<&StoredPush> {
        match self {
            Self::Browser | Self::Push(_) => None,
            Self::RequestUri(stored) => Some(stored),
        }
    }
}

pub(super) fn seal(
    vault: &Vault,
    id_hash: &str,
    parameters: &Parameters,
    push: Push,
    transaction_id: Uuid,
) -> Result<String> {
    let request = parameters.get("request").unwrap_or_default().to_owned();
    let contents = SealedPush { query: parameters.query_beside_object(), request, push, transaction_id };
    vault.seal(&label(id_hash), &serde_json::to_vec(&contents).map_err(Error::internal)?)
}

/// The reverse of [`seal`]. It gives nothing for a request that was pushed under another master key.
pub(super) fn unseal(vault: &Vault, id_hash: String, sealed: String) -> Option<(Parameters, Origin)> {
    let SealedPush { query, request, push, transaction_id } =
        serde_json::from_slice(&vault.unseal(&label(&id_hash), &sealed).ok()?).ok()?;
    let stored = StoredPush { id_hash, sealed, transaction_id, push };
    Some((join(&query, &request), Origin::RequestUri(Arc::new(stored))))
}

/// The parameters that were split into [`Parameters::query_beside_object`] and the object, which may be empty.
pub(super) fn join(query: &str, request: &str) -> Parameters {
    Parameters::parse(query.as_bytes()).iter().chain([("request", request)]).collect()
}

fn label(id_hash: &str) -> String {
    format!("pushed request {id_hash}")
}
