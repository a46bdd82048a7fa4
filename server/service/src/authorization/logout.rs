//! OpenID Connect RP-Initiated Logout.

use jargate_jose::Jws;
use jargate_oauth::{AuthorizationResponse, ErrorCode, Parameters, text};
use jargate_store::{Event, EventType};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{
    authorizer::Authorizer,
    browser::{Browser, SignedIn},
    outcome::Rejection,
};
use crate::{Result, configuration::Configuration, tokens::ID_TOKEN_TYPE};

const TICKET_PURPOSE: &str = "logout";

/// What a logout request leads to.
pub enum Logout {
    /// Nothing shows that the user's own client sent them, so they are asked.
    Confirm {
        username: String,
        ticket: String,
    },
    /// The browser has no session any more.
    Done {
        redirect: Option<AuthorizationResponse>,
    },
    Reject(Rejection),
}

/// A logout request whose redirect is registered.
#[derive(Serialize, Deserialize)]
struct Checked {
    client_id: Option<String>,
    /// The `sub` of the ID token that came with it.
    subject: Option<String>,
    redirect_uri: Option<String>,
    state: Option<String>,
}

fn rejection(reason: &'static str, description: impl Into<String>) -> Rejection {
    Rejection { error: ErrorCode::InvalidRequest, reason, description: description.into(), reference: None }
}

impl Authorizer<'_> {
    pub(super) async fn logout(&self, parameters: &Parameters, browser: &Browser) -> Result<Logout> {
        let request = match self.check_logout(parameters).await? {
            Ok(request) => request,
            Err(rejection) => return Ok(Logout::Reject(rejection)),
        };
        match self.signed_in(browser).await? {
            Some(SignedIn { user, .. }) if request.subject != Some(user.id.to_string()) => {
                let ticket = self.vault.issue_ticket(TICKET_PURPOSE, &browser.id, &request, "")?;
                Ok(Logout::Confirm { username: user.name, ticket })
            }
            signed_in => self.end_session(request, signed_in, browser).await,
        }
    }

    pub(super) async fn confirm_logout(&self, ticket: &str, browser: &Browser) -> Result<Logout> {
        match self.vault.read_ticket(TICKET_PURPOSE, &browser.id, ticket) {
            Some((request, _)) => self.end_session(request, self.signed_in(browser).await?, browser).await,
            None => Ok(Logout::Reject(Rejection::stale_page())),
        }
    }

    async fn check_logout(&self, parameters: &Parameters) -> Result<Result<Checked, Rejection>> {
        let owned = |name| parameters.get(name).map(str::to_owned);
        let reject = |reason, description: &str| Ok(Err(rejection(reason, description)));
        if let Some(name) = parameters.repeated().next() {
            return reject(
                "repeated_parameter",
                &format!("The parameter {} was sent more than once", text::quote(name)),
            );
        }
        let configuration = self.configuration.current().await?;
        let (subject, audience) = match parameters
            .get("id_token_hint")
            .map(|hint| self.read_id_token(&configuration, hint))
        {
            Some(None) => return reject("invalid_id_token_hint", "id_token_hint is not an ID token from this server"),
            hint => hint.flatten().unzip(),
        };
        if audience
            .as_deref()
            .zip(parameters.get("client_id"))
            .is_some_and(|(audience, client_id)| audience != client_id)
        {
            return reject("client_id_mismatch", "id_token_hint was issued to another client than client_id names");
        }
        let client = match audience.or_else(|| owned("client_id")) {
            Some(client_id) => self.configuration.find_client(&configuration, &client_id).await?,
            None => None,
        };
        let client = client.as_ref().map(|client| &client.settings).filter(|client| client.enabled);
        let redirect_uri = owned("post_logout_redirect_uri");
        if redirect_uri
            .as_ref()
            .is_some_and(|uri| !client.is_some_and(|client| client.post_logout_urls().any(|own| own == uri)))
        {
            let description =
                "post_logout_redirect_uri must be registered for the client that id_token_hint or client_id names";
            return reject("redirect_uri_not_registered", description);
        }
        Ok(Ok(Checked {
            client_id: client.map(|client| client.client_id.clone()),
            subject,
            redirect_uri,
            state: owned("state"),
        }))
    }

    /// The `sub` and `aud` of an ID token from this server. As a hint it may have expired (section 2).
    fn read_id_token(&self, configuration: &Configuration, hint: &str) -> Option<(String, String)> {
        let token = Jws::parse(hint).ok().filter(|token| token.typ() == Some(ID_TOKEN_TYPE))?;
        configuration.keys.verifying.iter().find(|key| token.verify(key))?;
        let claim = |name| Some(token.claims().get(name)?.as_str()?.to_owned());
        claim("iss").filter(|issuer| self.issuer.is(issuer))?;
        claim("sub").zip(claim("aud"))
    }

    async fn end_session(&self, request: Checked, signed_in: Option<SignedIn>, browser: &Browser) -> Result<Logout> {
        if let Some(SignedIn { user, session }) = signed_in {
            let transaction = self.store.begin().await?;
            transaction.end_user_session(&session.token_hash).await?;
            transaction.commit().await?;
            let event = self.event_log.new_event(EventType::UserSignedOut, &browser.caller);
            let details = json!({ "username": user.name });
            self.event_log
                .record(Event { client_id: request.client_id, user_id: Some(user.id), details, ..event })
                .await;
        }
        let state = request.state.map(|state| ("state", state));
        Ok(Logout::Done {
            redirect: request.redirect_uri.map(|uri| AuthorizationResponse::redirect(&uri, state.as_slice())),
        })
    }
}
