//! Issuing an authorization code.

use jargate_oauth::Refusal;
use jargate_store::{Code, CodeBinding, Consent, EventType, Grant, Transaction};
use jiff::SignedDuration;
use uuid::Uuid;

use super::{
    browser::SignedIn,
    flow::{Flow, TICKET_LIFETIME},
    outcome::Step,
    validation::spent_id,
};
use crate::{Result, secret};

/// Allows for replicas whose clocks differ.
const SPENT_MARGIN: SignedDuration = SignedDuration::from_mins(5);

impl Flow<'_> {
    /// Spends the `jti`, and stores the consent, the grant and its evidence, all or none.
    pub(super) async fn issue_code(&self, signed_in: &SignedIn, has_just_consented: bool) -> Result<Step> {
        let transaction = self.authorizer.store.begin().await?;
        if !transaction.hold_user(&signed_in.user).await? {
            drop(transaction);
            return self.ask_to_sign_in(None).await;
        }
        if !self.spend_jti(&transaction).await? {
            drop(transaction);
            return Ok(self.refuse(&Refusal::replayed()).await);
        }
        if has_just_consented {
            self.remember_consent(&transaction, signed_in.user.id).await?;
        }
        let code = secret::new_secret()?;
        let event = self.authorizer.event_log.new_event(EventType::AuthzRequestGrantCreated, &self.browser.caller);
        transaction.insert_grant(&self.grant(event.event_identifier, &code, signed_in)).await?;
        transaction.append_events(&[self.with_request(event, Some(signed_in))?]).await?;
        transaction.commit().await?;
        Ok(Step::Respond(self.request.target.success(&code)))
    }

    async fn spend_jti(&self, transaction: &Transaction) -> Result<bool> {
        let Some(single_use) = self.request.signed.as_ref().and_then(|signed| signed.single_use.as_ref()) else {
            return Ok(true);
        };
        // An object that arrives just before it expires lives on in its ticket.
        let forget_at = single_use.expires_at + TICKET_LIFETIME + SPENT_MARGIN;
        Ok(transaction.spend(spent_id(self.client_id(), single_use), forget_at).await?)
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
            redirect_uri: self.request.target.uri().to_owned(),
            code_challenge: self.request.code_challenge.clone(),
            nonce: self.request.options.nonce.clone(),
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
