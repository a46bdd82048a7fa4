//! What an authorization request may do only once, on any replica.
//!
//! A form that is posted twice gets a new code each time, because the server cannot know which answer the browser
//! will follow. The first code that is redeemed uses up the request, and the others are refused.

use jargate_oauth::SingleUse;
use jargate_store::{Queries, Transaction};
use jiff::{SignedDuration, Timestamp};
use uuid::Uuid;

use crate::{Result, secret};

/// Outlasts a request's pages (30 minutes) and the last code that they can give (10), also where clocks differ.
const KEEP_FOR: SignedDuration = SignedDuration::from_mins(45);

fn jti_id(client_id: &str, object: &SingleUse) -> String {
    secret::hash_parts(&["request object", client_id, &object.jti])
}

fn redemption_id(transaction_id: Uuid) -> String {
    secret::hash_parts(&["redemption", &transaction_id.to_string()])
}

fn request_uri_id(id_hash: &str) -> String {
    secret::hash_parts(&["request_uri", id_hash])
}

pub(crate) async fn is_request_uri_spent(queries: Queries<'_>, id_hash: &str) -> Result<bool> {
    Ok(queries.is_spent(&request_uri_id(id_hash)).await?)
}

/// Returns whether a pushed request was still unused. Its row cannot tell, as a page may outlive that.
pub(crate) async fn spend_request_uri(transaction: &Transaction, id_hash: &str, now: Timestamp) -> Result<bool> {
    let was_unused = transaction.spend(request_uri_id(id_hash), now + KEEP_FOR).await?;
    transaction.delete_pushed_request(id_hash).await?;
    Ok(was_unused)
}

pub(crate) async fn is_jti_spent(queries: Queries<'_>, client_id: &str, object: &SingleUse) -> Result<bool> {
    Ok(queries.is_spent(&jti_id(client_id, object)).await?)
}

/// Returns whether the `jti` of a strict client's object was still unused.
pub(crate) async fn spend_jti(transaction: &Transaction, client_id: &str, object: &SingleUse) -> Result<bool> {
    Ok(transaction.spend(jti_id(client_id, object), object.expires_at + KEEP_FOR).await?)
}

/// Returns whether this is the first time that the request is granted to the user in this visit.
pub(crate) async fn mark_granted(
    transaction: &Transaction,
    visit_id: Uuid,
    user_id: Uuid,
    now: Timestamp,
) -> Result<bool> {
    let id = secret::hash_parts(&["grant", &visit_id.to_string(), &user_id.to_string()]);
    Ok(transaction.spend(id, now + KEEP_FOR).await?)
}

pub(crate) async fn is_redeemed(queries: Queries<'_>, transaction_id: Uuid) -> Result<bool> {
    Ok(queries.is_spent(&redemption_id(transaction_id)).await?)
}

/// Returns whether this is the first of the request's codes to be redeemed.
pub(crate) async fn mark_redeemed(transaction: &Transaction, transaction_id: Uuid, now: Timestamp) -> Result<bool> {
    Ok(transaction.spend(redemption_id(transaction_id), now + KEEP_FOR).await?)
}
