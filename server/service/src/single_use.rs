//! What an authorization request may do only once, on any replica.
//!
//! A form that is posted twice gets a new code each time, because the server cannot know which answer the browser
//! will follow. The first code that is redeemed uses up the request, and the others are refused.

use jargate_oauth::SingleUse;
use jargate_store::{Queries, Write};
use jiff::{SignedDuration, Timestamp};
use uuid::Uuid;

use crate::{Result, secret};

/// Outlasts a request's pages (30 minutes) and the last code that they can give (10), also where clocks differ.
const KEEP_FOR: SignedDuration = SignedDuration::from_mins(45);

fn jti_id(client_id: &str, object: &SingleUse) -> String {
    secret::hash_parts(&["request object", client_id, &object.jti])
}

/// Neither this nor [`grant_id`] is secret. Unhashed, they sort by time, and so are cheap to add to their index.
fn redemption_id(transaction_id: Uuid) -> String {
    format!("redemption {transaction_id}")
}

fn grant_id(visit_id: Uuid, user_id: Uuid) -> String {
    format!("grant {visit_id} {user_id}")
}

fn request_uri_id(id_hash: &str) -> String {
    secret::hash_parts(&["request_uri", id_hash])
}

pub(crate) async fn is_request_uri_spent(queries: Queries<'_>, id_hash: &str) -> Result<bool> {
    Ok(queries.is_spent(&request_uri_id(id_hash)).await?)
}

/// The row of a pushed request cannot tell whether it was used, as a page may outlive that.
pub(crate) fn spend_request_uri(write: &mut Write, id_hash: &str, now: Timestamp) -> String {
    write.delete_pushed_request(id_hash.to_owned());
    spend(write, request_uri_id(id_hash), now)
}

pub(crate) async fn is_jti_spent(queries: Queries<'_>, client_id: &str, object: &SingleUse) -> Result<bool> {
    Ok(queries.is_spent(&jti_id(client_id, object)).await?)
}

pub(crate) fn spend_jti(write: &mut Write, client_id: &str, object: &SingleUse) -> String {
    spend(write, jti_id(client_id, object), object.expires_at)
}

pub(crate) async fn is_granted(queries: Queries<'_>, visit_id: Uuid, user_id: Uuid) -> Result<bool> {
    Ok(queries.is_spent(&grant_id(visit_id, user_id)).await?)
}

/// Requires that this is the first time that the request is granted to the user in this visit.
pub(crate) fn mark_granted(write: &mut Write, visit_id: Uuid, user_id: Uuid, now: Timestamp) -> String {
    spend(write, grant_id(visit_id, user_id), now)
}

pub(crate) async fn is_redeemed(queries: Queries<'_>, transaction_id: Uuid) -> Result<bool> {
    Ok(queries.is_spent(&redemption_id(transaction_id)).await?)
}

/// Requires that this is the first of the request's codes to be redeemed.
pub(crate) fn mark_redeemed(write: &mut Write, transaction_id: Uuid, now: Timestamp) -> String {
    spend(write, redemption_id(transaction_id), now)
}

/// Returns the identifier, which a conflict names.
fn spend(write: &mut Write, id: String, from: Timestamp) -> String {
    write.spend(id.clone(), from + KEEP_FOR);
    id
}
