//! Browser sessions. Users' and administrators' have a table each, so that one can never pass for the other.

use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, PaginatorTrait, QueryFilter, sea_query::Expr};
use uuid::Uuid;

use crate::{
    Queries, StoreError, StoredUser, Transaction, column,
    entities::{console_sessions, unsaved_forms, user_sessions},
    error::Result,
    shared_reads::SessionAndUser,
};

/// A browser that is signed in to an account.
#[derive(Clone, Debug)]
pub struct Session {
    pub token_hash: String,
    pub account_id: Uuid,
    /// When the password was given.
    pub started_at: Timestamp,
    pub expires_at: Timestamp,
}

impl Queries<'_> {
    /// The live session of a user that has this hash.
    pub async fn user_session(&self, token_hash: &str, now: Timestamp) -> Result<Option<Session>> {
        Ok(self.session_and_user(token_hash, now).await?.map(|(session, _)| session))
    }

    /// [`Queries::user_session`], with its user.
    pub async fn session_and_user(&self, token_hash: &str, now: Timestamp) -> Result<Option<(Session, StoredUser)>> {
        let found = self.look_up::<SessionAndUser>(token_hash.to_owned()).await?;
        let live = found.filter(|(session, _)| session.expires_at > now.as_millisecond());
        let Some((session, Some(user))) = live else { return Ok(None) };
        Ok(Some((session.try_into()?, user.try_into()?)))
    }

    /// The live session of an administrator that has this hash.
    pub async fn console_session(&self, token_hash: &str, now: Timestamp) -> Result<Option<Session>> {
        let live = console_sessions::Column::ExpiresAt.gt(now.as_millisecond());
        column::one(console_sessions::Entity::find_by_id(token_hash).filter(live).one(&self.db).await?)
    }

    /// The form that is kept with a console session.
    pub async fn unsaved_form(&self, token_hash: &str) -> Result<Option<String>> {
        Ok(unsaved_forms::Entity::find_by_id(token_hash).one(&self.db).await?.map(|row| row.form))
    }

    /// In how many browsers a user is signed in.
    pub async fn count_user_sessions(&self, user_id: Uuid, now: Timestamp) -> Result<u64> {
        use user_sessions::{Column, Entity};
        let live =
            Entity::find().filter(Column::AccountId.eq(user_id)).filter(Column::ExpiresAt.gt(now.as_millisecond()));
        Ok(live.count(&self.db).await?)
    }
}

impl Transaction {
    /// Signs a browser in to a user's account.
    pub async fn start_user_session(&self, session: &Session) -> Result<()> {
        self.put(user_sessions::Entity, session.into()).await
    }

    /// Signs a browser in to the console.
    pub async fn start_console_session(&self, session: &Session) -> Result<()> {
        self.put(console_sessions::Entity, session.into()).await
    }

    /// Keeps a form with a console session. It is deleted with the session.
    pub async fn put_unsaved_form(&self, token_hash: &str, form: &str) -> Result<()> {
        self.put(unsaved_forms::Entity, unsaved_forms::Model { token_hash: token_hash.into(), form: form.into() }).await
    }

    /// Moves the end of a console session, if it has not been ended.
    pub async fn extend_console_session(&self, token_hash: &str, expires_at: Timestamp) -> Result<()> {
        use console_sessions::{Column, Entity};
        let extend = Entity::update_many().col_expr(Column::ExpiresAt, Expr::value(expires_at.as_millisecond()));
        extend.filter(Column::TokenHash.eq(token_hash)).exec(&self.db).await?;
        Ok(())
    }

    /// Signs one browser of a user out.
    pub async fn end_user_session(&self, token_hash: &str) -> Result<()> {
        user_sessions::Entity::delete_by_id(token_hash).exec(&self.db).await?;
        Ok(())
    }

    /// Signs one browser out of the console.
    pub async fn end_console_session(&self, token_hash: &str) -> Result<()> {
        console_sessions::Entity::delete_by_id(token_hash).exec(&self.db).await?;
        Ok(())
    }

    /// Signs a user out everywhere.
    pub async fn end_user_sessions(&self, user_id: Uuid) -> Result<()> {
        user_sessions::Entity::delete_many()
            .filter(user_sessions::Column::AccountId.eq(user_id))
            .exec(&self.db)
            .await?;
        Ok(())
    }

    /// Signs an administrator out everywhere, except in the session whose hash is `keep`.
    pub async fn end_console_sessions(&self, administrator_id: Uuid, keep: Option<&str>) -> Result<()> {
        use console_sessions::{Column, Entity};
        let theirs = Entity::delete_many().filter(Column::AccountId.eq(administrator_id));
        theirs.filter(Column::TokenHash.is_not_in(keep)).exec(&self.db).await?;
        Ok(())
    }
}

macro_rules! session_rows {
    ($($table:ident),+) => {$(
        impl From<&Session> for $table::Model {
            fn from(session: &Session) -> Self {
                Self {
                    token_hash: session.token_hash.clone(),
                    account_id: session.account_id,
                    started_at: session.started_at.as_millisecond(),
                    expires_at: session.expires_at.as_millisecond(),
                }
            }
        }

        impl TryFrom<$table::Model> for Session {
            type Error = StoreError;

            fn try_from(row: $table::Model) -> Result<Self> {
                Ok(Self {
                    token_hash: row.token_hash,
                    account_id: row.account_id,
                    started_at: column::time(row.started_at)?,
                    expires_at: column::time(row.expires_at)?,
                })
            }
        }
    )+};
}

session_rows!(user_sessions, console_sessions);
