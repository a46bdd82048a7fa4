//! Console sessions that came through a provider. There is no account behind them.

use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, sea_query::Expr};

use crate::{
    ExternalId, Queries, StoreError, Transaction, column,
    entities::provider_console_sessions::{Column, Entity, Model},
    error::Result,
};

/// A browser that a provider's user has signed in to the console.
#[derive(Clone, Debug)]
pub struct ProviderConsoleSession {
    pub token_hash: String,
    pub person: ExternalId,
    pub username: String,
    /// Their groups at the sign-in, from which the provider's settings give the role.
    pub groups: Vec<String>,
    pub started_at: Timestamp,
    pub expires_at: Timestamp,
}

impl Queries<'_> {
    /// The live session that has this hash.
    pub async fn provider_console_session(
        &self,
        token_hash: &str,
        now: Timestamp,
    ) -> Result<Option<ProviderConsoleSession>> {
        let live = Entity::find_by_id(token_hash).filter(Column::ExpiresAt.gt(now.as_millisecond()));
        column::one(live.one(&self.db).await?)
    }

    /// The form that was posted before this session began.
    pub async fn provider_unsaved_form(&self, token_hash: &str) -> Result<Option<String>> {
        Ok(Entity::find_by_id(token_hash).one(&self.db).await?.and_then(|row| row.unsaved_form))
    }
}

impl Transaction {
    /// Signs a browser in to the console.
    pub async fn start_provider_console_session(&self, session: ProviderConsoleSession) -> Result<()> {
        let ExternalId { provider_id, issuer, subject } = session.person;
        let row = Model {
            token_hash: session.token_hash,
            provider_id,
            issuer,
            subject,
            username: session.username,
            group_names: column::to_json(&session.groups)?,
            unsaved_form: None,
            started_at: session.started_at.as_millisecond(),
            expires_at: session.expires_at.as_millisecond(),
        };
        self.put(Entity, row).await
    }

    /// Keeps a form that was posted before this session began.
    pub async fn put_provider_unsaved_form(&self, token_hash: &str, form: &str) -> Result<()> {
        let keep = Entity::update_many().col_expr(Column::UnsavedForm, Expr::value(column::without_nul(form)));
        keep.filter(Column::TokenHash.eq(token_hash)).exec(&self.db).await?;
        Ok(())
    }

    /// Moves the end of a session, if it has not been ended.
    pub async fn extend_provider_console_session(&self, token_hash: &str, expires_at: Timestamp) -> Result<()> {
        let extend = Entity::update_many().col_expr(Column::ExpiresAt, Expr::value(expires_at.as_millisecond()));
        extend.filter(Column::TokenHash.eq(token_hash)).exec(&self.db).await?;
        Ok(())
    }

    /// Signs one browser out of the console.
    pub async fn end_provider_console_session(&self, token_hash: &str) -> Result<()> {
        Entity::delete_by_id(token_hash).exec(&self.db).await?;
        Ok(())
    }
}

impl TryFrom<Model> for ProviderConsoleSession {
    type Error = StoreError;

    fn try_from(row: Model) -> Result<Self> {
        let Model { token_hash, provider_id, issuer, subject, username, .. } = row;
        Ok(Self {
            token_hash,
            person: ExternalId { provider_id, issuer, subject },
            username,
            groups: column::from_json(&row.group_names)?,
            started_at: column::time(row.started_at)?,
            expires_at: column::time(row.expires_at)?,
        })
    }
}
