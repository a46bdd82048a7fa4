//! The visitor's browser, and who is signed in there.

use jargate_store::{Session, User};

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
}

impl Authorizer<'_> {
    pub(super) async fn signed_in(&self, browser: &Browser) -> Result<Option<SignedIn>> {
        let Some(token) = &browser.session_token else { return Ok(None) };
        let Some(session) = self.store.read().user_session(&secret::hash(token), self.clock.now()).await? else {
            return Ok(None);
        };
        Ok(self
            .store
            .read()
            .user(session.account_id)
            .await?
            .filter(|user| user.enabled)
            .map(|user| SignedIn { user, session }))
    }
}
