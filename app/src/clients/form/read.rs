//! Reads a client from the posted form.

use std::collections::BTreeMap;

use jargate_oauth::{Client, OpenIdConnect};

use super::{
    providers::{ADDITIONAL_PROVIDERS, DEFAULT_PROVIDER},
    scopes,
};
use crate::{clients::keys::JWKS_URI, console::PostedForm};

/// Names every field, so that a new one does not compile until it is read here. A validity that is not a number goes
/// into `invalid_numbers`, as it was typed.
pub(super) fn read_client(posted: &PostedForm, invalid_numbers: &mut BTreeMap<&'static str, String>) -> Client {
    let default = Client::default();
    let mut seconds = |field, fallback| {
        let typed = posted.text(field);
        let number = typed.trim().parse::<u32>();
        number.inspect_err(|_| _ = invalid_numbers.insert(field, typed)).unwrap_or(fallback)
    };
    let (default_scopes, additional_scopes) = scopes::read(posted);
    Client {
        name: posted.text("name"),
        client_id: posted.text("client_id"),
        enabled: posted.flag("enabled"),
        client_authentication_method: posted
            .choice("client_authentication_method")
            .unwrap_or(default.client_authentication_method),
        grant_types: posted.choices("grant_types"),
        redirect_url: posted.optional("redirect_url"),
        additional_redirect_urls: posted.lines("additional_redirect_urls"),
        default_scopes,
        additional_scopes,
        identity_provider_id: posted.optional(DEFAULT_PROVIDER).unwrap_or(default.identity_provider_id),
        additional_identity_provider_ids: posted.choices(ADDITIONAL_PROVIDERS),
        consent_disabled: posted.flag("consent_disabled"),
        allowed_groups: posted.lines("allowed_groups"),
        access_token_format: posted.choice("access_token_format").unwrap_or(default.access_token_format),
        additional_audiences: posted.lines("additional_audiences"),
        access_grant_expires_in: seconds("access_grant_expires_in", default.access_grant_expires_in),
        access_token_expires_in: seconds("access_token_expires_in", default.access_token_expires_in),
        refresh_token_enabled: posted.flag("refresh_token_enabled"),
        refresh_token_expires_in: seconds("refresh_token_expires_in", default.refresh_token_expires_in),
        open_id_connect: OpenIdConnect {
            expiration_time_seconds: seconds(
                "open_id_connect.expiration_time_seconds",
                default.open_id_connect.expiration_time_seconds,
            ),
            post_logout_redirect_url: posted.optional("open_id_connect.post_logout_redirect_url"),
            additional_post_logout_redirect_urls: posted.lines("open_id_connect.additional_post_logout_redirect_urls"),
        },
        jwks_uri: posted.optional(JWKS_URI),
        // The draft holds the plain keys.
        public_jwk: None,
        require_jar: posted.flag("require_jar"),
        jar_algorithms: posted.choices("jar_algorithms"),
        jar_allow_missing_audience: posted.flag("jar_allow_missing_audience"),
        jar_strict: posted.flag("jar_strict"),
        jar_require_encryption: posted.flag("jar_require_encryption"),
        security_profile: posted.choice("security_profile").unwrap_or(default.security_profile),
        require_par: posted.flag("require_par"),
        require_dpop: posted.flag("require_dpop"),
        require_jarm: posted.flag("require_jarm"),
        signing_algorithm: posted.choice("signing_algorithm"),
    }
}
