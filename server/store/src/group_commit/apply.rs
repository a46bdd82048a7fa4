//! Running writes in one transaction, with one statement for all of them where that is possible.

use uuid::Uuid;

use super::write::{Conflict, Push, RefreshToken, Write};
use crate::{Grant, Token, Transaction, error::Result};

impl Transaction {
    /// After a conflict, the transaction must be dropped. With several writes, it does not tell whose it was.
    pub(super) async fn apply(&self, writes: &[&Write]) -> Result<Result<(), Conflict>> {
        if let Some(conflict) = self.find_conflict(writes).await? {
            return Ok(Err(conflict));
        }
        self.insert_rows(writes).await.map(Ok)
    }

    /// Checks the conditions, and makes them hold until the commit. Like an administrator's change, it locks a
    /// provider before a user, and a user before a grant.
    async fn find_conflict(&self, writes: &[&Write]) -> Result<Option<Conflict>> {
        for session in each(writes, |write| &write.provider_session) {
            if !self.hold_provider_session(&session.sign_in.provider_id, &session.token_hash).await? {
                return Ok(Some(Conflict::SignedOut));
            }
        }
        if !self.hold_users(&each(writes, |write| &write.user)).await? {
            return Ok(Some(Conflict::SignedOut));
        }
        if !self.use_codes(&each(writes, |write| write.code_of)).await? {
            return Ok(Some(Conflict::Used));
        }
        for RefreshToken { grant_id, hash, rotates } in each(writes, |write| &write.refresh_token) {
            let is_unused = match rotates {
                true => self.use_refresh_token(*grant_id, hash).await?,
                false => self.hold_refresh_token(*grant_id, hash).await?,
            };
            if !is_unused {
                return Ok(Some(Conflict::Used));
            }
        }
        let spent = each(writes, |write| &write.spent);
        // A write that is alone spends one at a time, to learn which was taken.
        for ids in spent.chunks(if writes.len() == 1 { 1 } else { usize::MAX }) {
            if !self.spend_all(ids).await? {
                return Ok(ids.first().map(|(id, _)| Conflict::Spent(id.clone())));
            }
        }
        for Push { request, limits, now } in each(writes, |write| &write.push) {
            let waiting = self.read().count_pushed_requests(&request.client_id, &request.source, *now).await?;
            if waiting >= limits.per_source {
                return Ok(Some(Conflict::TooManyPushes));
            }
            self.insert_pushed_request(request.clone(), limits.per_client).await?;
        }
        Ok(None)
    }

    async fn insert_rows(&self, writes: &[&Write]) -> Result<()> {
        for id_hash in each(writes, |write| &write.used_push) {
            self.delete_pushed_request(id_hash).await?;
        }
        for (user_id, consent) in each(writes, |write| &write.consent) {
            self.extend_consent(*user_id, consent).await?;
        }
        self.insert_grants(&each(writes, |write| &write.grant)).await?;
        for (grant, session) in each(writes, |write| write.grant.as_ref().zip(write.provider_session.as_ref())) {
            self.put_sign_in_of_grant(grant.id, &session.sign_in).await?;
        }
        self.extend_grants(&each(writes, Write::tokens_that_may_outlast_their_grant)).await?;
        self.insert_tokens(&each(writes, Write::tokens)).await?;
        self.append_events(&each(writes, |write| write.event.clone())).await
    }
}

impl Write {
    fn tokens(&self) -> impl Iterator<Item = (Uuid, &Token)> {
        self.tokens.iter().map(|(grant_id, token)| (*grant_id, token))
    }

    fn tokens_that_may_outlast_their_grant(&self) -> impl Iterator<Item = (Uuid, &Token)> {
        self.tokens().filter(|(grant_id, token)| {
            let covers = |new: &Grant| new.id == *grant_id && new.expires_at >= token.expires_at;
            !self.grant.as_ref().is_some_and(covers)
        })
    }
}

/// One part of every write that has it.
fn each<'a, P: IntoIterator>(writes: &[&'a Write], part: impl Fn(&'a Write) -> P) -> Vec<P::Item> {
    writes.iter().flat_map(|write| part(write)).collect()
}
