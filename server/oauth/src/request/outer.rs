//! The rules on the query or the form itself: the check `client`, and the first part of `format`.

use super::options::Source;
use crate::{Client, Fault, GrantType, MAX_REQUEST_BYTES, Parameters, RepeatedParameter, text};

/// While one of these is ambiguous, there is no address to send an error to.
const TARGET_PARAMETERS: [&str; 2] = ["client_id", "redirect_uri"];

const OPTIONAL_PARAMETERS: [&str; 11] = [
    "state",
    "nonce",
    "prompt",
    "max_age",
    "login_hint",
    "id_token_hint",
    "ui_locales",
    "acr_values",
    "claims",
    "response_mode",
    "dpop_jkt",
];

const OTHER_PARAMETERS: [&str; 6] =
    ["request", "request_uri", "response_type", "scope", "code_challenge", "code_challenge_method"];

pub(super) fn check_client(parameters: &Parameters, client: Option<&Client>) -> Result<(), Fault> {
    let client_id = parameters.get("client_id").ok_or(Fault::ClientIdMissing)?;
    match client.filter(|client| client.client_id == client_id) {
        None => Err(Fault::UnknownClient { actual: text::quote(client_id) }),
        Some(client) if !client.enabled => Err(Fault::ClientDisabled),
        Some(client) if !client.has_grant(GrantType::AuthorizationCode) => Err(Fault::GrantNotAllowed),
        Some(_) => Ok(()),
    }
}

pub(super) fn check_format(parameters: &Parameters, is_pushed: bool) -> Result<(), Fault> {
    let actual = parameters.get("request").map_or_else(|| parameters.size(), str::len);
    if actual > MAX_REQUEST_BYTES {
        return Err(Fault::TooLarge { actual });
    }
    for known in [TARGET_PARAMETERS.as_slice(), &OTHER_PARAMETERS, &OPTIONAL_PARAMETERS] {
        check_not_repeated(parameters, known)?;
    }
    match parameters.get("request_uri") {
        Some(_) if is_pushed => Err(Fault::RequestUriPushed),
        Some(_) => Err(Fault::RequestUriNotSupported),
        None => Ok(()),
    }
}

pub(super) fn check_not_repeated(parameters: &Parameters, known: &[&'static str]) -> Result<(), Fault> {
    parameters.check_not_repeated(known).map_err(|RepeatedParameter(name)| Fault::RepeatedParameter {
        name: text::quote(name),
        decides_target: TARGET_PARAMETERS.contains(&name),
    })
}

/// The optional parameters that `outer` has and `source` lacks.
pub(super) fn missing_from(source: Source<'_>, outer: &Parameters) -> Vec<&'static str> {
    let is_missing = |name: &&'static str| outer.get(name).is_some() && matches!(source.text(name), Ok(None));
    OPTIONAL_PARAMETERS.into_iter().filter(is_missing).collect()
}
