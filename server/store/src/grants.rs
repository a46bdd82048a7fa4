//! Consents, grants, and the codes and tokens that come from them. Deleting a grant revokes all of its tokens.

use jargate_oauth::{CodeChallenge, Requirement, Requirements, Scopes};
use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryOrder, QuerySelect, QueryTrait, sea_query::Expr};
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString};
use uuid::Uuid;

use crate::{
    Queries, StoreError, Transaction, column,
    documents::{Stored, stored_struct},
    entities::{consents, grants, tokens},
    error::Result,
};

/// The scopes that a user has allowed a client.
#[derive(Clone, Debug)]
pub struct Consent {
    pub client_id: String,
    pub scopes: Scopes,
    pub granted_at: Timestamp,
}

/// One authorization of a client, by a user or on its own behalf.
#[derive(Clone, Debug)]
pub struct Grant {
    pub id: Uuid,
    pub client_id: String,
    pub user_id: Option<Uuid>,
    pub scopes: Scopes,
    /// Ties the grant's events to the authorization request.
    pub transaction_id: Option<Uuid>,
    /// When the user gave their password.
    pub auth_time: Option<Timestamp>,
    pub code: Option<Code>,
    /// When its code expires or, once that is used, its last token.
    pub expires_at: Timestamp,
}

/// An authorization code.
#[derive(Clone, Debug)]
pub struct Code {
    pub hash: String,
    pub binding: CodeBinding,
    pub used: bool,
}

/// What a code carries over from the authorization request.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct CodeBinding {
    /// Empty if the request left it out.
    pub redirect_uri: String,
    pub code_challenge: Option<CodeChallenge>,
    pub nonce: Option<String>,
    /// The thumbprint of the only key whose DPoP proof can redeem the code (RFC 9449 section 10).
    #[serde(default)]
    pub dpop_jkt: Option<String>,
    /// The requirements that the authorization request did not meet.
    #[serde(default = "unmet_in_format_1")]
    pub unmet: Requirements,
}

stored_struct!(CodeBindingDocument for CodeBinding {
    redirect_uri: String,
    code_challenge: Option<CodeChallenge>,
    nonce: Option<String>,
    #[serde(default)]
    dpop_jkt: Option<String>,
    #[serde(default = "unmet_in_format_1")]
    unmet: Requirements,
});

fn unmet_in_format_1() -> Requirements {
    [Requirement::PushedRequest, Requirement::Jarm].into()
}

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
    /// What a user has allowed a client.
    pub async fn consent(&self, user_id: Uuid, client_id: &str) -> Result<Option<Consent>> {
        column::one(consents::Entity::find_by_id((user_id, column::without_nul(client_id))).one(&self.db).await?)
    }

    /// All that a user has allowed, latest first.
    pub async fn consents(&self, user_id: Uuid) -> Result<Vec<Consent>> {
        let theirs = consents::Entity::find().filter(consents::Column::UserId.eq(user_id));
        column::all(theirs.order_by_desc(consents::Column::GrantedAt).all(&self.db).await?)
    }

    /// The grant whose code has this hash.
    pub async fn grant_with_code(&self, code_hash: &str) -> Result<Option<Grant>> {
        column::one(grants::Entity::find().filter(grants::Column::CodeHash.eq(code_hash)).one(&self.db).await?)
    }

    /// The unexpired token with this hash, and its grant.
    pub async fn token(&self, hash: &str, now: Timestamp) -> Result<Option<(Token, Grant)>> {
        let live = tokens::Column::ExpiresAt.gt(now.as_millisecond());
        let Some(token) = tokens::Entity::find_by_id(hash).filter(live).one(&self.db).await? else { return Ok(None) };
        let grant = column::one(grants::Entity::find_by_id(token.grant_id).one(&self.db).await?)?;
        Ok(Some(token.try_into()?).zip(grant))
    }
}

impl Transaction {
    /// Stores what a user allows a client, in place of what they allowed before.
    pub async fn put_consent(&self, user_id: Uuid, consent: &Consent) -> Result<()> {
        let row = consents::Model {
            user_id,
            client_id: consent.client_id.clone(),
            scope: consent.scopes.to_string(),
            granted_at: consent.granted_at.as_millisecond(),
        };
        self.put(consents::Entity, row).await
    }

    /// Forgets what a user allowed a client.
    pub async fn delete_consent(&self, user_id: Uuid, client_id: &str) -> Result<()> {
        consents::Entity::delete_by_id((user_id, client_id.to_owned())).exec(&self.db).await?;
        Ok(())
    }

