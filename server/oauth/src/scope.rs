//! Scopes: their definitions, and the lists of them that requests and tokens carry.

use std::{collections::BTreeMap, fmt};

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{FieldErrors, text};

const MAX_ID_LENGTH: usize = 200;
const MAX_DESCRIPTION_LENGTH: usize = 500;

/// Something that a client can ask for.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub struct Scope {
    /// The value in the `scope` parameter.
    pub scope_id: String,
    /// What the consent page says, by language tag.
    pub descriptions: BTreeMap<String, String>,
}

impl Scope {
    /// Makes a request an OpenID Connect request.
    pub const OPENID: &str = "openid";
    /// Releases the user's name.
    pub const PROFILE: &str = "profile";
    /// Releases the user's email address.
    pub const EMAIL: &str = "email";
    /// Releases the user's groups.
    pub const GROUPS: &str = "groups";
    /// Asks for a refresh token. It needs no definition, as the client's settings decide whether there is one.
    pub const OFFLINE_ACCESS: &str = "offline_access";

    /// Whether the server itself gives this scope a meaning, so that it cannot be deleted.
    pub fn is_built_in(&self) -> bool {
        [Self::OPENID, Self::PROFILE, Self::EMAIL, Self::GROUPS].contains(&self.scope_id.as_str())
    }

    /// The description in `language`, or else in English, or else in any language.
    pub fn description(&self, language: &str) -> Option<&str> {
        let written_in = |language: &str| {
            self.descriptions
                .iter()
                .find(|(tag, _)| tag.split('-').next().is_some_and(|tag| tag.eq_ignore_ascii_case(language)))
        };
        let found = written_in(language).or_else(|| written_in("en")).or_else(|| self.descriptions.first_key_value());
        found.map(|(_, description)| description.as_str())
    }

    /// Checks the id against RFC 6749 section 3.3, trims the descriptions and drops the empty ones.
    pub fn validate(mut self) -> Result<Self, FieldErrors> {
        let mut errors = FieldErrors::default();
        if let Some(id) = errors.check("scope_id", text::name(&self.scope_id, MAX_ID_LENGTH)) {
            self.scope_id = id.to_owned();
        }
        if !self.scope_id.bytes().all(|byte| byte.is_ascii_graphic() && !b"\"\\".contains(&byte)) {
            errors.add("scope_id", "A scope id is printable ASCII without spaces, quotation marks or backslashes");
        }
        self.descriptions.retain(|_, description| !description.trim().is_empty());
        for (tag, description) in &mut self.descriptions {
            if !is_language_tag(tag) {
                errors.add("descriptions", format!("{} is not a language tag such as en or nl", text::quote(tag)));
            } else if let Some(trimmed) =
                errors.check(&format!("descriptions.{tag}"), text::name(description, MAX_DESCRIPTION_LENGTH))
            {
                *description = trimmed.to_owned();
            }
        }
        errors.or(self)
    }
}

fn is_language_tag(tag: &str) -> bool {
    let is_subtag = |part: &str| (2..=8).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
    tag.len() <= 35 && tag.split('-').all(is_subtag)
}

/// Scope ids without repetition, in the order in which they were asked for. Displays as the `scope` parameter.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scopes(Vec<String>);

impl Scopes {
    /// Reads a space-separated list.
    pub fn parse(text: &str) -> Self {
        text.split(' ').filter(|id| !id.is_empty()).collect()
    }

    /// Whether `id` is among them.
    pub fn contains(&self, id: &str) -> bool {
        self.iter().any(|own| own == id)
    }

    /// Whether all of `other` are among them.
    pub fn covers(&self, other: &Self) -> bool {
        other.iter().all(|id| self.contains(id))
    }

    /// The ids.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<'a> FromIterator<&'a str> for Scopes {
    fn from_iter<I: IntoIterator<Item = &'a str>>(ids: I) -> Self {
        let mut seen = std::collections::BTreeSet::new();
        Self(ids.into_iter().filter(|id| seen.insert(*id)).map(str::to_owned).collect())
    }
}

impl fmt::Display for Scopes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.join(" "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scope(id: &str, descriptions: &[(&str, &str)]) -> Scope {
        let descriptions = descriptions.iter().map(|(tag, text)| (tag.to_string(), text.to_string())).collect();
        Scope { scope_id: id.into(), descriptions }
    }

    #[test]
    fn a_list_loses_repetitions_and_extra_spaces() {
        assert_eq!(Scopes::parse(" openid  email openid").to_string(), "openid email");
    }

    #[test]
    fn an_id_must_fit_in_the_scope_parameter() {
        assert!(scope("https://api.example/read", &[]).validate().is_ok());
        for id in ["", "two words", "quo\"te", "é"] {
            assert!(scope(id, &[]).validate().unwrap_err().get("scope_id").is_some(), "{id}");
        }
    }

    #[test]
    fn descriptions_fall_back_to_english() {
        let scope = scope("read", &[("de", "Lesen"), ("en-GB", "Read")]);
        assert_eq!([scope.description("de"), scope.description("nl")], [Some("Lesen"), Some("Read")]);
    }
}
