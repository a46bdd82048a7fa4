//! What scopes release about a user (OpenID Connect Core section 5.4).

use jargate_jose::JsonObject;
use jargate_oauth::{Scope, Scopes};
use jargate_store::StoredUser;
use serde_json::{Value, json};

use crate::configuration_cache::Configuration;

/// The members of a JSON object that have a value.
pub(super) fn without_nulls(claims: Value) -> JsonObject {
    let Value::Object(mut claims) = claims else { return JsonObject::new() };
    claims.retain(|_, value| !value.is_null());
    claims
}

/// The claims of ID tokens and userinfo.
pub(super) fn user_claims(stored: &StoredUser, scopes: &Scopes, configuration: &Configuration) -> JsonObject {
    let StoredUser { user, profile, .. } = stored;
    let mut claims = without_nulls(json!({ "sub": user.id }));
    if scopes.contains(Scope::PROFILE) {
        claims.extend(without_nulls(json!({
            "name": profile.name.as_ref().unwrap_or(&user.name),
            "given_name": profile.given_name,
            "family_name": profile.family_name,
            "preferred_username": user.name,
        })));
    }
    if scopes.contains(Scope::EMAIL) && user.email.is_some() {
        claims.extend(without_nulls(json!({ "email": user.email, "email_verified": profile.email_verified })));
    }
    claims.extend(groups_claim(stored, scopes, configuration));
    claims
}

/// The one claim that access tokens and introspection have too (RFC 9068 section 2.2.3.1).
pub(super) fn groups_claim(
    stored: &StoredUser,
    scopes: &Scopes,
    configuration: &Configuration,
) -> Option<(String, Value)> {
    let is_released = scopes.contains(Scope::GROUPS) && !configuration.custom_groups_scope;
    is_released.then(|| ("groups".to_owned(), json!(stored.profile.groups)))
}
