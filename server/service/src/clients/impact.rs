//! Which of their recent calls a change of many clients would have refused.

use jargate_oauth::{Client, GrantType, KeySource, Requirement, Requirements};
use jargate_store::Traffic;
use jiff::Timestamp;

use super::checklist::{CallCount, RecentCalls};
use crate::{
    Result, Service,
    readiness::{DAYS, first_day},
};

/// A client id and a sentence for each cause. A change is the stored client, and what replaces it unless it is deleted.
pub(crate) async fn refused_traffic<'a>(
    service: &Service,
    changes: &[(&'a Client, Option<&Client>)],
) -> Result<Vec<(&'a str, String)>> {
    if changes.is_empty() {
        return Ok(Vec::new());
    }
    service.flush_events().await;
    let first_day = first_day(service.now());
    let mut counters = service.read().calls_by_client(first_day).await?;
    let mut warnings = Vec::new();
    for (before, after) in changes.iter().filter(|(before, _)| before.enabled) {
        let client_id = before.client_id.as_str();
        let Some(calls) = counters.remove(client_id).map(RecentCalls) else { continue };
        let mut sentences: Vec<_> = refused_calls(before, *after, &calls).collect();
        if let Some(after) = after {
            sentences.extend(removed_keys_in_use(service, before, after, first_day).await?);
        }
        warnings.extend(sentences.into_iter().map(|sentence| (client_id, sentence)));
    }
    Ok(warnings)
}

fn refused_calls(before: &Client, after: Option<&Client>, calls: &RecentCalls) -> impl Iterator<Item = String> {
    let total = calls.checklist(Requirements::NONE).total;
    let requests = |requests| CallCount { requests, token_calls: 0 };
    let signs_users_in = |client: &Client| client.has_grant(GrantType::AuthorizationCode);
    let causes = match after {
        None => vec![(total, "deleting it")],
        Some(after) if !after.enabled => vec![(total, "disabling it")],
        Some(after) => {
            let added = calls.checklist(after.requirements() - before.requirements()).items;
            let mut causes: Vec<_> =
                added.into_iter().map(|(requirement, count)| (count, cause(requirement))).collect();
            if signs_users_in(before) && !signs_users_in(after) {
                causes.push((requests(total.requests), "removing the authorization code grant"));
            } else if before.key_source().is_some() && after.key_source().is_none() {
                let plain = calls.checklist([Requirement::SignedRequest].into()).failing.requests;
                causes.push((requests(total.requests - plain), "removing its keys"));
            }
            causes
        }
    };
    causes.into_iter().filter(|(count, _)| count.sum() > 0).map(|(count, cause)| sentence(cause, count))
}

fn cause(added: Requirement) -> &'static str {
    match added {
        Requirement::SignedRequest => "Require JAR",
        Requirement::PushedRequest => "Require PAR",
        Requirement::Jarm => "Require JARM",
        Requirement::Dpop => "Require DPoP",
        Requirement::Pkce => "requiring PKCE",
        Requirement::ObjectAlgorithm => "requiring PS256 or ES256 for request objects",
        Requirement::ObjectClaims => "requiring aud, nbf and exp in request objects",
        Requirement::ProofAlgorithm => "requiring PS256 or ES256 for DPoP proofs",
        Requirement::PrivateKeyJwt => "requiring private_key_jwt",
        Requirement::AssertionAlgorithm => "requiring PS256 or ES256 for assertions",
        Requirement::AssertionAudience => "requiring the issuer as an assertion's aud",
        Requirement::CodeLifetime => "limiting codes to 60 seconds",
    }
}

fn sentence(cause: &str, CallCount { requests, token_calls }: CallCount) -> String {
    let kinds = [(requests, "requests"), (token_calls, "token calls")].into_iter().filter(|(count, _)| *count > 0);
    let refused = kinds.map(|(count, kind)| format!("{count} of its {kind}")).collect::<Vec<_>>().join(" and ");
    format!("{cause} would have refused {refused} in the last {DAYS} days")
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
