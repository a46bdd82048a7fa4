//! What can be done with a token: userinfo, introspection and revocation.

use std::sync::Arc;

use jargate_jose::JsonObject;
use jargate_oauth::{AuthenticationMethod, Client, ErrorCode, Scope};
use jargate_store::{Event, EventType, Grant, Token, TokenKind, User};
use serde_json::json;

use super::{
    call::{ClientCall, Result},
    context::Tokens,
    issue::user_claims,
};
use crate::{ProtocolError, accounts::authenticate_api_client, configuration::LoadedClient, secret};

/// A token that can be used now.
struct Active {
    token: Token,
    grant: Grant,
    client: Arc<LoadedClient>,
    user: Option<User>,
}

impl Tokens<'_> {
    /// JWT access tokens are looked up by their hash too, so revoking one holds here.
    async fn active(&self, value: &str) -> Result<Option<Active>> {
        let found = self.store.read().token(&secret::hash(value), self.clock.now()).await?;
        let Some((token, grant)) = found.filter(|(token, _)| !token.used) else { return Ok(None) };
        let client = self.configuration.find_client(&*self.configuration.current().await?, &grant.client_id).await?;
        let user = match grant.user_id {
            Some(id) => self.store.read().user(id).await?.filter(|user| user.enabled),
            None => None,
        };
        let accepts =
            |client: &Client| client.enabled && (token.kind == TokenKind::AccessToken || client.refresh_token_enabled);
        let client = client.filter(|client| accepts(&client.settings) && user.is_some() == grant.user_id.is_some());
        Ok(client.map(|client| Active { token, grant, client, user }))
    }

    pub(super) async fn userinfo(&self, access_token: &str) -> Result<JsonObject> {
        match self.active(access_token).await?.filter(|active| active.token.kind == TokenKind::AccessToken) {
            Some(Active { token, user: Some(user), .. }) if token.scopes.contains(Scope::OPENID) => {
                Ok(user_claims(&user, &token.scopes))
            }
            Some(_) => Err(ProtocolError::new(
                ErrorCode::InsufficientScope,
                "Userinfo needs a user's token with the scope openid",
            )),
            None => Err(ProtocolError::new(ErrorCode::InvalidToken, "The access token is unknown, expired or revoked")),
        }
    }

    pub(super) async fn introspect(&self, call: &ClientCall) -> Result<JsonObject> {
        let asker = self.introspecting_client(call).await?;
        let active = self.active(call.required("token")?).await?;
        let visible = active.filter(|active| asker.is_none_or(|client_id| client_id == active.grant.client_id));

        let mut answer = JsonObject::from_iter([("active".to_owned(), visible.is_some().into())]);
        if let Some(Active { token, grant, client, user }) = visible {
            answer.extend(self.token_claims(&client.settings, &grant, &token));
            answer.extend(user.map(|user| ("username".to_owned(), user.name.into())));
            match token.kind {
                TokenKind::AccessToken => answer.insert("token_type".into(), "Bearer".into()),
                // Without an audience or the Bearer type, no resource server takes it for an access token.
                TokenKind::RefreshToken => answer.shift_remove("aud"),
            };
        }
        Ok(answer)
    }

    /// The id of the client that asks, or nothing if it is an API client.
    async fn introspecting_client(&self, call: &ClientCall) -> Result<Option<String>> {
        if let Some(basic) = &call.basic
            && authenticate_api_client(self.store.read(), basic).await?.is_some()
        {
            return call.check_no_repetition().map(|()| None);
        }
        let client = self.authenticate(call, "introspect").await?.client;
        if client.settings.client_authentication_method == AuthenticationMethod::Public {
            return Err(ProtocolError::new(ErrorCode::InvalidClient, "A public client cannot introspect tokens"));
        }
        Ok(Some(client.settings.client_id.clone()))
    }

    pub(super) async fn revoke(&self, call: &ClientCall) -> Result<()> {
        let client = self.authenticate(call, "revoke").await?;
        let found = self.store.read().token(&secret::hash(call.required("token")?), self.clock.now()).await?;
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
