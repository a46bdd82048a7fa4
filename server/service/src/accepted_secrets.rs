//! Which secrets a client can authenticate with: its current one and, until the overlap ends, the previous one.

use jargate_store::{ApiClient, ClientKind, PreviousSecret, Queries};
use jiff::Timestamp;

use crate::{Result, secret};

pub(crate) fn is_in_overlap(previous: &PreviousSecret, now: Timestamp) -> bool {
    now < previous.expires_at
}

/// The hashes of the secrets that work at `now`.
pub(crate) fn accepted_hashes<'a>(
    current: &'a str,
    previous: Option<&'a PreviousSecret>,
    now: Timestamp,
) -> impl Iterator<Item = &'a str> {
    let previous = previous.filter(|previous| is_in_overlap(previous, now));
    [current].into_iter().chain(previous.map(|previous| previous.hash.as_str()))
}

/// The hash of `sent`, if that is a secret of the API client. White space around it, such as the line end of a file,
/// is not part of it.
pub(crate) fn match_api_secret(
    client: &ApiClient,
    previous: Option<&PreviousSecret>,
    sent: &str,
    now: Timestamp,
) -> Option<String> {
    let hash = secret::hash(sent.trim());
    let is_accepted = accepted_hashes(&client.secret_hash, previous, now).any(|stored| secret::same(stored, &hash));
    is_accepted.then_some(hash)
}

/// [`match_api_secret`] for each reading of a secret. The current secret costs no query.
pub(crate) async fn find_api_secret(
    queries: Queries<'_>,
    client: &ApiClient,
    readings: &[String],
    now: Timestamp,
) -> Result<Option<String>> {
    let find = |previous: Option<&PreviousSecret>| {
        readings.iter().find_map(|sent| match_api_secret(client, previous, sent, now))
    };
    match find(None) {
        Some(hash) => Ok(Some(hash)),
        None => Ok(find(queries.previous_secret(ClientKind::Api, &client.client_id).await?.as_ref())),
    }
}
