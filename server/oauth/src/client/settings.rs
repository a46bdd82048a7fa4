//! A client's settings, and what they allow.

use jargate_jose::{Algorithm, KeyError, PublicKey, read_keys};
use jiff::SignedDuration;
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, IntoStaticStr};
use utoipa::ToSchema;

use super::{
    profile::{SecurityProfile, SigningAlgorithm},
    urls,
};
use crate::{Fault, Requirement, Scope, Scopes, text};

/// The identity provider id that stands for Jargate's own users.
pub(crate) const LOCAL_PROVIDER_ID: &str = "local";
/// The longest that a signed token can live, and so the time for which a retired key is kept.
pub const MAX_TOKEN_LIFETIME: SignedDuration = SignedDuration::from_hours(30 * 24);

/// A client's settings, under the names that the JSON API gives them. The secret is not among them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Client {
    /// What users see on the sign-in and consent pages. Required.
    pub name: String,
    /// Required, and cannot be changed.
    pub client_id: String,
    /// Disabling a client ends its grants.
    pub enabled: bool,
    pub client_authentication_method: AuthenticationMethod,
    pub grant_types: Vec<GrantType>,
    /// Absolute and without a fragment; `https`, `http` on loopback, or for a public client a private-use scheme.
    pub redirect_url: Option<String>,
    pub additional_redirect_urls: Vec<String>,
    /// Granted when a request names no scope.
    pub default_scopes: Vec<String>,
    /// Granted only on request.
    pub additional_scopes: Vec<String>,
    /// Where users sign in: `local`, or the id of an identity provider.
    pub identity_provider_id: String,
    /// The sign-in page offers these too.
    pub additional_identity_provider_ids: Vec<String>,
    /// Skips the consent page.
    pub consent_disabled: bool,
    /// Only members of these groups can sign in. Empty allows everyone.
    pub allowed_groups: Vec<String>,
    pub access_token_format: AccessTokenFormat,
    /// Added to the `aud` of access tokens.
    pub additional_audiences: Vec<String>,
    /// Seconds for which an authorization code is valid.
    pub access_grant_expires_in: u32,
    /// Seconds for which an access token is valid.
    pub access_token_expires_in: u32,
    pub refresh_token_enabled: bool,
    /// Seconds for which a grant can be refreshed. Rotation does not extend it.
    pub refresh_token_expires_in: u32,
    pub open_id_connect: OpenIdConnect,
    /// Where the client publishes its keys. Takes precedence over `public_jwk`.
    pub jwks_uri: Option<String>,
    /// Public keys as text in any accepted format. They are returned as a JWK Set.
    pub public_jwk: Option<String>,
    /// Refuses authorization requests that are not signed.
    pub require_jar: bool,
    /// The algorithms that request objects may be signed with.
    #[schema(value_type = Vec<String>)]
    pub jar_algorithms: Vec<Algorithm>,
    /// Accepts request objects without `aud`.
    pub jar_allow_missing_audience: bool,
    /// Requires `exp`, `nbf` and a single-use `jti`, and a lifetime of at most 60 minutes.
    pub jar_strict: bool,
    /// Refuses request objects that are not encrypted.
    pub jar_require_encryption: bool,
    /// Holds whatever the other fields say. A profile needs `PRIVATE_KEY_JWT`.
    pub security_profile: SecurityProfile,
    /// Refuses authorization requests that were not pushed (RFC 9126).
    pub require_par: bool,
    /// Refuses token calls without a DPoP proof (RFC 9449), and access tokens that are not bound to a key.
    pub require_dpop: bool,
    /// Refuses authorization requests that do not ask for a signed response (JARM).
    pub require_jarm: bool,
    /// Signs the client's ID tokens, JWT access tokens and JARM responses. Unset, it follows the server's algorithm.
    pub signing_algorithm: Option<SigningAlgorithm>,
}

/// A client's OpenID Connect settings.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct OpenIdConnect {
    /// Seconds for which an ID token is valid.
    pub expiration_time_seconds: u32,
    /// Where a user may be sent after signing out.
    pub post_logout_redirect_url: Option<String>,
    pub additional_post_logout_redirect_urls: Vec<String>,
}

/// How a client proves who it is at the token endpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, EnumString, IntoStaticStr)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE")]
pub enum AuthenticationMethod {
    /// A secret, in the `Authorization` header or in the form.
    ClientSecretBasic,
    PrivateKeyJwt,
    /// No proof but PKCE. Also written `PKCE`.
    #[serde(alias = "PKCE")]
    Public,
}

/// A way of getting tokens.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ToSchema, EnumString, IntoStaticStr,
)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE")]
pub enum GrantType {
    AuthorizationCode,
    ClientCredentials,
}

/// What an access token looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, EnumString, IntoStaticStr)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE")]
pub enum AccessTokenFormat {
    Opaque,
    /// RFC 9068.
    Jwt,
}

/// How far a client has come with JAR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum JarState {
    Required,
    Optional,
    NoKeys,
}

/// Where a client's keys come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeySource<'a> {
    JwksUri(&'a str),
    PlainPublicKey,
}

impl Client {
    /// Whether the client may use `grant`.
    pub fn has_grant(&self, grant: GrantType) -> bool {
        self.grant_types.contains(&grant)
    }

    /// Whether the client has no credentials.
    pub fn is_public(&self) -> bool {
        match self.client_authentication_method {
            AuthenticationMethod::Public => true,
            AuthenticationMethod::ClientSecretBasic | AuthenticationMethod::PrivateKeyJwt => false,
        }
    }

