//! The token endpoint, and the endpoints that take its tokens.

mod advice;
mod authentication;
mod call;
mod context;
mod credentials;
mod fault;
mod grants;
mod issue;
mod refusal;
mod usage;

pub use call::{ClientCall, ClientEndpoint, UnreadableCall};
use context::Tokens;
pub use issue::TokenResponse;
use jargate_jose::JsonObject;
use tracing::instrument;

use crate::{ProtocolError, Service, service::Components};

type Result<T> = std::result::Result<T, ProtocolError>;

impl Service {
    /// Answers the token endpoint.
    #[instrument(level = "debug", skip_all)]
    pub async fn token(&self, call: &ClientCall) -> Result<TokenResponse> {
        let tokens = self.tokens();
        tokens.reporting(ClientEndpoint::Token, &call.caller, tokens.token(call)).await
    }

    /// Answers the userinfo endpoint (OpenID Connect Core section 5.3).
    #[instrument(level = "debug", skip_all)]
    pub async fn userinfo(&self, access_token: &str) -> Result<JsonObject> {
        self.tokens().userinfo(access_token).await
    }

    /// Answers the introspection endpoint (RFC 7662). A client sees its own tokens, and an API client all,
    /// but a refresh token only if `token_type_hint` asks for one.
    #[instrument(level = "debug", skip_all)]
    pub async fn introspect(&self, call: &ClientCall) -> Result<JsonObject> {
        let tokens = self.tokens();
        tokens.reporting(ClientEndpoint::Introspect, &call.caller, tokens.introspect(call)).await
    }

    /// Answers the revocation endpoint (RFC 7009). A refresh token ends its whole grant. A token that is unknown
    /// or another client's gets the same answer, and nothing happens.
    #[instrument(level = "debug", skip_all)]
    pub async fn revoke(&self, call: &ClientCall) -> Result<()> {
        let tokens = self.tokens();
        tokens.reporting(ClientEndpoint::Revoke, &call.caller, tokens.revoke(call)).await
    }

    /// Refuses a request of which only the part in `call` could be read, and records it like any other refusal.
    #[instrument(level = "debug", skip_all)]
    pub async fn refuse_call(
        &self,
        endpoint: ClientEndpoint,
        call: &ClientCall,
        cause: UnreadableCall,
    ) -> ProtocolError {
        let tokens = self.tokens();
        tokens.report(endpoint, &call.caller, tokens.refuse_unreadable(call, cause.into()).await).await
    }

    fn tokens(&self) -> Tokens<'_> {
        let Components { store, issuer, clock, vault, configuration, jwks, event_log, metrics, .. } = &*self.0;
        Tokens { store, issuer, clock: clock.as_ref(), vault, configuration, jwks, event_log, metrics }
    }
}
