//! The discovery document (OpenID Connect Discovery, RFC 8414).

use jargate_jose::{Algorithm, CONTENT_ENCRYPTION_ALGORITHMS, KEY_MANAGEMENT_ALGORITHMS};
use serde_json::{Value, json};

use crate::{EncryptionSettings, Issuer};

/// The one authentication level that a sign-in reaches.
pub const ACR_PASSWORD: &str = "urn:oasis:names:tc:SAML:2.0:ac:classes:Password";

/// Describes the server. `signing` has the algorithms of the keys that live ID tokens can be signed with.
pub fn discovery(issuer: &Issuer, scopes: &[&str], signing: &[Algorithm], encryption: EncryptionSettings) -> Value {
    let confidential = ["client_secret_basic", "client_secret_post", "private_key_jwt"];
    let all_methods = [confidential.as_slice(), &["none"]].concat();
    let mut document = json!({
        "issuer": issuer.as_str(),
        "authorization_endpoint": issuer.endpoint("authorize"),
        "pushed_authorization_request_endpoint": issuer.endpoint("par"),
        "require_pushed_authorization_requests": false,
        "token_endpoint": issuer.endpoint("token"),
        "userinfo_endpoint": issuer.endpoint("userinfo"),
        "jwks_uri": issuer.endpoint("keys"),
        "revocation_endpoint": issuer.endpoint("revoke"),
        "introspection_endpoint": issuer.endpoint("introspect"),
        "end_session_endpoint": issuer.endpoint("logout"),
        "scopes_supported": scopes,
        "response_types_supported": ["code"],
        "response_modes_supported": ["query", "form_post", "jwt", "query.jwt", "form_post.jwt"],
        "authorization_signing_alg_values_supported": signing,
        "grant_types_supported": ["authorization_code", "client_credentials", "refresh_token"],
        "code_challenge_methods_supported": ["S256"],
        "prompt_values_supported": ["none", "login", "consent", "select_account"],
        "acr_values_supported": [ACR_PASSWORD],
        "ui_locales_supported": ["en", "nl"],
        "subject_types_supported": ["public"],
        "id_token_signing_alg_values_supported": signing,
        "dpop_signing_alg_values_supported": Algorithm::SUPPORTED,
        "claims_supported": [
            "iss", "sub", "aud", "exp", "iat", "auth_time", "nonce", "acr", "amr", "sid",
            "name", "given_name", "family_name", "preferred_username", "email", "email_verified", "groups",
        ],
        "claims_parameter_supported": false,
        "authorization_response_iss_parameter_supported": true,
        "request_parameter_supported": true,
        "request_uri_parameter_supported": false,
        "request_object_signing_alg_values_supported": Algorithm::SUPPORTED,
    });
    let endpoints = [("token", &*all_methods), ("revocation", &all_methods), ("introspection", &confidential)];
    for (endpoint, methods) in endpoints {
        document[format!("{endpoint}_endpoint_auth_methods_supported")] = json!(methods);
        document[format!("{endpoint}_endpoint_auth_signing_alg_values_supported")] = json!(Algorithm::SUPPORTED);
    }
    if encryption.enabled {
        document["request_object_encryption_alg_values_supported"] = json!(KEY_MANAGEMENT_ALGORITHMS);
        document["request_object_encryption_enc_values_supported"] = json!(CONTENT_ENCRYPTION_ALGORITHMS);
    }
    document
}
