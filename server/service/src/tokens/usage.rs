//! What can be done with a token: introspection and revocation.

use std::sync::Arc;

use jargate_jose::JsonObject;
use jargate_oauth::{AuthenticationMethod, Client, text};
use jargate_store::{Event, EventType, Grant, StoredUser, Token, TokenKind};
use serde_json::json;

use super::{
    authentication::Authenticated,
    binding::check_token,
    call::{ClientCall, ClientEndpoint},
    claims::groups_claim,
    context::Tokens,
    credentials::{Candidate, Credentials},
    fault::CallFault,
    issue::token_type,
    refusal::Result,
};
use crate::{
    Error,
    accepted_secrets::find_api_secret,
    configuration_cache::{Configuration, LoadedClient},
    secret,
};

/// A token that can be used now.
pub(super) struct ActiveToken {
    pub(super) token: Token,
    grant: Grant,
    pub(super) client: Arc<LoadedClient>,
    pub(super) user: Option<StoredUser>,
    pub(super) configuration: Arc<Configuration>,
}

impl Tokens<'_> {
    /// JWT access tokens are looked up by their hash too, so revoking one holds here.
    pub(super) async fn active(&self, value: &str) -> Result<Option<ActiveToken>, Error> {
        let found = self.store.read().token(&secret::token_key(value), self.clock.now()).await?;
        let Some((token, grant)) = found.filter(|(token, _)| !token.used) else { return Ok(None) };
        let configuration = self.configuration.current().await?;
        let client = self.configuration.find_client(&configuration, &grant.client_id).await?;
        let user = self.user_of(&grant).await?.filter(|stored| stored.user.enabled);
        let may_refresh = |client: &Client| {
            client.refresh_token_enabled && user.as_ref().is_none_or(|user| client.allows_groups(&user.profile.groups))
        };
        let accepts = |client: &Client| client.enabled && (token.kind == TokenKind::AccessToken || may_refresh(client));
        let client = client.filter(|client| accepts(&client.settings) && user.is_some() == grant.user_id.is_some());
        Ok(client.map(|client| ActiveToken { token, grant, client, user, configuration }))
    }

    pub(super) async fn introspect(&self, call: &ClientCall) -> Result<JsonObject> {
        let credentials = Credentials::of(call);
        if self.is_api_client(call, &credentials).await? {
            // Resource servers ask as API clients, and most look at nothing but `active`.
            let asks_for_refresh_token = call.form.get("token_type_hint") == Some("refresh_token");
            return self
                .describe(call, |active| match active.token.kind {
                    TokenKind::AccessToken => true,
                    TokenKind::RefreshToken => asks_for_refresh_token,
                })
                .await;
        }
        let client = self.authenticate(call, credentials, ClientEndpoint::Introspect).await?;
        let answer = match client.client.settings.client_authentication_method {
            AuthenticationMethod::Public => Err(CallFault::PublicClientIntrospects.into()),
            AuthenticationMethod::ClientSecretBasic | AuthenticationMethod::PrivateKeyJwt => {
                self.describe(call, |active| client.owns(&active.grant)).await
            }
        };
        answer.map_err(|error| client.annotate(error))
    }

    async fn describe(&self, call: &ClientCall, is_visible: impl FnOnce(&ActiveToken) -> bool) -> Result<JsonObject> {
        let active = self.active(call.required("token")?).await?;
        let visible =
            active.filter(|active| check_token(&active.token, &active.client.settings).is_ok()).filter(is_visible);
        let mut answer = JsonObject::from_iter([("active".to_owned(), visible.is_some().into())]);
        if let Some(ActiveToken { token, grant, client, user, configuration }) = visible {
            let sign_in = self.sign_in_of(&grant, user.as_ref()).await?;
            answer.extend(self.token_claims(&client.settings, &grant, sign_in.as_ref(), &token));
            answer.extend(user.as_ref().and_then(|user| groups_claim(user, &token.scopes, &configuration)));
            answer.extend(user.map(|stored| ("username".to_owned(), stored.user.name.into())));
            match token.kind {
                TokenKind::AccessToken => answer.insert("token_type".into(), token_type(&token).into()),
                // It is not meant for any resource server.
                TokenKind::RefreshToken => answer.shift_remove("aud"),
            };
        }
        Ok(answer)
    }

    /// Authenticates the call if it names an API client. The id of one has no colon, so the first reading is enough.
    async fn is_api_client(&self, call: &ClientCall, credentials: &Credentials) -> Result<bool> {
        let (Some(Candidate { client_id, secrets }), Ok(None)) =
            (credentials.candidates.first(), &credentials.assertion)
        else {
            return Ok(false);
        };
        let Some(client) = self.store.read().api_client(client_id).await? else { return Ok(false) };
        call.check_not_repeated(ClientEndpoint::Introspect)?;
        let Some(hash) = find_api_secret(self.store.read(), &client, secrets, self.clock.now()).await? else {
            return Err(CallFault::WrongApiSecret { name: text::quote(&client.name) }.into());
        };
        self.event_log.secret_uses.record(&hash, self.clock.now());
        Ok(true)
    }

    pub(super) async fn revoke(&self, call: &ClientCall) -> Result<()> {
        let client = self.authenticate(call, Credentials::of(call), ClientEndpoint::Revoke).await?;
        self.revoke_token(&client, call).await.map_err(|error| client.annotate(error))
    }

    async fn revoke_token(&self, client: &Authenticated, call: &ClientCall) -> Result<()> {
        let found = self.store.read().token(&secret::token_key(call.required("token")?), self.clock.now()).await?;
        let Some((token, grant)) = found.filter(|(_, grant)| client.owns(grant)) else { return Ok(()) };

        let transaction = self.store.begin().await?;
        match token.kind {
            TokenKind::AccessToken => transaction.delete_token(&token.hash).await?,
            TokenKind::RefreshToken => drop(transaction.delete_grant(grant.id).await?),
        }
        transaction.commit().await?;
        let details = json!({ "token_type": token.kind.to_string() });
        self.event_log
            .record(Event { details, ..self.grant_event(EventType::TokenRevoked, &grant, &call.caller) })
            .await;
        Ok(())
    }
}
