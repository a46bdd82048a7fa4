//! From a provider's claims to a user.

use std::collections::BTreeSet;

use jargate_jose::{JsonObject, parse_json_object};
use serde_json::Value;

use super::{
    fault::ProviderFault,
    id_token::{Authentication, IdToken, one_or_many},
    settings::IdentityProvider,
};
use crate::text;

pub(super) const MAX_GROUP_LENGTH: usize = 256;
const MAX_GROUPS: usize = 1000;
const MAX_TEXT_LENGTH: usize = 255;
const PROFILE_CLAIMS: [&str; 5] = ["name", "given_name", "family_name", "email", "email_verified"];

/// What a provider said about a user.
#[derive(Clone, Debug)]
pub struct ProviderClaims {
    id_token: IdToken,
    userinfo: Option<JsonObject>,
}

/// The user that a provider's claims describe.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identity {
    pub subject: String,
    pub username: String,
    pub name: Option<String>,
    pub given_name: Option<String>,
    pub family_name: Option<String>,
    pub email: Option<String>,
    pub email_verified: bool,
    pub groups: Vec<String>,
    pub authentication: Authentication,
    /// What the administrator may not expect, a sentence each.
    pub warnings: Vec<String>,
}

impl From<IdToken> for ProviderClaims {
    fn from(id_token: IdToken) -> Self {
        Self { id_token, userinfo: None }
    }
}

impl ProviderClaims {
    /// The claims of the ID token.
    pub fn id_token(&self) -> &JsonObject {
        &self.id_token.claims
    }

    /// The claims from the userinfo endpoint, if it was called.
    pub fn userinfo(&self) -> Option<&JsonObject> {
        self.userinfo.as_ref()
    }

    /// Whether a claim that would be used is missing, so that userinfo is worth a call.
    pub fn is_incomplete(&self, provider: &IdentityProvider) -> bool {
        let configured = [provider.username_claim.as_str(), &provider.groups_claim];
        configured.into_iter().chain(PROFILE_CLAIMS).any(|name| self.get(name).is_none())
    }

    /// Adds a userinfo response, which must be about the same user (OpenID Connect Core section 5.3.2).
    pub fn add_userinfo(&mut self, body: &[u8]) -> Result<(), ProviderFault> {
        let unreadable = |cause| format!("{cause}. It must be plain JSON, neither signed nor encrypted");
        let userinfo =
            parse_json_object(body).map_err(|cause| ProviderFault::invalid("userinfo response", unreadable(cause)))?;
        let subject = userinfo.get("sub").and_then(Value::as_str);
        if subject != Some(&self.id_token.subject) {
            let actual = subject.map_or_else(|| "absent".to_owned(), text::quote);
            return Err(ProviderFault::WrongSubject { actual, expected: text::quote(&self.id_token.subject) });
        }
        self.userinfo = Some(userinfo);
        Ok(())
    }

    /// The user, by the provider's settings. A value that cannot be stored is left out, never cut or repaired.
    pub fn identity(&self, provider: &IdentityProvider) -> Identity {
        let mut warnings = Vec::new();
        let (subject, email) = (self.id_token.subject.clone(), self.text("email"));
        let username = self.text(&provider.username_claim).unwrap_or_else(|| {
            let (claim, fallback) = email.as_ref().map_or(("sub", &subject), |email| ("email", email));
            let wanted = text::quote(&provider.username_claim);
            warnings.push(format!("There is no usable claim {wanted}, so the username is taken from {claim}"));
            fallback.clone()
        });
        Identity {
            subject,
            username,
            name: self.text("name"),
            given_name: self.text("given_name"),
            family_name: self.text("family_name"),
            email_verified: email.as_deref().is_some_and(|email| self.is_verified(email)),
            email,
            groups: self.groups(&provider.groups_claim, &mut warnings),
            authentication: self.id_token.authentication.clone(),
            warnings,
        }
    }

    /// The ID token first: it is signed.
    fn sources(&self) -> impl Iterator<Item = &JsonObject> {
        std::iter::once(self.id_token()).chain(&self.userinfo)
    }

    fn get(&self, name: &str) -> Option<&Value> {
        self.sources().find_map(|claims| find(claims, name))
    }

    fn text(&self, name: &str) -> Option<String> {
        text::name(&scalar(self.get(name)?)?, MAX_TEXT_LENGTH).ok().map(str::to_owned)
    }

    /// `email_verified` counts only for the address beside it.
    fn is_verified(&self, email: &str) -> bool {
        let is_about_it = |claims: &&JsonObject| {
            find(claims, "email").is_none_or(|other| other.as_str().map(str::trim) == Some(email))
        };
        let verified = self.sources().filter(is_about_it).find_map(|claims| find(claims, "email_verified"));
        verified.is_some_and(|it| *it == true || it.as_str().is_some_and(|text| text.eq_ignore_ascii_case("true")))
    }

    fn groups(&self, claim: &str, warnings: &mut Vec<String>) -> Vec<String> {
        let Some(value) = self.get(claim) else {
            warnings.push(self.no_groups_warning(claim));
            return Vec::new();
        };
        let is_usable = |name: &String| text::name(name, MAX_GROUP_LENGTH) == Ok(name.as_str());
        let (items, mut seen) = (one_or_many(Some(value)), BTreeSet::new());
        let usable: Vec<String> = items.iter().filter_map(scalar).filter(is_usable).take(MAX_GROUPS).collect();
        if usable.len() < items.len() {
            warnings.push(format!(
                "{} of the groups were left out. A user has at most {MAX_GROUPS}, each a name of 1 to \
                 {MAX_GROUP_LENGTH} characters without spaces around it",
                items.len() - usable.len()
            ));
        }
        usable.into_iter().filter(|name| seen.insert(name.clone())).collect()
    }

    fn no_groups_warning(&self, claim: &str) -> String {
        let is_distributed = self.id_token().get("_claim_names").is_some_and(|names| names.get(claim).is_some());
        if is_distributed || self.id_token().contains_key("hasgroups") {
            "The user is in more groups than the provider puts in a token, so it sent none. In Entra ID, send only \
             the groups that are assigned to the application, or use app roles"
                .to_owned()
        } else {
            format!("There is no claim {}, so the user is in no group", text::quote(claim))
        }
    }
}

/// The claim of exactly this name, or else the one at this dotted path. Each step may have dots of its own.
fn find<'a>(claims: &'a JsonObject, name: &str) -> Option<&'a Value> {
    let exact = claims.get(name).filter(|value| !value.is_null() && *value != "");
    let nested = |(dot, _)| find(claims.get(name.get(..dot)?)?.as_object()?, name.get(dot + 1..)?);
    exact.or_else(|| name.match_indices('.').find_map(nested))
}

/// A string, or a whole number such as an employee's or a group's.
fn scalar(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned).or_else(|| value.as_i64().map(|number| number.to_string()))
}
