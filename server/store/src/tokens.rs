//! Access and refresh tokens, by their hashes.

use std::collections::BTreeMap;

use jargate_oauth::Scopes;
use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect, sea_query::Expr};
use strum::{Display, EnumString};
use uuid::Uuid;

use crate::{
    Grant, Queries, StoreError, Transaction, column,
    entities::{grants, tokens},
    error::Result,
    rows::WithValues,
    shared_reads::TokenAndGrant,
};

/// An access or refresh token.
#[derive(Clone, Debug)]
pub struct Token {
    pub hash: String,
    pub kind: TokenKind,
    pub scopes: Scopes,
    /// A refresh token that has been exchanged. It is kept, so that its reuse is noticed.
    pub used: bool,
    pub issued_at: Timestamp,
    pub expires_at: Timestamp,
    /// The thumbprint of the DPoP key that it is bound to.
    pub dpop_jkt: Option<String>,
}

/// What a token is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Display, EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum TokenKind {
    AccessToken,
    RefreshToken,
}

impl Queries<'_> {
    /// The unexpired token with this hash, and its grant.
    pub async fn token(&self, hash: &str, now: Timestamp) -> Result<Option<(Token, Grant)>> {
        let found = self.look_up::<TokenAndGrant>(hash.to_owned()).await?;
        let live = found.filter(|(token, _)| token.expires_at > now.as_millisecond());
        let Some((token, Some(grant))) = live else { return Ok(None) };
        Ok(Some((token.try_into()?, grant.try_into()?)))
    }
}

impl Transaction {
    /// Marks a refresh token as used. In a race, exactly one caller gets `true`.
    pub async fn use_refresh_token(&self, grant_id: Uuid, hash: &str) -> Result<bool> {
        use tokens::{Column, Entity};
        // A revocation locks the grant and then its tokens. Taking the locks in that order rules out a deadlock.
        grants::Entity::find_by_id(grant_id).lock_exclusive().one(&self.db).await?;
        let unused = Entity::update_many().filter(Column::TokenHash.eq(hash)).filter(Column::Used.eq(false));
        Ok(unused.col_expr(Column::Used, Expr::value(true)).exec(&self.db).await?.rows_affected == 1)
    }

    /// Whether a refresh token is unused. Its grant cannot be revoked until the transaction ends.
    pub async fn hold_refresh_token(&self, grant_id: Uuid, hash: &str) -> Result<bool> {
        grants::Entity::find_by_id(grant_id).lock_exclusive().one(&self.db).await?;
        Ok(column::unique(tokens::Entity::find_by_id(hash).all(&self.db).await?).is_some_and(|token| !token.used))
    }

    /// Adds a token, and keeps its grant for at least as long.
    pub async fn insert_token(&self, grant_id: Uuid, token: &Token) -> Result<()> {
        self.extend_grants(&[(grant_id, token)]).await?;
        self.insert_tokens(&[(grant_id, token)]).await
    }

    /// Keeps each grant for at least as long as its tokens.
    pub(crate) async fn extend_grants(&self, tokens: &[(Uuid, &Token)]) -> Result<()> {
        let mut latest = BTreeMap::<Uuid, i64>::new();
        for (grant_id, token) in tokens {
            let until = latest.entry(*grant_id).or_default();
            *until = token.expires_at.as_millisecond().max(*until);
        }
        let update = WithValues::new(
            "UPDATE grants SET expires_at = latest.column2 FROM (",
            latest.into_iter().map(|(grant_id, until)| [grant_id.into(), until.into()]),
            ") AS latest WHERE id = latest.column1 AND expires_at < latest.column2",
        );
        self.execute(update).await.map(drop)
    }

    pub(crate) async fn insert_tokens(&self, tokens: &[(Uuid, &Token)]) -> Result<()> {
        let rows = tokens.iter().map(|(grant_id, token)| token.to_row(*grant_id));
        let insert = WithValues::insert(tokens::Entity, rows).unless_taken();
        self.execute(insert).await.map(drop)
    }

    /// Revokes one token.
    pub async fn delete_token(&self, hash: &str) -> Result<()> {
        tokens::Entity::delete_by_id(hash).exec(&self.db).await?;
        Ok(())
    }
}

impl Token {
    fn to_row(&self, grant_id: Uuid) -> tokens::Model {
        tokens::Model {
            token_hash: self.hash.clone(),
            grant_id,
            kind: self.kind.to_string(),
            scope: self.scopes.to_string(),
            used: self.used,
            issued_at: self.issued_at.as_millisecond(),
            expires_at: self.expires_at.as_millisecond(),
            dpop_jkt: self.dpop_jkt.clone(),
        }
    }
}

impl TryFrom<tokens::Model> for Token {
    type Error = StoreError;

    fn try_from(row: tokens::Model) -> Result<Self> {
        Ok(Self {
            hash: row.token_hash,
            kind: column::parse(&row.kind)?,
            scopes: Scopes::parse(&row.scope),
            used: row.used,
            issued_at: column::time(row.issued_at)?,
            expires_at: column::time(row.expires_at)?,
            dpop_jkt: row.dpop_jkt,
        })
    }
}
