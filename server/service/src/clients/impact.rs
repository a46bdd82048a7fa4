//! Which of their recent requests a change of many clients would have refused.

use jargate_oauth::{Client, GrantType, KeySource};
use jargate_store::Traffic;
use jiff::Timestamp;

use super::readiness::DAYS;
use crate::{Result, Service};

/// A client id and a sentence for each cause. A change is the stored client, and what replaces it unless it is deleted.
pub(crate) async fn refused_traffic<'a>(
    service: &Service,
    changes: &[(&'a Client, Option<&Client>)],
) -> Result<Vec<(&'a str, String)>> {
    if changes.is_empty() {
        return Ok(Vec::new());
    }
    service.flush_events().await;
    let first_day = Traffic::day_of(service.now()) - DAYS + 1;
    let totals = service.read().traffic_totals(first_day).await?;
    let mut warnings = Vec::new();
    for (before, after) in changes.iter().filter(|(before, _)| before.enabled) {
        let client_id = before.client_id.as_str();
        let Some(traffic) = totals.get(client_id) else { continue };
        let mut sentences: Vec<_> = refused_requests(before, *after, traffic).collect();
        if let Some(after) = after {
            sentences.extend(removed_keys_in_use(service, before, after, first_day).await?);
        }
        warnings.extend(sentences.into_iter().map(|sentence| (client_id, sentence)));
    }
    Ok(warnings)
}

fn refused_requests(before: &Client, after: Option<&Client>, traffic: &Traffic) -> impl Iterator<Item = String> {
    let accepted = traffic.signed + traffic.plain;
    let signs_users_in = |client: &Client| client.has_grant(GrantType::AuthorizationCode);
    let causes = match after {
        None => vec![(accepted, "deleting it")],
        Some(after) if !after.enabled => vec![(accepted, "disabling it")],
        Some(after) if signs_users_in(before) && !signs_users_in(after) => {
            vec![(accepted, "removing the authorization code grant")]
        }
        Some(after) if after.require_jar && !before.require_jar => vec![(traffic.plain, "Require JAR")],
        Some(after) if before.key_source().is_some() && after.key_source().is_none() => {
            vec![(traffic.signed, "removing its keys")]
        }
        Some(_) => Vec::new(),
    };
    let sentence =
        |(count, cause)| format!("{cause} would have refused {count} of its requests in the last {DAYS} days");
    causes.into_iter().filter(|(count, _)| *count > 0).map(sentence)
}

/// What a JWKS URI will hold is not known here, so only a change to plain keys is checked.
async fn removed_keys_in_use(
    service: &Service,
    before: &Client,
    after: &Client,
    first_day: i64,
) -> Result<Vec<String>> {
    let is_unchanged = (&before.public_jwk, &before.jwks_uri) == (&after.public_jwk, &after.jwks_uri);
    if is_unchanged || after.key_source() != Some(KeySource::PlainPublicKey) {
        return Ok(Vec::new());
    }
    let (had, kept) = (before.plain_keys().unwrap_or_default(), after.plain_keys().unwrap_or_default());
    let was_trusted =
        |thumbprint: &str| before.jwks_uri.is_some() || had.iter().any(|key| key.thumbprint() == thumbprint);
    let mut uses: Vec<(String, Timestamp)> = service.read().key_uses(&before.client_id).await?.into_iter().collect();
    uses.retain(|(thumbprint, used_at)| {
        Traffic::day_of(*used_at) >= first_day
            && was_trusted(thumbprint)
            && !kept.iter().any(|key| key.thumbprint() == thumbprint)
    });
    uses.sort();
    let sentence = |(thumbprint, used_at): (String, Timestamp)| {
        format!("the key {thumbprint} is removed, and verified a request at {}", used_at.strftime("%F %R UTC"))
    };
    Ok(uses.into_iter().map(sentence).collect())
}
