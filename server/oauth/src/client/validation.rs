//! The rules that a client must meet to be saved.

use std::{collections::BTreeSet, ops::Deref};

use jargate_jose::write_keys;

use super::{
    settings::{AuthenticationMethod, Client, GrantType, MAX_TOKEN_LIFETIME},
    urls::{MAX_URL_LENGTH, parse_jwks_uri, parse_redirect_url},
};
use crate::{FieldErrors, Requirement, Scope, groups, text};

/// The fewest characters in a client secret.
pub const MIN_SECRET_LENGTH: usize = 16;

const MAX_SECRET_LENGTH: usize = 512;
const MAX_NAME_LENGTH: usize = 255;
const MAX_LIST_LENGTH: usize = 100;
/// RFC 6749 section 4.1.2.
const MAX_CODE_SECONDS: u32 = 600;
const MAX_TOKEN_SECONDS: u32 = MAX_TOKEN_LIFETIME.as_secs() as u32;
const MAX_REFRESH_SECONDS: u32 = 10 * 365 * 86_400;

/// What a client's validity depends on besides its own settings.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub scopes: &'a [Scope],
    pub encryption_enabled: bool,
    pub secret: SecretState<'a>,
}

/// The secret that the client will have.
#[derive(Clone, Copy)]
pub enum SecretState<'a> {
    None,
    Stored,
    New(&'a str),
}

/// A client that [`Client::validate`] accepted. Only such a one can be stored.
#[derive(Clone, Debug)]
pub struct ValidClient(Client);

impl Deref for ValidClient {
    type Target = Client;

    fn deref(&self) -> &Client {
        &self.0
    }
}

impl Client {
    /// Normalizes the settings, brings the keys into their stored form, and reports every rule that is broken.
    pub fn validate(mut self, surroundings: Surroundings<'_>) -> Result<ValidClient, FieldErrors> {
        let mut errors = FieldErrors::default();
        self.normalize();
        self.check_names(&mut errors);
        self.check_credentials(surroundings.secret, &mut errors);
        self.check_grants(&mut errors);
        self.check_urls(&mut errors);
        self.check_lifetimes(&mut errors);
        self.check_scopes(surroundings.scopes, &mut errors);
        self.allowed_groups =
            errors.check("allowed_groups", groups::validate(&self.allowed_groups)).unwrap_or_default();
        self.check_keys(&mut errors);
        self.check_jar(surroundings.encryption_enabled, &mut errors);
        self.check_requirements(&mut errors);
        errors.or(ValidClient(self))
    }

    fn normalize(&mut self) {
        let openid = &mut self.open_id_connect;
        for text in [&mut self.name, &mut self.client_id, &mut self.identity_provider_id] {
            *text = text.trim().to_owned();
        }
        for text in
            [&mut self.redirect_url, &mut openid.post_logout_redirect_url, &mut self.jwks_uri, &mut self.public_jwk]
        {
            *text = text.as_deref().map(str::trim).filter(|text| !text.is_empty()).map(str::to_owned);
        }
        for list in [
            &mut self.additional_redirect_urls,
            &mut openid.additional_post_logout_redirect_urls,
            &mut self.additional_audiences,
            &mut self.default_scopes,
            &mut self.additional_scopes,
            &mut self.additional_identity_provider_ids,
        ] {
            *list = distinct(list.iter().map(|item| item.trim().to_owned()).filter(|item| !item.is_empty()));
        }
        self.additional_identity_provider_ids.retain(|id| *id != self.identity_provider_id);
        self.grant_types = distinct(self.grant_types.iter().copied());
        self.jar_algorithms = distinct(self.jar_algorithms.iter().copied());
    }

    fn check_names(&self, errors: &mut FieldErrors) {
        errors.check("name", text::name(&self.name, MAX_NAME_LENGTH));
        errors.check("client_id", text::name(&self.client_id, MAX_NAME_LENGTH));
        // RFC 6749 appendix A.1. Browsers and proxies fold dot segments, so the API could not address those.
        if !self.client_id.is_ascii() || matches!(self.client_id.as_str(), "." | "..") {
            errors.add("client_id", "A client id is printable ASCII, and more than one or two dots");
        }
        errors
            .check("additional_audiences", check_each(&self.additional_audiences, |it| text::name(it, MAX_URL_LENGTH)));
    }