    /// Adds a grant.
    pub async fn insert_grant(&self, grant: &Grant) -> Result<()> {
        let binding = grant.code.as_ref().map(|code| CodeBindingDocument::store(code.binding.clone()));
        let row = grants::Model {
            id: grant.id,
            client_id: grant.client_id.clone(),
            user_id: grant.user_id,
            scope: grant.scopes.to_string(),
            transaction_id: grant.transaction_id,
            auth_time: grant.auth_time.map(Timestamp::as_millisecond),
            code_hash: grant.code.as_ref().map(|code| code.hash.clone()),
            code_binding: binding.as_ref().map(column::to_json).transpose()?,
            code_used: grant.code.as_ref().is_some_and(|code| code.used),
            expires_at: grant.expires_at.as_millisecond(),
        };
        self.insert_new(grants::Entity, row).await.map(drop)
    }

    /// Marks a grant's code as used. In a race, exactly one caller gets `true`.
    pub async fn use_code(&self, grant_id: Uuid) -> Result<bool> {
        use grants::{Column, Entity};
        let unused = Entity::update_many().filter(Column::Id.eq(grant_id)).filter(Column::CodeUsed.eq(false));
        Ok(unused.col_expr(Column::CodeUsed, Expr::value(true)).exec(&self.db).await?.rows_affected == 1)
    }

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
        Ok(tokens::Entity::find_by_id(hash).one(&self.db).await?.is_some_and(|token| !token.used))
    }

    /// Adds a token, and keeps its grant for at least as long.
    pub async fn insert_token(&self, grant_id: Uuid, token: &Token) -> Result<()> {
        use grants::{Column, Entity};
        let expires_at = token.expires_at.as_millisecond();
        let shorter = Entity::update_many().filter(Column::Id.eq(grant_id)).filter(Column::ExpiresAt.lt(expires_at));
        shorter.col_expr(Column::ExpiresAt, Expr::value(expires_at)).exec(&self.db).await?;
        let row = tokens::Model {
            token_hash: token.hash.clone(),
            grant_id,
            kind: token.kind.to_string(),
            scope: token.scopes.to_string(),
            used: token.used,
            issued_at: token.issued_at.as_millisecond(),
            expires_at,
            dpop_jkt: token.dpop_jkt.clone(),
        };
        self.insert_new(tokens::Entity, row).await.map(drop)
    }

    /// Revokes one token.
    pub async fn delete_token(&self, hash: &str) -> Result<()> {
        tokens::Entity::delete_by_id(hash).exec(&self.db).await?;
        Ok(())
    }

    /// Revokes a grant, and returns whether it still existed.
    pub async fn delete_grant(&self, id: Uuid) -> Result<bool> {
        Ok(grants::Entity::delete_by_id(id).exec(&self.db).await?.rows_affected == 1)
    }

    /// Revokes a client's grants.
    pub async fn delete_grants_of_client(&self, client_id: &str) -> Result<()> {
        grants::Entity::delete_many().filter(grants::Column::ClientId.eq(client_id)).exec(&self.db).await?;
        Ok(())
    }

    /// Revokes a user's grants, to one client or to all.
    pub async fn delete_grants_of_user(&self, user_id: Uuid, client_id: Option<&str>) -> Result<()> {
        let theirs = grants::Entity::delete_many().filter(grants::Column::UserId.eq(user_id));
        theirs.apply_if(client_id, |query, id| query.filter(grants::Column::ClientId.eq(id))).exec(&self.db).await?;
        Ok(())
    }
}

impl TryFrom<consents::Model> for Consent {
    type Error = StoreError;

    fn try_from(row: consents::Model) -> Result<Self> {
        Ok(Self {
            client_id: row.client_id,
            scopes: Scopes::parse(&row.scope),
            granted_at: column::time(row.granted_at)?,
        })
    }
}

impl TryFrom<grants::Model> for Grant {
    type Error = StoreError;

    fn try_from(row: grants::Model) -> Result<Self> {
        let binding = row.code_binding.as_deref().map(column::from_json).transpose()?.map(CodeBindingDocument::load);
        Ok(Self {
            id: row.id,
            client_id: row.client_id,
            user_id: row.user_id,
            scopes: Scopes::parse(&row.scope),
            transaction_id: row.transaction_id,
            auth_time: row.auth_time.map(column::time).transpose()?,
            code: row.code_hash.zip(binding).map(|(hash, binding)| Code { hash, binding, used: row.code_used }),
            expires_at: column::time(row.expires_at)?,
        })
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
