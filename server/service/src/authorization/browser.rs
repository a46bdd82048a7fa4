//! The visitor's browser, and who is signed in there.

use jargate_oauth::IdentityProvider;
use jargate_store::{ProviderSignIn, Session, User};
use jiff::Timestamp;

use super::authorizer::Authorizer;
use crate::{Caller, Result, secret};

/// The visitor's browser.
#[derive(Clone)]
pub struct Browser {
    pub caller: Caller,
    /// The random value of a cookie that tickets are bound to.
    pub id: String,
    /// The value of the session cookie.
    pub session_token: Option<String>,
}

/// A user in a browser.
pub(super) struct SignedIn {
    pub(super) user: User,
    pub(super) session: Session,
    /// Absent after a sign-in with a password.
    pub(super) provider: Option<ProviderSignIn>,
}

impl SignedIn {
    pub(super) fn provider_id(&self) -> &str {
        self.provider.as_ref().map_or(IdentityProvider::LOCAL_ID, |sign_in| &sign_in.provider_id)
    }

    /// When they last proved who they are, unless their provider did not say.
    pub(super) fn auth_time(&self) -> Option<Timestamp> {
        self.provider.as_ref().map_or(Some(self.session.started_at), |sign_in| sign_in.authentication.auth_time)
    }
}

impl Authorizer<'_> {
    pub(super) async fn signed_in(&self, browser: &Browser) -> Result<Option<SignedIn>> {
        let Some(token) = &browser.session_token else { return Ok(None) };
        let found = self.store.read().session_and_user(&secret::hash(token), self.clock.now()).await?;
        let Some((session, stored)) = found.filter(|(_, stored)| stored.user.enabled) else { return Ok(None) };
        let provider = match stored.external {
            None => None,
            Some(_) => match self.store.read().sign_in_of_session(&session.token_hash).await? {
                None => return Ok(None),
                sign_in => sign_in,
            },
        };
        Ok(Some(SignedIn { user: stored.user, session, provider }))
    }
}
