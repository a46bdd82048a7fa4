//! An identity provider's settings.

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, IntoStaticStr};
use utoipa::ToSchema;

use crate::Issuer;

/// An OpenID provider that users sign in with, under the names that the JSON API gives its settings.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct IdentityProvider {
    /// Letters, digits, `-`, `_` and `.`. Required, and cannot be changed. `local` is taken.
    pub id: String,
    /// What users see on the sign-in page. Required.
    pub name: String,
    /// Disabling a provider ends the sessions and grants that came through it.
    pub enabled: bool,
    /// The provider's issuer identifier, under which its discovery document is found. Required.
    pub issuer_uri: String,
    /// Jargate's client id at the provider. Required.
    pub client_id: String,
    pub client_authentication_method: ProviderAuthenticationMethod,
    /// The scopes to ask for, separated by spaces. They include `openid`.
    pub scopes: String,
    /// The claim with the username. Without it, `email` is used, and then `sub`.
    pub username_claim: String,
    /// The claim with the groups: one of exactly this name, or else a path such as `realm_access.roles`.
    pub groups_claim: String,
    /// Members of these groups can sign in to the console as an Admin.
    pub console_admin_groups: Vec<String>,
    /// Members of these groups can sign in to the console as an Operator.
    pub console_operator_groups: Vec<String>,
}

/// How Jargate proves who it is at a provider's token endpoint (OpenID Connect Core section 9).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, Display, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum ProviderAuthenticationMethod {
    #[serde(alias = "CLIENT_SECRET_BASIC")]
    ClientSecretBasic,
    #[serde(alias = "CLIENT_SECRET_POST")]
    ClientSecretPost,
    /// With the server's current signing key.
    #[serde(alias = "PRIVATE_KEY_JWT")]
    PrivateKeyJwt,
}

impl ProviderAuthenticationMethod {
    /// Whether the method needs a client secret.
    pub fn uses_secret(self) -> bool {
        match self {
            Self::ClientSecretBasic | Self::ClientSecretPost => true,
            Self::PrivateKeyJwt => false,
        }
    }
}

impl IdentityProvider {
    /// The id that stands for Jargate's own users.
    pub const LOCAL_ID: &str = crate::client::LOCAL_PROVIDER_ID;

    /// Where the provider sends users back to.
    pub fn redirect_uri(&self, issuer: &Issuer) -> String {
        issuer.endpoint(&format!("idps/{}/callback", self.id))
    }

    /// Where the provider describes itself (OpenID Connect Discovery section 4.1).
    pub fn discovery_url(&self) -> String {
        format!("{}{DISCOVERY_PATH}", without_slash(&self.issuer_uri))
    }

    /// Whether `issuer` is this provider's. Some end theirs with a slash, which is easily lost or added in copying.
    pub fn has_issuer(&self, issuer: &str) -> bool {
        without_slash(&self.issuer_uri) == without_slash(issuer)
    }

    /// Whether anyone can sign in to the console through it.
    pub fn has_console_groups(&self) -> bool {
        !self.console_admin_groups.is_empty() || !self.console_operator_groups.is_empty()
    }
}

pub(super) const DISCOVERY_PATH: &str = "/.well-known/openid-configuration";

fn without_slash(issuer: &str) -> &str {
    issuer.strip_suffix('/').unwrap_or(issuer)
}

impl Default for IdentityProvider {
    fn default() -> Self {
        Self {
            id: String::new(),
            name: String::new(),
            enabled: true,
            issuer_uri: String::new(),
            client_id: String::new(),
            client_authentication_method: ProviderAuthenticationMethod::ClientSecretBasic,
            scopes: "openid profile email".to_owned(),
            username_claim: "preferred_username".to_owned(),
            groups_claim: "groups".to_owned(),
            console_admin_groups: Vec::new(),
            console_operator_groups: Vec::new(),
        }
    }
}
