//! The rules that an identity provider must meet to be saved. None depends on the provider being reachable.

use std::{collections::BTreeSet, ops::Deref};

use super::{
    identity::MAX_GROUP_LENGTH,
    settings::{DISCOVERY_PATH, IdentityProvider},
};
use crate::{FieldErrors, Scope, Scopes, SecretState, parse_jwks_uri, text};

const MAX_ID_LENGTH: usize = 64;
const MAX_NAME_LENGTH: usize = 255;
const MAX_SCOPES_LENGTH: usize = 1024;
const MAX_SECRET_LENGTH: usize = 2048;
const MAX_CONSOLE_GROUPS: usize = 100;

/// A provider that [`IdentityProvider::validate`] accepted. Only such a one can be stored.
#[derive(Clone, Debug)]
pub struct ValidProvider(IdentityProvider);

impl Deref for ValidProvider {
    type Target = IdentityProvider;

    fn deref(&self) -> &IdentityProvider {
        &self.0
    }
}

impl IdentityProvider {
    /// Normalizes the settings, and reports every rule that is broken.
    pub fn validate(mut self, secret: SecretState<'_>) -> Result<ValidProvider, FieldErrors> {
        self.normalize();
        let mut errors = FieldErrors::default();
        errors.check("id", check_id(&self.id));
        errors.check("issuer_uri", check_issuer(&self.issuer_uri));
        errors.check("scopes", check_scopes(&self.scopes));
        errors.check("client_secret", self.check_secret(secret));
        errors.check("console_admin_groups", check_groups(&self.console_admin_groups));
        errors.check("console_operator_groups", check_groups(&self.console_operator_groups));
        for (field, value) in [
            ("name", &self.name),
            ("client_id", &self.client_id),
            ("username_claim", &self.username_claim),
            ("groups_claim", &self.groups_claim),
        ] {
            errors.check(field, text::name(value, MAX_NAME_LENGTH));
        }
        errors.or(ValidProvider(self))
    }

    fn normalize(&mut self) {
        let Self { id, name, issuer_uri, client_id, username_claim, groups_claim, .. } = self;
        for text in [id, name, issuer_uri, client_id, username_claim, groups_claim] {
            *text = text.trim().to_owned();
        }
        self.scopes = self.scopes.split_whitespace().collect::<Scopes>().to_string();
        for groups in [&mut self.console_admin_groups, &mut self.console_operator_groups] {
            let mut seen = BTreeSet::new();
            let trimmed = groups.iter().map(|group| group.trim());
            *groups = trimmed.filter(|group| !group.is_empty() && seen.insert(*group)).map(str::to_owned).collect();
        }
    }

    /// The provider chose the secret, so it has no least length.
    fn check_secret(&self, secret: SecretState<'_>) -> Result<(), String> {
        match secret {
            SecretState::New(secret) => text::name(secret, MAX_SECRET_LENGTH).map(drop),
            SecretState::None if self.client_authentication_method.uses_secret() => {
                Err("This authentication method needs a client secret".to_owned())
            }
            SecretState::None | SecretState::Stored => Ok(()),
        }
    }
}

/// The id is a segment of the redirect URI, which providers compare as text.
fn check_id(id: &str) -> Result<(), String> {
    text::name(id, MAX_ID_LENGTH)?;
    let is_plain = id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(&byte));
    if !is_plain || id.starts_with('.') {
        Err("Use only letters, digits, '-', '_' and '.', and do not start with a dot".to_owned())
    } else if id.eq_ignore_ascii_case(IdentityProvider::LOCAL_ID) {
        Err("The id 'local' stands for Jargate's own users; choose another".to_owned())
    } else {
        Ok(())
    }
}

fn check_issuer(issuer: &str) -> Result<(), String> {
    if issuer.is_empty() {
        return Err("This cannot be empty".to_owned());
    }
    let url = parse_jwks_uri(issuer)?;
    match issuer.strip_suffix(DISCOVERY_PATH) {
        Some(issuer) => {
            Err(format!("This is the URL of the discovery document; the issuer is {}", text::quote(issuer)))
        }
        None if url.query().is_some() => Err("An issuer has no query".to_owned()),
        None => Ok(()),
    }
}

fn check_scopes(scopes: &str) -> Result<(), String> {
    if !Scopes::parse(scopes).contains(Scope::OPENID) {
        return Err("Separate the scopes with spaces, and include openid".to_owned());
    }
    text::name(scopes, MAX_SCOPES_LENGTH).map(drop)
}

fn check_groups(groups: &[String]) -> Result<(), String> {
    if groups.len() > MAX_CONSOLE_GROUPS {
        return Err(format!("There are {} groups; at most {MAX_CONSOLE_GROUPS} are accepted", groups.len()));
    }
    groups.iter().try_for_each(|group| text::name(group, MAX_GROUP_LENGTH).map(drop))
}
