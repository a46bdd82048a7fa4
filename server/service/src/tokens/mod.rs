//! The token endpoint, and the endpoints that take its tokens.

mod advice;
mod assertion;
mod authentication;
mod binding;
mod call;
mod claims;
mod context;
mod credentials;
mod fault;
mod grants;
mod inspection;
mod issue;
mod proof;
mod push;
mod refusal;
mod usage;
mod userinfo;

pub use call::{ClientCall, ClientEndpoint, UnreadableCall};
use context::Tokens;
pub use inspection::ProofInspection;
pub use issue::TokenResponse;
use jargate_jose::JsonObject;
use jargate_oauth::CredentialReport;
pub use refusal::RecordedCredentials;
use tracing::instrument;
pub use userinfo::{TokenScheme, UserinfoCall};

use crate::{Actor, Caller, ProtocolError, Service, service::Components};

type Result<T> = std::result::Result<T, ProtocolError>;

impl Service {
    /// Answers the token endpoint, for a request without a `DPoP` header.
    #[instrument(level = "debug", skip_all)]
    pub async fn token(&self, call: &ClientCall) -> Result<TokenResponse> {
        self.token_with_proof(call, &[]).await
    }

    /// Answers the token endpoint. `proofs` has the value of each `DPoP` header.
    #[instrument(level = "debug", skip_all)]
    pub async fn token_with_proof(&self, call: &ClientCall, proofs: &[String]) -> Result<TokenResponse> {
        let tokens = self.tokens();
        tokens.reported(ClientEndpoint::Token, &call.caller, tokens.token(call, proofs).await).await
    }

    /// [`Service::userinfo_call`] with a bearer token.
    #[instrument(level = "debug", skip_all)]
    pub async fn userinfo(&self, access_token: &str) -> Result<JsonObject> {
        self.userinfo_call(&UserinfoCall { access_token, scheme: TokenScheme::Bearer, caller: Caller::default() }).await
    }

    /// Answers the userinfo endpoint (OpenID Connect Core section 5.3).
    #[instrument(level = "debug", skip_all)]
    pub async fn userinfo_call(&self, call: &UserinfoCall<'_>) -> Result<JsonObject> {
        let tokens = self.tokens();
        tokens.reported(ClientEndpoint::Userinfo, &call.caller, tokens.userinfo(call).await).await
    }

    /// Answers the introspection endpoint (RFC 7662). A client sees its own tokens, and an API client all,
    /// but a refresh token only if `token_type_hint` asks for one.
    #[instrument(level = "debug", skip_all)]
    pub async fn introspect(&self, call: &ClientCall) -> Result<JsonObject> {
        let tokens = self.tokens();
        tokens.reported(ClientEndpoint::Introspect, &call.caller, tokens.introspect(call).await).await
    }

    /// Answers the revocation endpoint (RFC 7009). A refresh token ends its whole grant. A token that is unknown
    /// or another client's gets the same answer, and nothing happens.
    #[instrument(level = "debug", skip_all)]
    pub async fn revoke(&self, call: &ClientCall) -> Result<()> {
        let tokens = self.tokens();
        tokens.reported(ClientEndpoint::Revoke, &call.caller, tokens.revoke(call).await).await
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

    /// Explains what `endpoint` would do with a client assertion now.
    #[instrument(level = "debug", skip_all)]
    pub async fn inspect_assertion(
        &self,
        _: &Actor,
        assertion: &str,
        endpoint: ClientEndpoint,
    ) -> crate::Result<CredentialReport> {
        self.tokens().inspect_assertion(assertion, endpoint).await
    }

    /// Explains what an endpoint would do with a DPoP proof now.
    #[instrument(level = "debug", skip_all)]
    pub async fn inspect_proof(&self, _: &Actor, inspection: ProofInspection<'_>) -> crate::Result<CredentialReport> {
        self.tokens().inspect_proof(inspection).await
    }

    pub(crate) fn tokens(&self) -> Tokens<'_> {
        let Components { store, group_commit, issuer, clock, vault, configuration, jwks, event_log, metrics, .. } =
            &*self.0;
        Tokens { store, group_commit, issuer, clock: clock.as_ref(), vault, configuration, jwks, event_log, metrics }
    }
}
