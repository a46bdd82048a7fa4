//! A provider's discovery document (OpenID Connect Discovery section 3).

use jargate_jose::{Algorithm, JsonObject, parse_json_object};
use serde_json::Value;
use url::Url;

use super::{fault::ProviderFault, settings::IdentityProvider};
use crate::{Scopes, parse_jwks_uri, text};

const WHAT: &str = "discovery document";

/// What a provider says about itself.
#[derive(Clone, Debug)]
pub struct ProviderMetadata {
    /// Exactly as it stands in the provider's tokens.
    pub issuer: String,
    pub authorization_endpoint: Url,
    pub token_endpoint: Url,
    pub jwks_uri: Url,
    pub userinfo_endpoint: Option<Url>,
    document: JsonObject,
}

impl ProviderMetadata {
    /// Reads the document that was fetched for `provider`.
    pub fn parse(body: &[u8], provider: &IdentityProvider) -> Result<Self, ProviderFault> {
        let document = parse_json_object(body).map_err(|cause| ProviderFault::invalid(WHAT, cause))?;
        let missing = |name| ProviderFault::invalid(WHAT, format!("it has no {name}"));
        let issuer = document.get("issuer").and_then(Value::as_str).ok_or_else(|| missing("issuer"))?;
        // Section 4.3: otherwise one provider could speak for the users of another.
        if !provider.has_issuer(issuer) {
            let (actual, expected) = (text::quote(issuer), text::quote(&provider.issuer_uri));
            return Err(ProviderFault::WrongIssuer { what: WHAT, actual, expected });
        }
        let required = |name| endpoint(&document, name)?.ok_or_else(|| missing(name));
        Ok(Self {
            issuer: issuer.to_owned(),
            authorization_endpoint: required("authorization_endpoint")?,
            token_endpoint: required("token_endpoint")?,
            jwks_uri: required("jwks_uri")?,
            userinfo_endpoint: endpoint(&document, "userinfo_endpoint")?,
            document,
        })
    }

    /// Whether every authorization response has `iss` (RFC 9207 section 3).
    pub(super) fn promises_response_issuer(&self) -> bool {
        self.document.get("authorization_response_iss_parameter_supported") == Some(&Value::Bool(true))
    }

    /// Where the document does not list what a sign-in needs. Such lists are often incomplete, so these only warn.
    pub fn warnings(&self, provider: &IdentityProvider) -> Vec<String> {
        let (method, scopes) = (provider.client_authentication_method.into(), Scopes::parse(&provider.scopes));
        let needs = [
            ("response_types_supported", "code"),
            ("token_endpoint_auth_methods_supported", method),
            ("code_challenge_methods_supported", "S256"),
        ];
        let needs = needs.into_iter().chain(scopes.iter().map(|scope| ("scopes_supported", scope)));
        let unlisted = needs.filter_map(|(name, needed)| {
            let listed = self.list(name).filter(|listed| !listed.contains(&needed))?;
            Some(format!("The provider does not list {needed} in {name}, only {}", text::quote(&listed.join(", "))))
        });
        let algorithms = self.list("id_token_signing_alg_values_supported");
        let unusable = algorithms.filter(|listed| !listed.iter().any(|name| name.parse::<Algorithm>().is_ok()));
        let unusable = unusable.map(|listed| {
            format!(
                "The provider signs ID tokens only with {}; give it a key for RS256",
                text::quote(&listed.join(", "))
            )
        });
        unlisted.chain(unusable).collect()
    }

    fn list(&self, name: &str) -> Option<Vec<&str>> {
        Some(self.document.get(name)?.as_array()?.iter().filter_map(Value::as_str).collect())
    }
}

fn endpoint(document: &JsonObject, name: &str) -> Result<Option<Url>, ProviderFault> {
    let url = document.get(name).and_then(Value::as_str).filter(|url| !url.is_empty());
    url.map(parse_jwks_uri).transpose().map_err(|cause| ProviderFault::invalid(WHAT, format!("{name}: {cause}")))
}
