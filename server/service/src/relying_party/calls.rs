//! The calls to a provider's endpoints.

use base64::{Engine, prelude::BASE64_STANDARD};
use jargate_jose::SigningKey;
use jargate_oauth::{
    ASSERTION_TYPE, IdentityProvider, ProviderAuthenticationMethod, ProviderFault, ProviderMetadata, ProviderTokens,
};
use jiff::Timestamp;
use serde_json::json;
use url::{Url, form_urlencoded};
use uuid::Uuid;

use super::failure::SignInError;
use crate::{
    Error,
    outbound::{HttpClient, HttpError, Request},
};

const JSON: &str = "application/json";
const ASSERTION_SECONDS: i64 = 60;

pub(super) fn unavailable(what: &'static str, url: &str, cause: impl ToString) -> ProviderFault {
    ProviderFault::Unavailable { what, url: url.to_owned(), cause: cause.to_string() }
}

pub(super) async fn discover(
    http: &HttpClient,
    provider: &IdentityProvider,
) -> Result<ProviderMetadata, ProviderFault> {
    let url = provider.discovery_url();
    let response = http.get(Request::new(&url, JSON)).await;
    ProviderMetadata::parse(&response.map_err(|cause| unavailable("discovery document", &url, cause))?.body, provider)
}

pub(super) async fn userinfo(http: &HttpClient, url: &Url, access_token: &str) -> Result<Vec<u8>, ProviderFault> {
    let request = Request { authorization: Some(format!("Bearer {access_token}")), ..Request::new(url.as_str(), JSON) };
    Ok(http.get(request).await.map_err(|cause| unavailable("userinfo endpoint", url.as_str(), cause))?.body)
}

/// The exchange of a code for tokens.
pub(super) struct CodeExchange<'a> {
    pub(super) http: &'a HttpClient,
    pub(super) provider: &'a IdentityProvider,
    pub(super) metadata: &'a ProviderMetadata,
    pub(super) code: &'a str,
    pub(super) code_verifier: &'a str,
    pub(super) redirect_uri: &'a str,
}

impl CodeExchange<'_> {
    pub(super) async fn run(
        &self,
        secret: &str,
        key: &SigningKey,
        now: Timestamp,
    ) -> Result<ProviderTokens, SignInError> {
        let client_id = self.provider.client_id.as_str();
        let outcome = match self.provider.client_authentication_method {
            ProviderAuthenticationMethod::ClientSecretBasic => self.post(Some(basic(client_id, secret)), &[]).await,
            ProviderAuthenticationMethod::ClientSecretPost => {
                self.post(None, &[("client_id", client_id), ("client_secret", secret)]).await
            }
            ProviderAuthenticationMethod::PrivateKeyJwt => return self.with_either_audience(key, now).await,
        };
        Ok(outcome.map_err(|fault| without_secret(fault, secret))?)
    }

    /// FAPI 2.0 accepts only the issuer as `aud`, and OpenID Connect Core section 9 names the token endpoint.
    /// Providers follow one or the other, and discovery does not tell which.
    async fn with_either_audience(&self, key: &SigningKey, now: Timestamp) -> Result<ProviderTokens, SignInError> {
        match self.with_assertion(&self.metadata.issuer, key, now).await {
            Err(SignInError::Fault(fault)) if fault.provider_error() == Some("invalid_client") => {
                self.with_assertion(self.metadata.token_endpoint.as_str(), key, now).await
            }
            outcome => outcome,
        }
    }

    async fn with_assertion(&self, aud: &str, key: &SigningKey, now: Timestamp) -> Result<ProviderTokens, SignInError> {
        let (id, iat) = (self.provider.client_id.as_str(), now.as_second());
        let claims = json!({"iss": id, "sub": id, "aud": aud, "jti": Uuid::new_v4(), "iat": iat, "exp": iat + ASSERTION_SECONDS});
        let assertion = key.sign("JWT", &claims).map_err(Error::internal)?;
        let fields = [("client_id", id), ("client_assertion_type", ASSERTION_TYPE), ("client_assertion", &assertion)];
        Ok(self.post(None, &fields).await?)
    }

    async fn post(
        &self,
        authorization: Option<String>,
        proof: &[(&str, &str)],
    ) -> Result<ProviderTokens, ProviderFault> {
        let grant = [
            ("grant_type", "authorization_code"),
            ("code", self.code),
            ("redirect_uri", self.redirect_uri),
            ("code_verifier", self.code_verifier),
        ];
        let form = form_urlencoded::Serializer::new(String::new()).extend_pairs(grant).extend_pairs(proof).finish();
        let url = self.metadata.token_endpoint.as_str();
        let failed = |cause| unavailable("token endpoint", url, cause);
        let response =
            self.http.post(Request { authorization, ..Request::new(url, JSON) }, form).await.map_err(failed)?;
        match ProviderTokens::parse(&response.body) {
            Err(fault) if fault.provider_error().is_some() => Err(fault),
            _ if !response.status.is_success() => Err(failed(HttpError::for_status(response.status))),
            outcome => outcome,
        }
    }
}

/// RFC 6749 section 2.3.1. `~` needs no escape, is in many secrets of Entra ID, and not every provider decodes.
fn basic(client_id: &str, secret: &str) -> String {
    let encode = |text: &str| form_urlencoded::byte_serialize(text.as_bytes()).collect::<String>().replace("%7E", "~");
    format!("Basic {}", BASE64_STANDARD.encode(format!("{}:{}", encode(client_id), encode(secret))))
}

/// A provider may repeat what it was sent, and its description goes to the activity log.
fn without_secret(mut fault: ProviderFault, secret: &str) -> ProviderFault {
    if let ProviderFault::TokenError { description: Some(description), .. } = &mut fault {
        *description = description.replace(secret, "[secret]");
    }
    fault
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn basic_credentials_are_form_encoded_except_for_unreserved_characters() {
        assert_eq!(basic("a:b", "x~y.z +"), format!("Basic {}", BASE64_STANDARD.encode("a%3Ab:x~y.z+%2B")));
    }
}
