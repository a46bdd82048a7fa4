//! Issuing an authorization code.

use jargate_oauth::{Answer, ErrorCode, Refusal};
use jargate_store::{Code, CodeBinding, Conflict, Consent, EventType, Grant, Write};
use jiff::SignedDuration;
use uuid::Uuid;

use super::{browser::SignedIn, flow::Flow, outcome::Step};
use crate::{Result, secret, single_use};

const ALREADY_REDEEMED: &str = "The form was sent again after this request's code had been redeemed";

/// What became of a code's write.
enum Stored {
    Done,
    SignedOut,
    AlreadyGranted,
    RequestUriUsed,
    Replayed,
}

impl Flow<'_> {
    /// Spends the `request_uri` and the `jti`, and stores the consent, the grant and its evidence, all or none. A form
    /// that is posted again gets only another code: see [`single_use`].
    pub(super) async fn issue_code(&self, signed_in: &SignedIn, has_just_consented: bool) -> Result<Step> {
        if let Some(step) = self.refuse_if_redeemed(signed_in).await? {
            return Ok(step);
        }
        let code = secret::new_token(self.authorizer.clock.now())?;
        // Before the write, so that nothing is spent on a response that cannot be signed.
        let response = self.authorizer.respond(&self.received, &self.request.target, Answer::Code(&code)).await?;
        let mut is_first = true;
        loop {
            match self.store_code(&code, signed_in, has_just_consented, is_first).await? {
                Stored::Done => return Ok(Step::Respond(response)),
                Stored::SignedOut => return self.ask_to_sign_in(None).await,
                Stored::AlreadyGranted => is_first = false,
                Stored::RequestUriUsed => return Ok(self.refuse(&Refusal::request_uri_used()).await),
                Stored::Replayed => return Ok(self.refuse(&Refusal::replayed()).await),
            }
        }
    }

    /// Spares the client a code that it cannot redeem. Only a form can come after a redemption.
    async fn refuse_if_redeemed(&self, signed_in: &SignedIn) -> Result<Option<Step>> {
        let store = self.authorizer.store;
        if !self.is_resumed || !single_use::is_redeemed(store.read(), self.transaction_id).await? {
            return Ok(None);
        }
        let is_pushed = self.received.origin.stored_push().is_some();
        Ok(Some(if is_pushed && !single_use::is_granted(store.read(), self.visit_id, signed_in.user.id).await? {
            self.refuse(&Refusal::request_uri_used()).await
        } else {
            self.deny(ErrorCode::InvalidRequest, ALREADY_REDEEMED, Some(signed_in)).await
        }))
    }

    async fn store_code(
        &self,
        code: &str,
        signed_in: &SignedIn,
        has_consented: bool,
        is_first: bool,
    ) -> Result<Stored> {
        let (user, now) = (&signed_in.user, self.authorizer.clock.now());
        let event = self.authorizer.event_log.new_event(EventType::AuthzRequestGrantCreated, &self.browser.caller);
        let mut write = Write::default();
        write.hold_user(user.clone());
        if let Some(sign_in) = &signed_in.provider {
            write.hold_provider_session(signed_in.session.token_hash.clone(), sign_in.clone());
        }
        if has_consented {
            let (client_id, scopes) = (self.client_id().to_owned(), self.request.scopes.clone());
            write.extend_consent(user.id, Consent { client_id, scopes, granted_at: now });
        }
        write.insert_grant(self.grant(event.event_identifier, code, signed_in));

        let (mut granted, mut request_uri) = (None, None);
        if is_first {
            granted = self.is_resumed.then(|| single_use::mark_granted(&mut write, self.visit_id, user.id, now));
            let push = self.received.origin.stored_push();
            request_uri = push.map(|push| single_use::spend_request_uri(&mut write, &push.id_hash, now));
            if let Some(object) = self.request.signed.as_ref().and_then(|signed| signed.single_use.as_ref()) {
                single_use::spend_jti(&mut write, self.client_id(), object);
            }
            write.append_event(self.with_request(event, signed_in, has_consented)?);
        }
        Ok(match self.authorizer.group_commit.commit(write).await? {
            Ok(()) => Stored::Done,
            Err(Conflict::SignedOut) => Stored::SignedOut,
            Err(Conflict::Spent(id)) if granted.as_ref() == Some(&id) => Stored::AlreadyGranted,
            Err(Conflict::Spent(id)) if request_uri.as_ref() == Some(&id) => Stored::RequestUriUsed,
            Err(Conflict::Spent(_) | Conflict::Used | Conflict::TooManyPushes) => Stored::Replayed,
        })
    }

    fn grant(&self, id: Uuid, code: &str, signed_in: &SignedIn) -> Grant {
        let binding = CodeBinding {
            redirect_uri: self.request.target.requested_uri().unwrap_or_default().to_owned(),
            code_challenge: self.request.code_challenge.clone(),
            nonce: self.request.options.nonce.clone(),
            dpop_jkt: self.request.dpop_jkt.clone(),
            unmet: self.request.unmet,
        };
        Grant {
            id,
            client_id: self.client_id().to_owned(),
            user_id: Some(signed_in.user.id),
            scopes: self.request.scopes.clone(),
            transaction_id: Some(self.transaction_id),
            auth_time: Some(signed_in.session.started_at),
            code: Some(Code { hash: secret::token_key(code), binding, used: false }),
            expires_at: self.authorizer.clock.now()
                + SignedDuration::from_secs(self.client.settings.access_grant_expires_in.into()),
        }
    }
}
