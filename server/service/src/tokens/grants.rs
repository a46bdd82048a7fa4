//! The three grants of the token endpoint.

use jargate_oauth::{ErrorCode, GrantType, Scopes, text};
use jargate_store::{CodeBinding, Event, EventType, Grant, TokenKind, Transaction, User};
use serde_json::json;
use uuid::Uuid;

use super::{
    authentication::Authenticated,
    call::{ClientCall, Result},
    context::Tokens,
    issue::{IssuedTokens, TokenRequest, TokenResponse},
};
use crate::{
    Caller, ProtocolError,
    event_log::{TrafficCount, label},
    secret,
};

const CODE_REUSED: &str = "code_reused";
const REFRESH_TOKEN_REUSED: &str = "refresh_token_reused";

fn invalid_grant(description: &str) -> ProtocolError {
    ProtocolError::new(ErrorCode::InvalidGrant, description)
}

impl Authenticated {
    fn check_may_use(&self, grant_type: GrantType) -> Result<()> {
        if self.client.settings.has_grant(grant_type) {
            return Ok(());
        }
        Err(ProtocolError::new(ErrorCode::UnauthorizedClient, "The client does not have this grant type"))
    }

    /// The client may have lost scopes since the grant.
    fn remaining_scopes(&self, grant: &Grant) -> Scopes {
        grant.scopes.iter().filter(|id| self.client.settings.scopes().any(|own| own == *id)).collect()
    }

    pub(super) fn owns(&self, grant: &Grant) -> bool {
        grant.client_id == self.client.settings.client_id
    }
}

/// RFC 6749 section 4.1.3, RFC 7636 section 4.6.
fn check_binding(binding: &CodeBinding, call: &ClientCall) -> Result<()> {
    if call.form.get("redirect_uri") != Some(&binding.redirect_uri) {
        return Err(invalid_grant("redirect_uri must be the one of the authorization request"));
    }
    match (&binding.code_challenge, call.form.get("code_verifier")) {
        (Some(challenge), Some(verifier)) if challenge.is_met_by(verifier) => Ok(()),
        (Some(_), _) => Err(invalid_grant("code_verifier is missing or does not match the code_challenge")),
        // RFC 9700 section 4.8: accepting this would let an attacker strip the challenge.
        (None, Some(_)) => Err(invalid_grant(
            "There is a code_verifier, but the authorization request had no code_challenge; with JAR it must be in the object",
        )),
        (None, None) => Ok(()),
    }
}

