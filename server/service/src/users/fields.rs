//! A user as the JSON API and the console show them, and the rules for their fields.

use jargate_jose::JsonObject;
use jargate_oauth::{FieldErrors, groups, merge_patch, text};
use jargate_store::{LOCAL_PROVIDER, Profile, StoredUser, User};
use serde::{Deserialize, Serialize};
use serde_json::json;
use utoipa::ToSchema;

const MAX_USERNAME_LENGTH: usize = 128;
const MAX_NAME_LENGTH: usize = 255;
const MAX_EMAIL_LENGTH: usize = 254;

/// A user. The password is not among the fields. Of a provider's user, only `enabled` can be changed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
#[schema(as = User)]
pub struct UserFields {
    /// The `sub` of the user's tokens.
    #[schema(read_only)]
    pub id: String,
    /// Required, and unique within its provider in any letter case.
    pub username: String,
    /// Disabling a user ends their sessions and grants.
    pub enabled: bool,
    /// Released by the scope `profile`. Without it, the claim `name` is the username.
    pub name: Option<String>,
    pub given_name: Option<String>,
    pub family_name: Option<String>,
    /// Released by the scope `email`.
    pub email: Option<String>,
    /// A new `email` makes this `false`, unless the same request sets it.
    pub email_verified: bool,
    /// Released by the scope `groups`. Names are compared exactly.
    pub groups: Vec<String>,
    /// `local`, or the id of the user's identity provider.
    #[schema(read_only)]
    pub identity_provider_id: String,
}

impl Default for UserFields {
    fn default() -> Self {
        Self {
            id: String::new(),
            username: String::new(),
            enabled: true,
            name: None,
            given_name: None,
            family_name: None,
            email: None,
            email_verified: false,
            groups: Vec::new(),
            identity_provider_id: LOCAL_PROVIDER.to_owned(),
        }
    }
}

impl From<&StoredUser> for UserFields {
    fn from(stored: &StoredUser) -> Self {
        let Profile { name, given_name, family_name, email_verified, groups } = stored.profile.clone();
        Self {
            id: stored.user.id.to_string(),
            username: stored.user.name.clone(),
            enabled: stored.user.enabled,
            name,
            given_name,
            family_name,
            email: stored.user.email.clone(),
            email_verified,
            groups,
            identity_provider_id: stored.provider_id().to_owned(),
        }
    }
}

impl UserFields {
    /// The fields in which `other` differs, with its values.
    pub fn changes_to(&self, other: &Self) -> JsonObject {
        let (own, other) = (json!(self), json!(other));
        let fields = other.as_object().into_iter().flatten();
        fields
            .filter(|(field, value)| own[field] != **value)
            .map(|(field, value)| (field.clone(), value.clone()))
            .collect()
    }

    /// Applies a JSON merge patch, and reports every rule that the result breaks.
    pub(super) fn patched(&self, patch: JsonObject) -> Result<Self, FieldErrors> {
        let sets_verified = patch.contains_key("email_verified");
        let mut patched = merge_patch(self, patch)?;
        let mut errors = self.read_only_errors(&patched);
        if self.identity_provider_id == LOCAL_PROVIDER {
            patched.validate(&mut errors);
            patched.email_verified &= sets_verified || patched.email == self.email;
            if patched.email_verified && patched.email.is_none() {
                errors.add("email_verified", "There is no email address to verify");
            }
        }
        errors.or(patched)
    }

    fn read_only_errors(&self, patched: &Self) -> FieldErrors {
        let mut errors = FieldErrors::default();
        for field in self.changes_to(patched).keys() {
            if ["id", "identity_provider_id"].contains(&field.as_str()) {
                errors.add(field, "This field is read-only");
            } else if self.identity_provider_id != LOCAL_PROVIDER && field != "enabled" {
                errors.add(field, "This comes from the user's identity provider; change it there");
            }
        }
        errors
    }

    fn validate(&mut self, errors: &mut FieldErrors) {
        if let Some(username) = errors.check("username", text::name(&self.username, MAX_USERNAME_LENGTH)) {
            self.username = username.to_owned();
        }
        for (field, value) in
            [("name", &mut self.name), ("given_name", &mut self.given_name), ("family_name", &mut self.family_name)]
        {
            tidy(value, |name| errors.check(field, text::name(name, MAX_NAME_LENGTH)));
        }
        tidy(&mut self.email, |address| errors.check("email", email(address)));
        self.groups = errors.check("groups", groups::validate(&self.groups)).unwrap_or_default();
    }

    /// `stored`, with these fields.
    pub(super) fn applied_to(self, stored: StoredUser) -> StoredUser {
        let Self {
            id: _,
            username,
            enabled,
            name,
            given_name,
            family_name,
            email,
            email_verified,
            groups,
            identity_provider_id: _,
        } = self;
        StoredUser {
            user: User { name: username, email, enabled, ..stored.user },
            profile: Profile { name, given_name, family_name, email_verified, groups },
            external: stored.external,
        }
    }
}

/// An empty text means none. Any other becomes what `check` makes of it, if that accepts it.
fn tidy(value: &mut Option<String>, check: impl FnOnce(&str) -> Option<&str>) {
    let text = value.take().filter(|text| !text.trim().is_empty());
    *value = text.map(|text| check(&text).unwrap_or(&text).to_owned());
}

fn email(text: &str) -> Result<&str, String> {
    let email = text::name(text, MAX_EMAIL_LENGTH)?;
    let has_both_parts = email.rsplit_once('@').is_some_and(|(local, domain)| !local.is_empty() && !domain.is_empty());
    if !has_both_parts || email.contains(char::is_whitespace) {
        return Err(format!("{} is not an email address such as name@example.com", text::quote(email)));
    }
    Ok(email)
}
