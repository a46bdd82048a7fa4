//! The three grants of the token endpoint.

use jargate_oauth::{GrantType, IdentityProvider, ProofTarget, Requirement, Requirements, Scope, Scopes, text};
use jargate_store::{CallClass, CallKind, Conflict, Event, EventType, Grant, ProviderSignIn, StoredUser, TokenKind};
use serde_json::json;
use uuid::Uuid;

use super::{
    authentication::Authenticated,
    binding::{check_binding, check_code, check_key, check_token},
    call::{ClientCall, ClientEndpoint},
    context::Tokens,
    fault::CallFault,
    issue::{TokenRequest, TokenResponse},
    refusal::Result,
};
use crate::{Caller, Error, event_log::TrafficCount, secret, single_use};

impl Authenticated {
    fn check_may_use(&self, grant_type: GrantType) -> Result<(), CallFault> {
        let label = match grant_type {
            GrantType::AuthorizationCode => "Authorization code",
            GrantType::ClientCredentials => "Client credentials",
        };
        if self.client.settings.has_grant(grant_type) { Ok(()) } else { Err(CallFault::GrantNotAllowed { label }) }
    }

    /// The client may have lost scopes since the grant.
    fn remaining_scopes(&self, grant: &Grant) -> Scopes {
        grant.scopes.iter().filter(|id| self.client.settings.allows_scope(id)).collect()
    }

    /// RFC 6749 section 6: a client may ask for fewer scopes. `offline_access` is dropped if the grant lacks it.
    fn refreshed_scopes(&self, grant: &Grant, requested: Option<&str>) -> Result<Scopes, CallFault> {
        let available = self.remaining_scopes(grant);
        let Some(requested) = requested.map(Scopes::parse) else { return Ok(available) };
        let scopes = requested.iter().filter(|id| *id != Scope::OFFLINE_ACCESS || available.contains(id)).collect();
        if available.covers(&scopes) { Ok(scopes) } else { Err(CallFault::ScopeBeyondGrant { available }) }
    }

    /// The grant's user, who must still be allowed to use the client.
    fn check_user(&self, grant: &Grant, user: Option<StoredUser>) -> Result<Option<StoredUser>, CallFault> {
        if grant.user_id.is_none() {
            return Ok(None);
        }
        let stored = user.filter(|stored| stored.user.enabled).ok_or(CallFault::UserDisabled)?;
        if !self.client.settings.allows_groups(&stored.profile.groups) {
            return Err(CallFault::GroupNotAllowed { username: text::quote(&stored.user.name) });
        }
        Ok(Some(stored))
    }

    pub(super) fn owns(&self, grant: &Grant) -> bool {
        grant.client_id == self.client.settings.client_id
    }
}

/// A call that was granted.
struct Granted {
    grant: Grant,
    response: TokenResponse,
    /// What its code or refresh token did not meet.
    unmet: Requirements,
}

