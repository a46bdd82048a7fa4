//! What one protocol request writes, as data, so that it can share statements with others and be tried again.

use jiff::Timestamp;
use uuid::Uuid;

use crate::{Consent, EventRow, Grant, ProviderSignIn, PushedRequest, Token, User};

/// Conditions and changes that take effect together or not at all. Start from [`Write::default`].
#[derive(Debug, Default)]
pub struct Write {
    pub(super) user: Option<User>,
    pub(super) provider_session: Option<ProviderSession>,
    pub(super) code_of: Option<Uuid>,
    pub(super) refresh_token: Option<RefreshToken>,
    pub(super) spent: Vec<(String, Timestamp)>,
    pub(super) push: Option<Push>,
    pub(super) used_push: Option<String>,
    pub(super) consent: Option<(Uuid, Consent)>,
    pub(super) grant: Option<Grant>,
    pub(super) tokens: Vec<(Uuid, Token)>,
    pub(super) event: Option<EventRow>,
}

#[derive(Debug)]
pub(super) struct ProviderSession {
    pub(super) token_hash: String,
    pub(super) sign_in: ProviderSignIn,
}

#[derive(Debug)]
pub(super) struct RefreshToken {
    pub(super) grant_id: Uuid,
    pub(super) hash: String,
    pub(super) rotates: bool,
}

#[derive(Debug)]
pub(super) struct Push {
    pub(super) request: PushedRequest,
    pub(super) limits: PushLimits,
    pub(super) now: Timestamp,
}

/// How many pushed requests can wait.
#[derive(Clone, Copy, Debug)]
pub struct PushLimits {
    /// Beyond it, a new request is refused.
    pub per_source: u64,
    /// Beyond it, the oldest request is removed.
    pub per_client: u64,
}

/// The first condition of a [`Write`] that did not hold. Nothing was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Conflict {
    /// The user was disabled, deleted or given another password, or their provider's session has ended.
    SignedOut,
    /// The code or the refresh token has been used or revoked.
    Used,
    /// This identifier has been spent.
    Spent(String),
    /// The source has as many pushed requests as it may.
    TooManyPushes,
}

impl Write {
    /// Requires that the user is still enabled and has the same password.
    pub fn hold_user(&mut self, user: User) {
        self.user = Some(user);
    }

    /// Requires that a session from a provider has not been ended. The write's grant keeps `sign_in`.
    pub fn hold_provider_session(&mut self, token_hash: String, sign_in: ProviderSignIn) {
        self.provider_session = Some(ProviderSession { token_hash, sign_in });
    }

    /// Requires that a grant's code is unused, and marks it as used.
    pub fn use_code(&mut self, grant_id: Uuid) {
        self.code_of = Some(grant_id);
    }

    /// Requires that a refresh token is unused, and marks it as used if it `rotates`.
    pub fn use_refresh_token(&mut self, grant_id: Uuid, hash: String, rotates: bool) {
        self.refresh_token = Some(RefreshToken { grant_id, hash, rotates });
    }

    /// Requires that an identifier is unused, and marks it as used until `expires_at`.
    pub fn spend(&mut self, id: String, expires_at: Timestamp) {
        self.spent.push((id, expires_at));
    }

    /// Adds a pushed request, within the limits that hold `now`.
    pub fn insert_pushed_request(&mut self, request: PushedRequest, limits: PushLimits, now: Timestamp) {
        self.push = Some(Push { request, limits, now });
    }

    /// Removes a pushed request, if it is still there.
    pub fn delete_pushed_request(&mut self, id_hash: String) {
        self.used_push = Some(id_hash);
    }

    /// Adds to what a user has allowed a client.
    pub fn extend_consent(&mut self, user_id: Uuid, consent: Consent) {
        self.consent = Some((user_id, consent));
    }

    /// Adds a grant.
    pub fn insert_grant(&mut self, grant: Grant) {
        self.grant = Some(grant);
    }

    /// Adds a token, and keeps its grant for at least as long.
    pub fn insert_token(&mut self, grant_id: Uuid, token: Token) {
        self.tokens.push((grant_id, token));
    }

    /// Adds an event to the log.
    pub fn append_event(&mut self, event: EventRow) {
        self.event = Some(event);
    }
}
