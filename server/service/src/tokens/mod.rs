//! The token endpoint, and the endpoints that take its tokens.

mod authentication;
mod call;
mod context;
mod grants;
mod issue;
mod usage;

pub use call::ClientCall;
use call::Result;
use context::Tokens;
pub(crate) use issue::ID_TOKEN_TYPE;
pub use issue::TokenResponse;
use jargate_jose::JsonObject;
use tracing::instrument;

use crate::{Service, service::Components};

impl Service {
    /// Answers the token endpoint.
    #[instrument(level = "debug", skip_all)]
    pub async fn token(&self, call: &ClientCall) -> Result<TokenResponse> {
        self.tokens().token(call).await
    }

    /// Answers the userinfo endpoint (OpenID Connect Core section 5.3).
    #[instrument(level = "debug", skip_all)]
    pub async fn userinfo(&self, access_token: &str) -> Result<JsonObject> {
        self.tokens().userinfo(access_token).await
    }

    /// Answers the introspection endpoint (RFC 7662). A client sees its own tokens, and an API client all.
    #[instrument(level = "debug", skip_all)]
    pub async fn introspect(&self, call: &ClientCall) -> Result<JsonObject> {
        self.tokens().introspect(call).await
    }

    /// Answers the revocation endpoint (RFC 7009). A refresh token takes its grant with it. A token that is unknown
    /// or another client's gets the same answer, and nothing happens.
    #[instrument(level = "debug", skip_all)]
    pub async fn revoke(&self, call: &ClientCall) -> Result<()> {
        self.tokens().revoke(call).await
    }

    fn tokens(&self) -> Tokens<'_> {
        let Components { store, issuer, clock, vault, configuration, jwks, event_log, metrics, .. } = &*self.0;
        Tokens { store, issuer, clock: clock.as_ref(), vault, configuration, jwks, event_log, metrics }
    }
}
