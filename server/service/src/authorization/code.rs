//! Issuing an authorization code.

use jargate_oauth::{Answer, ErrorCode, Refusal};
use jargate_store::{Code, CodeBinding, Consent, EventType, Grant, Transaction};
use jiff::SignedDuration;
use uuid::Uuid;

use super::{browser::SignedIn, flow::Flow, outcome::Step};
use crate::{Result, secret, single_use};

const ALREADY_REDEEMED: &str = "The form was sent again after this request's code had been redeemed";

impl Flow<'_> {
    /// Spends the `request_uri` and the `jti`, and stores the consent, the grant and its evidence, all or none. A form that is posted again
    /// gets only another code: see [`single_use`].
    pub(super) async fn issue_code(&self, signed_in: &SignedIn, has_just_consented: bool) -> Result<Step> {
        let code = secret::new_secret()?;
        // Before the transaction, so that nothing is spent on a response that cannot be signed.
        let response = self.authorizer.respond(&self.received, &self.request.target, Answer::Code(&code)).await?;
        let (user, now) = (&signed_in.user, self.authorizer.clock.now());
        let transaction = self.authorizer.store.begin().await?;
        if !hold_provider(&transaction, signed_in).await? || !transaction.hold_user(user).await? {
            drop(transaction);
            return self.ask_to_sign_in(None).await;
        }
        let is_first = single_use::mark_granted(&transaction, self.visit_id, user.id, now).await?;
        if is_first && !self.spend_request_uri(&transaction).await? {
            drop(transaction);
            return Ok(self.refuse(&Refusal::request_uri_used()).await);
        }
        if single_use::is_redeemed(transaction.read(), self.transaction_id).await? {
            drop(transaction);
            return Ok(self.deny(ErrorCode::InvalidRequest, ALREADY_REDEEMED, Some(signed_in)).await);
        }
        if is_first && !self.spend_jti(&transaction).await? {
            drop(transaction);
            return Ok(self.refuse(&Refusal::replayed()).await);
        }
        if has_just_consented {
            self.remember_consent(&transaction, user.id).await?;
        }
        let event = self.authorizer.event_log.new_event(EventType::AuthzRequestGrantCreated, &self.browser.caller);
        transaction.insert_grant(&self.grant(event.event_identifier, &code, signed_in)).await?;
        if let Some(sign_in) = &signed_in.provider {
            transaction.put_sign_in_of_grant(event.event_identifier, sign_in).await?;
        }
        if is_first {
            transaction.append_events(&[self.with_request(event, signed_in)?]).await?;
        }
        transaction.commit().await?;
        Ok(Step::Respond(response))
    }

    async fn spend_request_uri(&self, transaction: &Transaction) -> Result<bool> {
        match self.received.origin.stored_push() {
            Some(stored) => {
                single_use::spend_request_uri(transaction, &stored.id_hash, self.authorizer.clock.now()).await
            }
            None => Ok(true),
        }
    }

    async fn spend_jti(&self, transaction: &Transaction) -> Result<bool> {
        match self.request.signed.as_ref().and_then(|signed| signed.single_use.as_ref()) {
            Some(object) => single_use::spend_jti(transaction, self.client_id(), object).await,
            None => Ok(true),
        }
    }

    async fn remember_consent(&self, transaction: &Transaction, user_id: Uuid) -> Result<()> {
        let earlier =
            transaction.read().consent(user_id, self.client_id()).await?.map(|it| it.scopes).unwrap_or_default();
        let scopes = earlier.iter().chain(self.request.scopes.iter()).collect();
        let consent =
            Consent { client_id: self.client_id().to_owned(), scopes, granted_at: self.authorizer.clock.now() };
        Ok(transaction.put_consent(user_id, &consent).await?)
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
            code: Some(Code { hash: secret::hash(code), binding, used: false }),
            expires_at: self.authorizer.clock.now()
                + SignedDuration::from_secs(self.client.settings.access_grant_expires_in.into()),
        }
    }
}

/// Whether the session's provider, if it has one, has not ended it. If so, that stays true until the commit.
async fn hold_provider(transaction: &Transaction, signed_in: &SignedIn) -> Result<bool> {
    let Some(sign_in) = &signed_in.provider else { return Ok(true) };
    let is_enabled =
        transaction.hold_identity_provider(&sign_in.provider_id).await?.is_some_and(|it| it.settings.enabled);
    Ok(is_enabled && transaction.read().sign_in_of_session(&signed_in.session.token_hash).await?.is_some())
}