    fn check_credentials(&self, secret: SecretState<'_>, errors: &mut FieldErrors) {
        match (self.client_authentication_method, secret) {
            (_, SecretState::New(secret)) => {
                let length = secret.chars().count();
                if !(MIN_SECRET_LENGTH..=MAX_SECRET_LENGTH).contains(&length) {
                    let accepted = format!("{MIN_SECRET_LENGTH} to {MAX_SECRET_LENGTH}");
                    errors.add("client_secret", format!("The secret has {length} characters; {accepted} are accepted"));
                }
            }
            (AuthenticationMethod::ClientSecretBasic, SecretState::None) => {
                errors.add("client_secret", "This authentication method needs a client secret");
            }
            (AuthenticationMethod::ClientSecretBasic, SecretState::Stored)
            | (
                AuthenticationMethod::PrivateKeyJwt | AuthenticationMethod::Public,
                SecretState::None | SecretState::Stored,
            ) => {}
        }
    }

    fn check_grants(&self, errors: &mut FieldErrors) {
        if self.grant_types.is_empty() {
            errors.add("grant_types", "Choose at least one grant type");
        }
        if self.is_public() && self.has_grant(GrantType::ClientCredentials) {
            errors.add(
                "grant_types",
                "A public client has no credentials, so it cannot use the client credentials grant",
            );
        }
        if self.has_grant(GrantType::AuthorizationCode) && self.redirect_url.is_none() {
            errors.add("redirect_url", "The authorization code grant needs a redirect URL");
        }
    }

    fn check_urls(&self, errors: &mut FieldErrors) {
        let openid = &self.open_id_connect;
        for (field, urls) in [
            ("redirect_url", self.redirect_url.as_slice()),
            ("additional_redirect_urls", &self.additional_redirect_urls),
            ("open_id_connect.post_logout_redirect_url", openid.post_logout_redirect_url.as_slice()),
            ("open_id_connect.additional_post_logout_redirect_urls", &openid.additional_post_logout_redirect_urls),
        ] {
            errors.check(field, check_each(urls, |url| parse_redirect_url(url, self.is_public())));
        }
    }

    fn check_lifetimes(&self, errors: &mut FieldErrors) {
        for (field, seconds, max) in [
            ("access_grant_expires_in", self.access_grant_expires_in, MAX_CODE_SECONDS),
            ("access_token_expires_in", self.access_token_expires_in, MAX_TOKEN_SECONDS),
            ("refresh_token_expires_in", self.refresh_token_expires_in, MAX_REFRESH_SECONDS),
            (
                "open_id_connect.expiration_time_seconds",
                self.open_id_connect.expiration_time_seconds,
                MAX_TOKEN_SECONDS,
            ),
        ] {
            if !(1..=max).contains(&seconds) {
                errors.add(field, format!("This is {seconds} seconds; 1 to {max} are accepted"));
            }
        }
    }

    fn check_scopes(&self, known: &[Scope], errors: &mut FieldErrors) {
        for (field, ids) in [("default_scopes", &self.default_scopes), ("additional_scopes", &self.additional_scopes)] {
            if let Some(id) = ids.iter().find(|id| !known.iter().any(|scope| scope.scope_id == **id)) {
                errors.add(field, format!("There is no scope {}; add it under Scopes first", text::quote(id)));
            }
        }
    }

    fn check_keys(&mut self, errors: &mut FieldErrors) {
        if let Some(uri) = &self.jwks_uri {
            errors.check("jwks_uri", parse_jwks_uri(uri));
        }
        if let Some(keys) = errors.check("public_jwk", self.plain_keys()).filter(|keys| !keys.is_empty()) {
            self.public_jwk = Some(write_keys(&keys));
        }
        let needed_by = match (self.require_jar, self.client_authentication_method) {
            (true, _) => "Require JAR",
            (false, AuthenticationMethod::PrivateKeyJwt) => "Private key JWT",
            (false, AuthenticationMethod::ClientSecretBasic | AuthenticationMethod::Public) => return,
        };
        if self.key_source().is_none() {
            errors.add("public_jwk", format!("{needed_by} needs a key source: a plain public key or a JWKS URI"));
        }
    }

    fn check_requirements(&self, errors: &mut FieldErrors) {
        for (field, label, is_on) in [
            ("require_jar", "Require JAR", self.require_jar),
            ("require_par", "Require PAR", self.require_par),
            ("require_jarm", "Require JARM", self.require_jarm),
        ] {
            if is_on && !self.has_grant(GrantType::AuthorizationCode) {
                errors.add(field, format!("{label} needs the authorization code grant"));
            }
        }
        if self.requires(Requirement::PrivateKeyJwt)
            && self.client_authentication_method != AuthenticationMethod::PrivateKeyJwt
        {
            errors.add("security_profile", "A FAPI 2.0 profile needs the authentication method Private key JWT");
        }
    }

    fn check_jar(&self, encryption_enabled: bool, errors: &mut FieldErrors) {
        if self.jar_algorithms.is_empty() {
            errors.add("jar_algorithms", "Allow at least one algorithm");
        }
        if self.jar_require_encryption && !encryption_enabled {
            errors.add("jar_require_encryption", "Encryption is off; enable it under Token Encryption first");
        }
    }
}