impl Tokens<'_> {
    pub(super) async fn token(&self, call: &ClientCall) -> Result<TokenResponse> {
        let outcome = self.grant_tokens(call).await;
        match &outcome {
            Ok(_) => self.metrics.token_request("issued"),
            Err(ProtocolError::Refused { error, description }) => {
                self.metrics.token_request(error.into());
                self.record_refused_call(call, *error, description).await;
            }
            Err(ProtocolError::Failed(_)) => self.metrics.token_request("failed"),
        }
        outcome
    }

    async fn record_refused_call(&self, call: &ClientCall, error: ErrorCode, description: &str) {
        // An id that is no client's stays out of the log: it may be a secret in the wrong place.
        let claimed = call.claimed_client_id().unwrap_or_default();
        let client_id = self.store.read().client(&claimed).await.ok().flatten().map(|stored| stored.client.client_id);
        let event = self.event_log.new_event(EventType::TokenRequestInvalid, &call.caller);
        let details = json!({ "description": label(description) });
        self.event_log.record(Event { client_id, reason: Some(error.to_string()), details, ..event }).await;
    }

    async fn grant_tokens(&self, call: &ClientCall) -> Result<TokenResponse> {
        let client = self.authenticate(call, "token").await?;
        let grant_type = call.required("grant_type")?;
        let (grant, response) = match grant_type {
            "authorization_code" => self.redeem_code(&client, call).await?,
            "refresh_token" => self.refresh(&client, call).await?,
            "client_credentials" => self.grant_to_client(&client, call).await?,
            other => {
                let description = format!("grant_type {} is not supported", text::quote(other));
                return Err(ProtocolError::new(ErrorCode::UnsupportedGrantType, description));
            }
        };
        let details = json!({ "grant_type": grant_type, "scope": response.scope });
        let event = Event { details, ..self.grant_event(EventType::TokenIssued, &grant, &call.caller) };
        self.event_log.record_traffic(event.into(), TrafficCount { key: client.key, ..TrafficCount::default() }).await;
        Ok(response)
    }

    async fn redeem_code(&self, client: &Authenticated, call: &ClientCall) -> Result<(Grant, TokenResponse)> {
        client.check_may_use(GrantType::AuthorizationCode)?;
        let unknown = || invalid_grant("The code is unknown, expired or for another client");
        let grant =
            self.store.read().grant_with_code(&secret::hash(call.required("code")?)).await?.ok_or_else(unknown)?;
        let code = grant.code.as_ref().ok_or_else(unknown)?;
        if code.used {
            return self.revoke_reused(self.store.begin().await?, &grant, CODE_REUSED, &call.caller).await;
        }
        if !client.owns(&grant) || grant.expires_at <= self.clock.now() {
            return Err(unknown());
        }
        check_binding(&code.binding, call)?;

        let user = self.user_of(&grant).await?;
        let settings = &client.client.settings;
        let refresh_until = settings.refresh_token_enabled.then(|| self.in_seconds(settings.refresh_token_expires_in));
        let scopes = &client.remaining_scopes(&grant);
        let request = TokenRequest { scopes, user: user.as_ref(), nonce: code.binding.nonce.as_deref(), refresh_until };
        let issued = self.issue(client, &grant, request)?;

        let transaction = self.store.begin().await?;
        if !transaction.use_code(grant.id).await? {
            return self.revoke_reused(transaction, &grant, CODE_REUSED, &call.caller).await;
        }
        issued.store(transaction, grant).await
    }

    async fn refresh(&self, client: &Authenticated, call: &ClientCall) -> Result<(Grant, TokenResponse)> {
        let settings = &client.client.settings;
        let hash = secret::hash(call.required("refresh_token")?);
        let found = self.store.read().token(&hash, self.clock.now()).await?;
        let (token, grant) = found
            .filter(|(token, grant)| token.kind == TokenKind::RefreshToken && client.owns(grant))
            .ok_or_else(|| invalid_grant("The refresh token is unknown, expired, revoked or for another client"))?;
        if token.used {
            return self.revoke_reused(self.store.begin().await?, &grant, REFRESH_TOKEN_REUSED, &call.caller).await;
        }
        client.check_may_use(GrantType::AuthorizationCode)?;
        if !settings.refresh_token_enabled {
            return Err(invalid_grant("Refresh tokens have been turned off for this client"));
        }

        // RFC 6749 section 6: a client may ask for fewer scopes.
        let available = client.remaining_scopes(&grant);
        let scopes = call.form.get("scope").map_or_else(|| available.clone(), Scopes::parse);
        if !available.covers(&scopes) {
            return Err(ProtocolError::new(
                ErrorCode::InvalidScope,
                format!("The scope must be within that of the grant: {available}"),
            ));
        }
        let user = self.user_of(&grant).await?;
        let request =
            TokenRequest { scopes: &scopes, user: user.as_ref(), nonce: None, refresh_until: Some(token.expires_at) };
        let issued = self.issue(client, &grant, request)?;

        let transaction = self.store.begin().await?;
        if !transaction.use_refresh_token(grant.id, &hash).await? {
            return self.revoke_reused(transaction, &grant, REFRESH_TOKEN_REUSED, &call.caller).await;
        }
        issued.store(transaction, grant).await
    }

    async fn grant_to_client(&self, client: &Authenticated, call: &ClientCall) -> Result<(Grant, TokenResponse)> {
        client.check_may_use(GrantType::ClientCredentials)?;
        let settings = &client.client.settings;
        let grant = Grant {
            id: Uuid::now_v7(),
            client_id: settings.client_id.clone(),
            user_id: None,
            scopes: settings
                .grantable(call.form.get("scope"))
                .map_err(|it| ProtocolError::new(ErrorCode::InvalidScope, it))?,
            transaction_id: None,
            auth_time: None,
            code: None,
            expires_at: self.clock.now(),
        };
        let issued = self.issue(
            client,
            &grant,
            TokenRequest { scopes: &grant.scopes, user: None, nonce: None, refresh_until: None },
        )?;
        let transaction = self.store.begin().await?;
        transaction.insert_grant(&grant).await?;
        issued.store(transaction, grant).await
    }

    /// Two parties hold what only one should, and either can be the thief: both lose the grant.
    async fn revoke_reused<T>(
        &self,
        transaction: Transaction,
        grant: &Grant,
        reason: &str,
        caller: &Caller,
    ) -> Result<T> {
        if transaction.delete_grant(grant.id).await? {
            let event =
                Event { reason: Some(reason.to_owned()), ..self.grant_event(EventType::GrantRevoked, grant, caller) };
            transaction.append_events(&[event.into()]).await?;
        }
        transaction.commit().await?;
        Err(invalid_grant("This has been used before, so the tokens of its grant are revoked"))
    }

    async fn user_of(&self, grant: &Grant) -> Result<Option<User>> {
        let Some(user_id) = grant.user_id else { return Ok(None) };
        let user = self.store.read().user(user_id).await?.filter(|user| user.enabled);
        user.map(Some).ok_or_else(|| invalid_grant("The user has been disabled"))
    }

    pub(super) fn grant_event(&self, kind: EventType, grant: &Grant, caller: &Caller) -> Event {
        let Grant { user_id, transaction_id, .. } = *grant;
        Event {
            client_id: Some(grant.client_id.clone()),
            user_id,
            transaction_id,
            ..self.event_log.new_event(kind, caller)
        }
    }
}

impl IssuedTokens {
    async fn store(self, transaction: Transaction, grant: Grant) -> Result<(Grant, TokenResponse)> {
        for token in &self.tokens {
            transaction.insert_token(grant.id, token).await?;
        }
        transaction.commit().await?;
        Ok((grant, self.response))
    }
}
