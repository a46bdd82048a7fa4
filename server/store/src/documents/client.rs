//! `clients.settings`.

use jargate_jose::Algorithm;
use jargate_oauth::{
    AccessTokenFormat, AuthenticationMethod, Client, GrantType, IdentityProvider, OpenIdConnect, SecurityProfile,
    SigningAlgorithm,
};

use super::stored::{Stored, stored_enum, stored_struct};

stored_struct!(ClientDocument for Client {
    name: String,
    client_id: String,
    enabled: bool,
    client_authentication_method: StoredAuthenticationMethod,
    grant_types: Vec<StoredGrantType>,
    redirect_url: Option<String>,
    additional_redirect_urls: Vec<String>,
    default_scopes: Vec<String>,
    additional_scopes: Vec<String>,
    #[serde(default = "local")]
    identity_provider_id: String,
    #[serde(default)]
    additional_identity_provider_ids: Vec<String>,
    consent_disabled: bool,
    #[serde(default)]
    allowed_groups: Vec<String>,
    access_token_format: StoredAccessTokenFormat,
    additional_audiences: Vec<String>,
    access_grant_expires_in: u32,
    access_token_expires_in: u32,
    refresh_token_enabled: bool,
    refresh_token_expires_in: u32,
    open_id_connect: OpenIdConnectDocument,
    jwks_uri: Option<String>,
    public_jwk: Option<String>,
    require_jar: bool,
    jar_algorithms: Vec<Algorithm>,
    jar_allow_missing_audience: bool,
    jar_strict: bool,
    jar_require_encryption: bool,
    #[serde(default = "no_profile")]
    security_profile: StoredSecurityProfile,
    #[serde(default)]
    require_par: bool,
    #[serde(default)]
    require_dpop: bool,
    #[serde(default)]
    require_jarm: bool,
    #[serde(default)]
    signing_algorithm: Option<StoredSigningAlgorithm>,
});

fn local() -> String {
    IdentityProvider::LOCAL_ID.to_owned()
}

stored_struct!(OpenIdConnectDocument for OpenIdConnect {
    expiration_time_seconds: u32,
    post_logout_redirect_url: Option<String>,
    additional_post_logout_redirect_urls: Vec<String>,
});

stored_enum!(StoredAuthenticationMethod for AuthenticationMethod {
    ClientSecretBasic = "CLIENT_SECRET_BASIC",
    PrivateKeyJwt = "PRIVATE_KEY_JWT",
    Public = "PUBLIC",
});

stored_enum!(StoredGrantType for GrantType {
    AuthorizationCode = "AUTHORIZATION_CODE",
    ClientCredentials = "CLIENT_CREDENTIALS",
});

stored_enum!(StoredAccessTokenFormat for AccessTokenFormat {
    Opaque = "OPAQUE",
    Jwt = "JWT",
});

stored_enum!(StoredSecurityProfile for SecurityProfile {
    None = "NONE",
    Fapi2 = "FAPI2",
    Fapi2MessageSigning = "FAPI2_MESSAGE_SIGNING",
});

fn no_profile() -> StoredSecurityProfile {
    StoredSecurityProfile::None
}

stored_enum!(StoredSigningAlgorithm for SigningAlgorithm {
    Rs256 = "RS256",
    Ps256 = "PS256",
    Es256 = "ES256",
});