impl Tokens<'_> {
    pub(super) async fn token(&self, call: &ClientCall, proofs: &[String]) -> Result<TokenResponse> {
        let client = self.authenticate_with_proof(call, proofs, ClientEndpoint::Token, ProofTarget::Token).await?;
        match self.grant_tokens(&client, call).await {
            Ok(response) => Ok(response),
            Err(error) => Err(Box::pin(self.in_transaction(client.annotate(error), call)).await),
        }
    }

    async fn grant_tokens(&self, client: &Authenticated, call: &ClientCall) -> Result<TokenResponse> {
        let grant_type = call.required("grant_type")?;
        let lacks_proof = client.dpop_jkt().is_none();
        if lacks_proof && client.client.settings.requires(Requirement::Dpop) {
            return Err(CallFault::ProofRequired.into());
        }
        // Boxed, so that no grant pays for the size of another's future.
        let Granted { grant, response, unmet } = match grant_type {
            "authorization_code" => Box::pin(self.redeem_code(client, call)).await?,
            "refresh_token" => Box::pin(self.refresh(client, call)).await?,
            "client_credentials" => self.grant_to_client(client, call).await?,
            other => return Err(CallFault::UnsupportedGrantType { actual: text::quote(other) }.into()),
        };
        let details = json!({ "grant_type": grant_type, "scope": response.scope, "token_type": response.token_type });
        let event = Event { details, ..self.grant_event(EventType::TokenIssued, &grant, &call.caller) };
        let unmet = (client.unmet() | unmet).with_if(Requirement::Dpop, lacks_proof);
        let call = Some(CallClass { kind: CallKind::TokenCall, unmet });
        let count = TrafficCount { key: client.key.clone(), call, ..TrafficCount::default() };
        self.event_log.record_traffic(event.into(), count).await;
        self.metrics.token_request("issued");
        Ok(response)
    }

    async fn redeem_code(&self, client: &Authenticated, call: &ClientCall) -> Result<Granted> {
        client.check_may_use(GrantType::AuthorizationCode)?;
        let hash = secret::token_key(call.required("code")?);
        let (grant, user) = self.store.read().grant_and_user_with_code(&hash).await?.ok_or(CallFault::UnknownCode)?;
        let code = grant.code.as_ref().ok_or(CallFault::UnknownCode)?;
        if !client.owns(&grant) {
            return Err(CallFault::CodeOfAnotherClient { owner: text::quote(&grant.client_id) }.into());
        }
        let now = self.clock.now();
        if !code.used && grant.expires_at <= now {
            return Err(CallFault::CodeExpired { at: text::moment(grant.expires_at.as_second() as f64, now) }.into());
        }
        check_binding(&code.binding, &client.client.settings, call)?;
        check_key(code.binding.dpop_jkt.as_deref(), client.dpop_jkt())?;
        // Last, as a code travels in a URL: having seen it must not be enough to end its grant.
        if code.used {
            return self.revoke_reused(&grant, CallFault::CodeReused, &call.caller).await;
        }
        let unmet = check_code(&grant, &code.binding, &client.client.settings, now)?;

        let user = client.check_user(&grant, user)?;
        let sign_in = self.listed_sign_in(client, &grant, user.as_ref()).await?;
        let settings = &client.client.settings;
        let refresh_until = settings.refresh_token_enabled.then(|| self.in_seconds(settings.refresh_token_expires_in));
        let scopes = &client.remaining_scopes(&grant);
        let request = TokenRequest {
            scopes,
            user: user.as_ref(),
            sign_in: sign_in.as_ref(),
            nonce: code.binding.nonce.as_deref(),
            refresh_until,
        };
        let (mut write, response) = self.issue(client, &grant, request)?.into_write(grant.id);
        write.use_code(grant.id);
        single_use::mark_redeemed(&mut write, grant.transaction_id.unwrap_or(grant.id), now);
        match self.group_commit.commit(write).await? {
            Ok(()) => Ok(Granted { grant, response, unmet }),
            Err(Conflict::Spent(_)) => Err(CallFault::RequestAlreadyRedeemed.into()),
            Err(_) => self.revoke_reused(&grant, CallFault::CodeReused, &call.caller).await,
        }
    }

    async fn refresh(&self, client: &Authenticated, call: &ClientCall) -> Result<Granted> {
        let hash = secret::token_key(call.required("refresh_token")?);
        let (token, grant) =
            self.store.read().token(&hash, self.clock.now()).await?.ok_or(CallFault::UnknownRefreshToken)?;
        if token.kind != TokenKind::RefreshToken {
            return Err(CallFault::NotARefreshToken.into());
        }
        if !client.owns(&grant) {
            return Err(CallFault::RefreshTokenOfAnotherClient { owner: text::quote(&grant.client_id) }.into());
        }
        client.check_may_use(GrantType::AuthorizationCode)?;
        if !client.client.settings.refresh_token_enabled {
            return Err(CallFault::RefreshDisabled.into());
        }
        check_key(token.dpop_jkt.as_deref(), client.dpop_jkt())?;
        if token.used {
            return self.revoke_reused(&grant, CallFault::RefreshTokenReused, &call.caller).await;
        }
        let unmet = check_token(&token, &client.client.settings)?;

        let rotates = client.client.settings.rotates_refresh_tokens();
        let scopes = client.refreshed_scopes(&grant, call.form.get("scope"))?;
        let user = client.check_user(&grant, self.user_of(&grant).await?)?;
        let sign_in = self.listed_sign_in(client, &grant, user.as_ref()).await?;
        let request = TokenRequest {
            scopes: &scopes,
            user: user.as_ref(),
            sign_in: sign_in.as_ref(),
            nonce: None,
            refresh_until: rotates.then_some(token.expires_at),
        };
        let (mut write, response) = self.issue(client, &grant, request)?.into_write(grant.id);
        write.use_refresh_token(grant.id, hash, rotates);
        match self.group_commit.commit(write).await? {
            Ok(()) => Ok(Granted { grant, response, unmet }),
            Err(_) if rotates => self.revoke_reused(&grant, CallFault::RefreshTokenReused, &call.caller).await,
            Err(_) => Err(CallFault::UnknownRefreshToken.into()),
        }
    }

    async fn grant_to_client(&self, client: &Authenticated, call: &ClientCall) -> Result<Granted> {
        client.check_may_use(GrantType::ClientCredentials)?;
        let settings = &client.client.settings;
        let scopes = settings.grantable(call.form.get("scope"));
        let scopes = scopes.map_err(|fault| CallFault::ScopeNotAllowed { cause: fault.to_string() })?;
        let mut grant = Grant {
            id: Uuid::now_v7(),
            client_id: settings.client_id.clone(),
            user_id: None,
            // This grant has no refresh token (RFC 6749 section 4.4.3).
            scopes: scopes.iter().filter(|id| *id != Scope::OFFLINE_ACCESS).collect(),
            transaction_id: None,
            auth_time: None,
            code: None,
            expires_at: self.clock.now(),
        };
        let request =
            TokenRequest { scopes: &grant.scopes, user: None, sign_in: None, nonce: None, refresh_until: None };
        let issued = self.issue(client, &grant, request)?;
        grant.expires_at = issued.tokens.iter().map(|token| token.expires_at).fold(grant.expires_at, Ord::max);
        let (mut write, response) = issued.into_write(grant.id);
        write.insert_grant(grant.clone());
        let outcome = self.group_commit.commit(write).await?;
        outcome.map_err(|_| Error::internal("a write without conditions had a conflict"))?;
        Ok(Granted { grant, response, unmet: Requirements::NONE })
    }

    /// Two parties hold what only one should, and either can be the thief: both lose the grant.
    async fn revoke_reused<T>(&self, grant: &Grant, fault: CallFault, caller: &Caller) -> Result<T> {
        let transaction = self.store.begin().await?;
        if transaction.delete_grant(grant.id).await? {
            let event = Event {
                reason: Some(fault.code().to_owned()),
                ..self.grant_event(EventType::GrantRevoked, grant, caller)
            };
            transaction.append_events(&[event.into()]).await?;
        }
        transaction.commit().await?;
        Err(fault.into())
    }

    /// The sign-in at a provider behind a user's grant. The client must still list where the user signed in.
    async fn listed_sign_in(
        &self,
        client: &Authenticated,
        grant: &Grant,
        user: Option<&StoredUser>,
    ) -> Result<Option<ProviderSignIn>> {
        let sign_in = self.sign_in_of(grant, user).await?;
        let id = sign_in.as_ref().map_or(IdentityProvider::LOCAL_ID, |sign_in| &sign_in.provider_id);
        if !client.client.settings.has_identity_provider(id) {
            return Err(CallFault::ProviderNotListed { id: text::quote(id) }.into());
        }
        Ok(sign_in)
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
