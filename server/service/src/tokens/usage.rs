//! What can be done with a token: userinfo, introspection and revocation.

use std::sync::Arc;

use jargate_jose::JsonObject;
use jargate_oauth::{AuthenticationMethod, Client, ErrorCode, Scope};
use jargate_store::{Event, EventType, Grant, Token, TokenKind, User};
use serde_json::json;

use super::{ClientCall, Result, mint::user_claims};
use crate::{Error, ProtocolError, Service, configuration::LoadedClient, secret};

/// A token that can be used now.
struct Active {
    token: Token,
    grant: Grant,
    client: Arc<LoadedClient>,
    user: Option<User>,
}

impl Service {
    /// JWT access tokens are looked up by their hash too, so revoking one holds here.
    async fn active(&self, value: &str) -> Result<Option<Active>> {
        let found = self.read().token(&secret::hash(value), self.now()).await?;
        let Some((token, grant)) = found.filter(|(token, _)| !token.used) else { return Ok(None) };
        let client = self.find_client(&*self.configuration().await?, &grant.client_id).await?;
        let user = match grant.user_id {
            Some(id) => self.read().user(id).await?.filter(|user| user.enabled),
            None => None,
        };
        let accepts =
            |client: &Client| client.enabled && (token.kind == TokenKind::AccessToken || client.refresh_token_enabled);
        let client = client.filter(|client| accepts(&client.settings) && user.is_some() == grant.user_id.is_some());
        Ok(client.map(|client| Active { token, grant, client, user }))
    }

    /// Answers the userinfo endpoint (OpenID Connect Core section 5.3).
    pub async fn userinfo(&self, access_token: &str) -> Result<JsonObject> {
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

    /// Answers the introspection endpoint (RFC 7662). A client sees its own tokens, and an API client all.
    pub async fn introspect(&self, call: &ClientCall) -> Result<JsonObject> {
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
        if let Some(basic) = &call.basic {
            match self.api_actor(basic, &call.caller).await {
                Ok(_) => return call.check_no_repetition().map(|()| None),
                Err(Error::Unauthorized) => {}
                Err(error) => return Err(error.into()),
            }
        }
        let client = self.authenticate(call, "introspect").await?.client;
        if client.settings.client_authentication_method == AuthenticationMethod::Public {
            return Err(ProtocolError::new(ErrorCode::InvalidClient, "A public client cannot introspect tokens"));
        }
        Ok(Some(client.settings.client_id.clone()))
    }

    /// Answers the revocation endpoint (RFC 7009). A refresh token takes its grant with it. A token that is unknown
    /// or another client's gets the same answer, and nothing happens.
    pub async fn revoke(&self, call: &ClientCall) -> Result<()> {
        let client = self.authenticate(call, "revoke").await?;
        let found = self.read().token(&secret::hash(call.required("token")?), self.now()).await?;
        let Some((token, grant)) = found.filter(|(_, grant)| client.owns(grant)) else { return Ok(()) };

        let transaction = self.0.store.begin().await?;
        match token.kind {
            TokenKind::AccessToken => transaction.delete_token(&token.hash).await?,
            TokenKind::RefreshToken => drop(transaction.delete_grant(grant.id).await?),
        }
        transaction.commit().await?;
        let details = json!({ "token_type": token.kind.to_string() });
        self.record(Event { details, ..self.grant_event(EventType::TokenRevoked, &grant, &call.caller) }).await;
        Ok(())
    }
}
