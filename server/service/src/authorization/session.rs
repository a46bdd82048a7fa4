//! Starting a user's session.

use jargate_store::{Event, EventType, ProviderSignIn, Session, Transaction, User};
use jiff::SignedDuration;
use serde::Serialize;
use serde_json::json;

use super::{browser::SignedIn, flow::Flow};
use crate::{Result, secret};

const SESSION_LIFETIME: SignedDuration = SignedDuration::from_hours(12);

#[derive(Serialize)]
struct SignedInDetails<'a> {
    username: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    identity_provider_id: Option<&'a str>,
}

impl Flow<'_> {
    /// Starts a session under a new token, in place of any that the browser had, and commits `transaction`.
    pub(super) async fn start_session(
        &self,
        transaction: Transaction,
        user: User,
        provider: Option<ProviderSignIn>,
    ) -> Result<(SignedIn, String)> {
        let (token, now) = (secret::new_secret()?, self.authorizer.clock.now());
        let session = Session {
            token_hash: secret::hash(&token),
            account_id: user.id,
            started_at: now,
            expires_at: now + SESSION_LIFETIME,
        };
        if let Some(old) = &self.browser.session_token {
            transaction.end_user_session(&secret::hash(old)).await?;
        }
        transaction.start_user_session(&session).await?;
        if let Some(sign_in) = &provider {
            transaction.put_sign_in_of_session(&session.token_hash, sign_in).await?;
        }
        transaction.commit().await?;

        let identity_provider_id = provider.as_ref().map(|sign_in| sign_in.provider_id.as_str());
        let details = json!(SignedInDetails { username: &user.name, identity_provider_id });
        let signed_in = SignedIn { user, session, provider };
        self.authorizer
            .event_log
            .record(Event { details, ..self.event(EventType::UserSignedIn, Some(&signed_in)) })
            .await;
        Ok((signed_in, token))
    }
}
