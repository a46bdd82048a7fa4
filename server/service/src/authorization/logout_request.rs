//! Validating a logout request (OpenID Connect RP-Initiated Logout section 2).

use jargate_oauth::{
    AuthorizationResponse, Client, ErrorCode, Fault, Parameters,
    text::{self, clip},
};
use jargate_store::{Event, EventType};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};
use serde_json::json;
use strum::IntoStaticStr;
use uuid::Uuid;

use super::{authorizer::Authorizer, outcome::Rejection, refusal::MAX_SENTENCE_BYTES};
use crate::{Caller, Result, event_log::label, id_token::IdTokenHint};

const PARAMETERS: [&str; 5] = ["id_token_hint", "client_id", "post_logout_redirect_uri", "state", "ui_locales"];

/// What remains of a logout request once it has been validated. It travels in tickets.
#[derive(Serialize, Deserialize)]
pub(super) struct LogoutRequest {
    #[serde(with = "jiff::fmt::serde::timestamp::millisecond::required")]
    pub(super) received_at: Timestamp,
    pub(super) client_id: Option<String>,
    /// The `sid` of the ID token that came with a valid request.
    pub(super) session_id: Option<String>,
    /// The registered `post_logout_redirect_uri` of a valid request, and its `state`.
    redirect: Option<(String, Option<String>)>,
    /// What is wrong with an invalid request, and the identifier of its event.
    fault: Option<(LogoutFault, Option<Uuid>)>,
}

/// The variant's name in snake case is its stable reason code.
#[derive(Debug, Serialize, Deserialize, thiserror::Error, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
enum LogoutFault {
    #[error("{0}")]
    RepeatedParameter(String),
    #[error("{}", Fault::InvalidIdTokenHint)]
    InvalidIdTokenHint,
    #[error("id_token_hint was issued to another client than client_id names")]
    ClientIdMismatch,
    #[error("post_logout_redirect_uri is {0}; expected one that the client of id_token_hint or client_id registered")]
    RedirectUriNotRegistered(String),
    #[error("The page has expired, or this browser does not keep cookies")]
    PageExpired,
}

#[derive(Serialize)]
struct InvalidLogoutDetails<'a> {
    error: &'static str,
    description: String,
    advice: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    post_logout_redirect_uri: Option<String>,
}

impl LogoutRequest {
    /// Stands in for a request whose ticket can no longer be read.
    pub(super) fn expired(now: Timestamp) -> Self {
        let fault = Some((LogoutFault::PageExpired, None));
        Self { received_at: now, client_id: None, session_id: None, redirect: None, fault }
    }

    pub(super) fn redirect(&self) -> Option<AuthorizationResponse> {
        let (uri, state) = self.redirect.as_ref()?;
        Some(AuthorizationResponse::redirect(uri, state.clone().map(|state| ("state", state)).as_slice()))
    }

    /// Takes out what is wrong with the request, so that it is shown only once.
    pub(super) fn take_rejection(&mut self) -> Option<Rejection> {
        let (fault, reference) = self.fault.take()?;
        let (reason, description) = ((&fault).into(), fault.to_string());
        Some(Rejection { error: ErrorCode::InvalidRequest, reason, description, reference })
    }
}

impl Authorizer<'_> {
    /// Reads a logout request, and records an invalid one.
    pub(super) async fn validate_logout(&self, parameters: &Parameters, caller: &Caller) -> Result<LogoutRequest> {
        let configuration = self.configuration.current().await?;
        let hint = parameters.get("id_token_hint");
        let hint = hint.and_then(|hint| IdTokenHint::verify(hint, self.issuer, &configuration.keys.verifying));
        let client = match hint.as_ref().map(|hint| hint.client_id.as_str()).or(parameters.get("client_id")) {
            Some(client_id) => self.configuration.find_client(&configuration, client_id).await?,
            None => None,
        };
        let client = client.as_ref().map(|client| &client.settings);
        let (received_at, client_id) = (self.clock.now(), client.map(|client| client.client_id.clone()));
        if let Err(fault) = check(parameters, hint.as_ref(), client) {
            let reference = self.record_invalid_logout(&fault, parameters, client, caller).await;
            let fault = Some((fault, Some(reference)));
            return Ok(LogoutRequest { received_at, client_id, session_id: None, redirect: None, fault });
        }
        let owned = |name| parameters.get(name).map(str::to_owned);
        let redirect = owned("post_logout_redirect_uri").map(|uri| (uri, owned("state")));
        let session_id = hint.and_then(|hint| hint.session_id);
        Ok(LogoutRequest { received_at, client_id, session_id, redirect, fault: None })
    }

    async fn record_invalid_logout(
        &self,
        fault: &LogoutFault,
        parameters: &Parameters,
        client: Option<&Client>,
        caller: &Caller,
    ) -> Uuid {
        let advice = advice(fault, client);
        let details = json!(InvalidLogoutDetails {
            error: ErrorCode::InvalidRequest.into(),
            description: fault.to_string(),
            advice: advice.as_deref().map(|advice| clip(advice, MAX_SENTENCE_BYTES)),
            post_logout_redirect_uri: parameters.get("post_logout_redirect_uri").map(label),
        });
        let client_id = client.map(|client| client.client_id.as_str()).or(parameters.get("client_id")).map(label);
        let event = self.event_log.new_event(EventType::LogoutRequestInvalid, caller);
        let (reference, reason) = (event.event_identifier, <&str>::from(fault).to_owned());
        self.event_log.record(Event { client_id, reason: Some(reason), details, ..event }).await;
        reference
    }
}

fn check(parameters: &Parameters, hint: Option<&IdTokenHint>, client: Option<&Client>) -> Result<(), LogoutFault> {
    parameters.check_not_repeated(&PARAMETERS).map_err(|error| LogoutFault::RepeatedParameter(error.to_string()))?;
    if parameters.get("id_token_hint").is_some() && hint.is_none() {
        return Err(LogoutFault::InvalidIdTokenHint);
    }
    if hint.zip(parameters.get("client_id")).is_some_and(|(hint, client_id)| hint.client_id != client_id) {
        return Err(LogoutFault::ClientIdMismatch);
    }
    match parameters.get("post_logout_redirect_uri") {
        Some(uri) if !client.is_some_and(|client| client.enabled && client.allows_post_logout_uri(uri)) => {
            Err(LogoutFault::RedirectUriNotRegistered(text::quote(uri)))
        }
        Some(_) | None => Ok(()),
    }
}

/// For administrators only, as it shows the client's settings.
fn advice(fault: &LogoutFault, client: Option<&Client>) -> Option<String> {
    match (fault, client) {
        (LogoutFault::RedirectUriNotRegistered(_), None) => {
            Some("The request names no known client. Have the client send id_token_hint or its client_id".to_owned())
        }
        (LogoutFault::RedirectUriNotRegistered(_), Some(client)) if !client.enabled => {
            Some("The client is disabled. Enable it on its page".to_owned())
        }
        (LogoutFault::RedirectUriNotRegistered(_), Some(client)) => Some(format!(
            "Add it to the client's post-logout redirect URLs, or have the client send a registered one. The \
             comparison is exact. Registered: {}",
            text::list(client.post_logout_urls())
        )),
        (LogoutFault::InvalidIdTokenHint, _) => Fault::InvalidIdTokenHint.advice(),
        (LogoutFault::ClientIdMismatch, _) => Some("Have the client send an ID token of its own".to_owned()),
        (LogoutFault::RepeatedParameter(_) | LogoutFault::PageExpired, _) => None,
    }
}