fn distinct<T: Ord + Clone>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = BTreeSet::new();
    items.filter(|item| seen.insert(item.clone())).collect()
}

fn check_each<'a, T>(items: &'a [String], check: impl Fn(&'a str) -> Result<T, String>) -> Result<(), String> {
    if items.len() > MAX_LIST_LENGTH {
        return Err(format!("There are {} entries; at most {MAX_LIST_LENGTH} are accepted", items.len()));
    }
    items.iter().try_for_each(|item| check(item).map(drop))
}

#[cfg(test)]
mod tests {
    use jargate_jose::{Algorithm, testing::TestKey};
    use serde_json::{Value, json};

    use super::*;
    use crate::merge_patch;

    fn validate(changes: Value, secret: SecretState<'_>) -> Result<ValidClient, FieldErrors> {
        let base = Client {
            name: "App".into(),
            client_id: "app".into(),
            redirect_url: Some("https://app.example/callback".into()),
            ..Client::default()
        };
        let client = merge_patch(&base, changes.as_object().unwrap().clone())?;
        client.validate(Surroundings { scopes: &[], encryption_enabled: false, secret })
    }

    fn invalid_fields(changes: Value) -> Vec<String> {
        let errors = validate(changes, SecretState::Stored).err().unwrap_or_default();
        errors.iter().map(|(field, _)| field.to_owned()).collect()
    }

    #[test]
    fn require_jar_needs_the_code_grant_and_a_key_source() {
        assert_eq!(
            invalid_fields(json!({"require_jar": true, "grant_types": ["CLIENT_CREDENTIALS"]})),
            ["public_jwk", "require_jar"]
        );
        assert!(invalid_fields(json!({"require_jar": true, "jwks_uri": "https://app.example/keys"})).is_empty());
    }

    #[test]
    fn a_profile_needs_private_key_jwt() {
        for (method, invalid) in [("CLIENT_SECRET_BASIC", 1), ("PUBLIC", 1), ("PRIVATE_KEY_JWT", 0)] {
            let changes = json!({
                "security_profile": "FAPI2", "client_authentication_method": method, "jwks_uri": "https://app.example/keys",
            });
            assert_eq!(invalid_fields(changes), vec!["security_profile"; invalid], "{method}");
        }
    }

    #[test]
    fn par_and_jarm_need_the_code_grant_and_dpop_does_not() {
        let changes = json!({
            "require_par": true, "require_jarm": true, "require_dpop": true, "grant_types": ["CLIENT_CREDENTIALS"],
        });
        assert_eq!(invalid_fields(changes), ["require_jarm", "require_par"]);
    }

    #[test]
    fn only_a_public_client_has_urls_with_a_private_use_scheme() {
        let url = "com.example.app:/callback";
        let changes = |method| {
            json!({
                "client_authentication_method": method, "redirect_url": url, "jwks_uri": url,
                "open_id_connect": {"post_logout_redirect_url": url},
            })
        };
        assert_eq!(invalid_fields(changes("PUBLIC")), ["jwks_uri"]);
        assert_eq!(
            invalid_fields(changes("CLIENT_SECRET_BASIC")),
            ["jwks_uri", "open_id_connect.post_logout_redirect_url", "redirect_url"]
        );
    }

    #[test]
    fn a_secret_has_at_least_sixteen_characters() {
        assert!(validate(json!({}), SecretState::New(&"s".repeat(16))).is_ok());
        assert!(validate(json!({}), SecretState::New(&"s".repeat(15))).is_err());
        assert!(validate(json!({}), SecretState::None).is_err());
        assert!(validate(json!({"client_authentication_method": "PKCE"}), SecretState::None).is_ok());
    }

    #[test]
    fn the_stored_form_of_a_key_can_be_sent_back() {
        let key = TestKey::generate(Algorithm::Es384);
        let first = validate(json!({"public_jwk": key.pem()}), SecretState::Stored).unwrap();
        let second = validate(json!({"public_jwk": first.public_jwk}), SecretState::Stored).unwrap();
        assert_eq!(*first, *second);
        assert_eq!(second.plain_keys().unwrap(), [key.public()]);
    }

    #[test]
    fn every_broken_rule_is_reported_at_once() {
        let changes = json!({
            "name": " ", "client_id": "é", "access_grant_expires_in": 601, "default_scopes": ["nope"],
            "jar_algorithms": [], "jar_require_encryption": true,
        });
        let expected = [
            "access_grant_expires_in",
            "client_id",
            "default_scopes",
            "jar_algorithms",
            "jar_require_encryption",
            "name",
        ];
        assert_eq!(invalid_fields(changes), expected);
    }
}
