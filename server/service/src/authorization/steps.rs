//! Which step comes next for a user who is signed in (OpenID Connect Core section 3.1.2.1).

use jargate_oauth::ErrorCode;
use jargate_store::User;
use serde::Serialize;
use serde_json::json;

use super::{browser::SignedIn, flow::Flow, outcome::Step};
use crate::Result;

const NOT_A_MEMBER: &str = "The user is in none of the groups that this client allows";
/// Any user can cause the event, so it stays small.
const GROUPS_RECORDED: usize = 20;

#[derive(Serialize)]
struct GroupDenialDetails<'a> {
    username: &'a str,
    cause: &'static str,
    description: &'static str,
    allowed_groups: &'a [String],
}

impl Flow<'_> {
    pub(super) async fn first_step(&self, signed_in: Option<SignedIn>) -> Result<Step> {
        match signed_in {
            Some(signed_in) if self.accepts_existing(&signed_in) => self.after_sign_in(&signed_in).await,
            other => self.ask_to_sign_in(other.as_ref()).await,
        }
    }

    /// Whether a session from before the request is good enough for it.
    pub(super) fn accepts_existing(&self, signed_in: &SignedIn) -> bool {
        let prompt = self.request.options.prompt;
        let is_asked_again = prompt.login || prompt.select_account;
        let is_strong_enough = self.meets_max_age(signed_in) && self.meets_acr_values(signed_in);
        self.lists_provider_of(signed_in) && self.is_expected(signed_in) && is_strong_enough && !is_asked_again
    }

    pub(super) fn lists_provider_of(&self, signed_in: &SignedIn) -> bool {
        self.client.settings.has_identity_provider(signed_in.provider_id())
    }

    fn meets_max_age(&self, signed_in: &SignedIn) -> bool {
        let age =
            signed_in.auth_time().map(|time| self.received.received_at.duration_since(time).as_secs_f64().max(0.0));
        self.request.options.max_age.is_none_or(|max_age| age.is_some_and(|age| age < max_age as f64))
    }

    /// A provider may reach another level when it is asked. A password has only one.
    fn meets_acr_values(&self, signed_in: &SignedIn) -> bool {
        let Some((wanted, sign_in)) = self.request.acr_values.as_ref().zip(signed_in.provider.as_ref()) else {
            return true;
        };
        wanted.split_ascii_whitespace().any(|acr| sign_in.authentication.acr.as_deref() == Some(acr))
    }

    pub(super) async fn after_sign_in(&self, signed_in: &SignedIn) -> Result<Step> {
        if !self.is_expected(signed_in) {
            let description = "The user who signed in is not the one that id_token_hint names";
            Ok(self.deny(ErrorCode::LoginRequired, description, Some(signed_in)).await)
        } else if let Some(denial) = self.deny_non_member(signed_in).await? {
            Ok(denial)
        } else if !self.needs_consent(&signed_in.user).await? {
            self.issue_code(signed_in, false).await
        } else if self.request.options.prompt.none {
            Ok(self.deny(ErrorCode::ConsentRequired, "The user has to give consent", Some(signed_in)).await)
        } else {
            self.consent_page(signed_in)
        }
    }

    /// The user may have left a group while the consent page was open.
    pub(super) async fn after_consent(&self, signed_in: &SignedIn) -> Result<Step> {
        match self.deny_non_member(signed_in).await? {
            Some(denial) => Ok(denial),
            None => self.issue_code(signed_in, true).await,
        }
    }

    /// The end of the flow, unless the client allows one of the user's groups. Only the event names the groups.
    async fn deny_non_member(&self, signed_in: &SignedIn) -> Result<Option<Step>> {
        let client = &self.client.settings;
        if client.allowed_groups.is_empty() {
            return Ok(None);
        }
        let stored = self.authorizer.store.read().stored_user(signed_in.user.id).await?;
        if stored.is_some_and(|stored| client.allows_groups(&stored.profile.groups)) {
            return Ok(None);
        }
        let details = json!(GroupDenialDetails {
            username: &signed_in.user.name,
            cause: "group_not_allowed",
            description: NOT_A_MEMBER,
            allowed_groups: client.allowed_groups.get(..GROUPS_RECORDED).unwrap_or(&client.allowed_groups),
        });
        Ok(Some(self.deny_with(details, ErrorCode::AccessDenied, NOT_A_MEMBER, Some(signed_in)).await))
    }

    async fn needs_consent(&self, user: &User) -> Result<bool> {
        if self.request.options.prompt.consent {
            return Ok(true);
        }
        if self.client.settings.consent_disabled {
            return Ok(false);
        }
        // RFC 8252 section 8.6: the earlier consent may have been given to another program.
        if self.request.target.is_native_app() {
            return Ok(true);
        }
        let Some(consent) = self.authorizer.store.read().consent(user.id, self.client_id()).await? else {
            return Ok(true);
        };
        Ok(self.scopes_to_consent_to().any(|scope| !consent.scopes.contains(&scope.scope_id)))
    }
}
