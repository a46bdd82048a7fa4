//! The addresses, settings and rules that a client's developers need, as terms and values.

use jargate_jose::{CONTENT_ENCRYPTION_ALGORITHMS, KEY_MANAGEMENT_ALGORITHMS};
use jargate_oauth::{AuthenticationMethod, GrantType, JarState, Requirement, text};

use super::setup::Setup;
use crate::clients::labels;

pub(super) struct Fact {
    pub(super) term: String,
    pub(super) value: FactValue,
}

pub(super) enum FactValue {
    /// Values to copy. Whatever someone typed is one of these.
    Literals(Vec<String>),
    /// The server's own words.
    Words(String),
}

/// Nothing if there are no `values`.
fn literals<T: Into<String>>(term: impl Into<String>, values: impl IntoIterator<Item = T>) -> Option<Fact> {
    let values: Vec<String> = values.into_iter().map(Into::into).filter(|value| !value.is_empty()).collect();
    (!values.is_empty()).then(|| Fact { term: term.into(), value: FactValue::Literals(values) })
}

fn words(term: &str, words: impl Into<String>) -> Option<Fact> {
    Some(Fact { term: term.to_owned(), value: FactValue::Words(words.into()) })
}

fn required_or_optional(term: &str, is_required: bool) -> Option<Fact> {
    words(term, if is_required { "Required" } else { "Optional" })
}

/// The endpoints that this client can use.
pub(super) fn server(setup: &Setup) -> Vec<Fact> {
    let Setup { client, issuer, .. } = setup;
    let has_users = setup.signs_users_in();
    let endpoints = [
        ("Authorization endpoint", "authorize", has_users),
        ("PAR endpoint", "par", has_users),
        ("Token endpoint", "token", true),
        ("Userinfo endpoint", "userinfo", has_users),
        ("JWKS URL", "keys", true),
        ("Revocation endpoint", "revoke", true),
        ("Introspection endpoint", "introspect", !client.is_public()),
        ("Logout endpoint", "logout", has_users),
    ];
    let endpoints = endpoints.map(|(term, name, is_of_use)| literals(term, is_of_use.then(|| issuer.endpoint(name))));
    let identity = [literals("Issuer", [issuer.as_str()]), literals("Discovery URL", [issuer.discovery_url()])];
    identity.into_iter().chain(endpoints).flatten().collect()
}

pub(super) fn client(setup: &Setup) -> Vec<Fact> {
    let client = &setup.client;
    let method = match client.client_authentication_method {
        AuthenticationMethod::ClientSecretBasic => "client_secret_basic or client_secret_post",
        AuthenticationMethod::PrivateKeyJwt => "private_key_jwt",
        AuthenticationMethod::Public => "none",
    };
    let grants = client.grant_types.iter().map(|grant| match grant {
        GrantType::AuthorizationCode => "authorization_code",
        GrantType::ClientCredentials => "client_credentials",
    });
    let refresh = (client.refresh_token_enabled && setup.signs_users_in()).then_some("refresh_token");
    let settings = [
        literals("Client ID", [&client.client_id]),
        words("Authentication method", method),
        words("Grant types", text::list(grants.chain(refresh))),
        literals("Redirect URLs", client.redirect_urls()),
        literals("Post-logout redirect URLs", client.post_logout_urls()),
        literals("Default scopes", [client.default_scopes.join(" ")]),
        literals("Optional scopes", [client.additional_scopes.join(" ")]),
        words("Token signing algorithm", setup.token_algorithm.name()),
        literals("JWKS URI", &client.jwks_uri),
    ];
    let keys = setup.keys.iter().flat_map(|key| {
        [literals(format!("{} thumbprint", key.kind()), [key.thumbprint()]), literals("Its key ID (kid)", key.kid())]
    });
    settings.into_iter().chain(keys).flatten().collect()
}

pub(super) fn rules(setup: &Setup) -> Vec<Fact> {
    let client = &setup.client;
    let mut facts = Vec::new();
    if client.security_profile.is_fapi() {
        facts.push(words("Security profile", labels::security_profile(client.security_profile)));
    }
    if setup.signs_users_in() {
        facts.extend(object_rules(setup));
        facts.extend([
            required_or_optional("PKCE", setup.claims.iter().any(|claim| claim.name == "code_challenge")),
            required_or_optional("Pushed requests (PAR)", client.requires(Requirement::PushedRequest)),
            required_or_optional("Signed responses (JARM)", client.requires(Requirement::Jarm)),
        ]);
    }
    facts.push(required_or_optional("Key-bound tokens (DPoP)", client.requires(Requirement::Dpop)));
    if client.requires(Requirement::Dpop) {
        facts.push(words("DPoP proof algorithms", text::list(client.proof_algorithms())));
    }
    if setup.uses_assertions() {
        let audience = match client.requires(Requirement::AssertionAudience) {
            true => "The issuer, as one string",
            false => "The issuer or the token endpoint",
        };
        facts.push(words("Assertion algorithms", text::list(client.assertion_algorithms())));
        facts.push(words("Assertion audience", audience));
    }
    facts.into_iter().flatten().collect()
}

fn object_rules(setup: &Setup) -> Vec<Option<Fact>> {
    let state = match setup.client.jar_state() {
        JarState::Required => "Required",
        JarState::Optional => "Optional",
        JarState::NoKeys => "Possible once the client has a public key",
    };
    let mut facts = vec![
        words("Signed requests (JAR)", state),
        words("Request object algorithms", text::list(setup.client.object_algorithms())),
    ];
    if setup.encryption.enabled {
        facts.extend([
            required_or_optional("Request object encryption", setup.must_encrypt()),
            words("Encryption alg", text::list(KEY_MANAGEMENT_ALGORITHMS)),
            words("Encryption enc", text::list(CONTENT_ENCRYPTION_ALGORITHMS)),
        ]);
    }
    facts
}
