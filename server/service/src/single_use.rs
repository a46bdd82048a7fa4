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

pub(crate) async fn is_jti_spent(queries: Queries<'_>, client_id: &str, object: &SingleUse) -> Result<bool> {
    Ok(queries.is_spent(&jti_id(client_id, object)).await?)
}

/// Returns whether the `jti` of a strict client's object was still unused.
pub(crate) async fn spend_jti(transaction: &Transaction, client_id: &str, object: &SingleUse) -> Result<bool> {
    Ok(transaction.spend(jti_id(client_id, object), object.expires_at + KEEP_FOR).await?)
}

/// Returns whether this is the first time that the request is granted to the user.
pub(crate) async fn mark_granted(
    transaction: &Transaction,
    transaction_id: Uuid,
    user_id: Uuid,
    now: Timestamp,
) -> Result<bool> {
    let id = secret::hash_parts(&["grant", &transaction_id.to_string(), &user_id.to_string()]);
    Ok(transaction.spend(id, now + KEEP_FOR).await?)
}

pub(crate) async fn is_redeemed(queries: Queries<'_>, transaction_id: Uuid) -> Result<bool> {
    Ok(queries.is_spent(&redemption_id(transaction_id)).await?)
}

/// Returns whether this is the first of the request's codes to be redeemed.
pub(crate) async fn mark_redeemed(transaction: &Transaction, transaction_id: Uuid, now: Timestamp) -> Result<bool> {
    Ok(transaction.spend(redemption_id(transaction_id), now + KEEP_FOR).await?)
}