    /// Every registered redirect URL.
    pub fn redirect_urls(&self) -> impl Iterator<Item = &str> {
        self.redirect_url.iter().chain(&self.additional_redirect_urls).map(String::as_str)
    }

    /// Every registered post-logout redirect URL.
    pub fn post_logout_urls(&self) -> impl Iterator<Item = &str> {
        let OpenIdConnect { post_logout_redirect_url, additional_post_logout_redirect_urls, .. } =
            &self.open_id_connect;
        post_logout_redirect_url.iter().chain(additional_post_logout_redirect_urls).map(String::as_str)
    }

    /// Whether `uri` matches a registered redirect URL.
    pub fn allows_redirect_uri(&self, uri: &str) -> bool {
        self.redirect_urls().any(|registered| self.url_matches(registered, uri))
    }

    /// Whether `uri` matches a registered post-logout redirect URL.
    pub fn allows_post_logout_uri(&self, uri: &str) -> bool {
        self.post_logout_urls().any(|registered| self.url_matches(registered, uri))
    }

    fn url_matches(&self, registered: &str, uri: &str) -> bool {
        registered == uri || (self.is_public() && urls::differ_only_in_loopback_port(registered, uri))
    }

    /// Every place where its users can sign in, the default first.
    pub fn identity_provider_ids(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.identity_provider_id).chain(&self.additional_identity_provider_ids).map(String::as_str)
    }

    /// Whether a sign-in through the provider `id`, which may be `local`, counts for this client.
    pub fn has_identity_provider(&self, id: &str) -> bool {
        self.identity_provider_ids().any(|own| own == id)
    }

    /// Every registered scope.
    pub fn scopes(&self) -> impl Iterator<Item = &str> {
        self.default_scopes.iter().chain(&self.additional_scopes).map(String::as_str)
    }

    /// Whether the client's grants may have the scope `id`.
    pub fn allows_scope(&self, id: &str) -> bool {
        if id == Scope::OFFLINE_ACCESS { self.refresh_token_enabled } else { self.scopes().any(|own| own == id) }
    }

    /// The scopes that the client gets when it asks for `requested`, which is a `scope` parameter. Any client may ask
    /// for `offline_access`, and one without refresh tokens does not get it.
    pub fn grantable(&self, requested: Option<&str>) -> Result<Scopes, Fault> {
        let requested = requested.map(Scopes::parse).filter(|scopes| !scopes.is_empty());
        let requested = requested.unwrap_or_else(|| self.default_scopes.iter().map(String::as_str).collect());
        if let Some(id) = requested.iter().find(|id| *id != Scope::OFFLINE_ACCESS && !self.allows_scope(id)) {
            return Err(Fault::ScopeNotAllowed { actual: text::quote(id), allowed: text::list(self.scopes()) });
        }
        Ok(requested.iter().filter(|id| self.allows_scope(id)).collect())
    }

    /// Whether a user who is in `groups` may sign in.
    pub fn allows_groups(&self, groups: &[String]) -> bool {
        self.allowed_groups.is_empty() || self.allowed_groups.iter().any(|allowed| groups.contains(allowed))
    }

    /// The active key source.
    pub fn key_source(&self) -> Option<KeySource<'_>> {
        match (&self.jwks_uri, &self.public_jwk) {
            (Some(uri), _) => Some(KeySource::JwksUri(uri)),
            (None, Some(_)) => Some(KeySource::PlainPublicKey),
            (None, None) => None,
        }
    }

    /// The keys in `public_jwk`, whether or not that is the active source.
    pub fn plain_keys(&self) -> Result<Vec<PublicKey>, KeyError> {
        self.public_jwk.as_ref().map_or(Ok(Vec::new()), |text| read_keys(text.as_bytes()))
    }

    /// Whether signed requests are required, possible or impossible.
    pub fn jar_state(&self) -> JarState {
        match (self.requires(Requirement::SignedRequest), self.key_source()) {
            (true, _) => JarState::Required,
            (false, Some(_)) => JarState::Optional,
            (false, None) => JarState::NoKeys,
        }
    }
}

impl Default for Client {
    fn default() -> Self {
        Self {
            name: String::new(),
            client_id: String::new(),
            enabled: true,
            client_authentication_method: AuthenticationMethod::ClientSecretBasic,
            grant_types: vec![GrantType::AuthorizationCode],
            redirect_url: None,
            additional_redirect_urls: Vec::new(),
            default_scopes: Vec::new(),
            additional_scopes: Vec::new(),
            identity_provider_id: LOCAL_PROVIDER_ID.to_owned(),
            additional_identity_provider_ids: Vec::new(),
            consent_disabled: false,
            allowed_groups: Vec::new(),
            access_token_format: AccessTokenFormat::Opaque,
            additional_audiences: Vec::new(),
            access_grant_expires_in: 60,
            access_token_expires_in: 900,
            refresh_token_enabled: false,
            refresh_token_expires_in: 30 * 86_400,
            open_id_connect: OpenIdConnect::default(),
            jwks_uri: None,
            public_jwk: None,
            require_jar: false,
            jar_algorithms: Algorithm::ALL.to_vec(),
            jar_allow_missing_audience: false,
            jar_strict: false,
            jar_require_encryption: false,
            security_profile: SecurityProfile::None,
            require_par: false,
            require_dpop: false,
            require_jarm: false,
            signing_algorithm: None,
        }
    }
}

impl Default for OpenIdConnect {
    fn default() -> Self {
        Self {
            expiration_time_seconds: 3600,
            post_logout_redirect_url: None,
            additional_post_logout_redirect_urls: Vec::new(),
        }
    }
}
