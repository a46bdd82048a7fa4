//! Grants and their codes. Deleting a grant revokes all of its tokens.

use jargate_oauth::{CodeChallenge, Requirement, Requirements, Scopes};
use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QueryTrait};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::{
    Queries, StoreError, StoredUser, Transaction, column,
    documents::{Stored, stored_struct},
    entities::grants,
    error::Result,
    rows::WithValues,
    shared_reads::GrantAndUser,
};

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

impl Queries<'_> {
    /// The grant whose code has this hash.
    pub async fn grant_with_code(&self, code_hash: &str) -> Result<Option<Grant>> {
        Ok(self.grant_and_user_with_code(code_hash).await?.map(|(grant, _)| grant))
    }

    /// The grant whose code has this hash, and its user.
    pub async fn grant_and_user_with_code(&self, code_hash: &str) -> Result<Option<(Grant, Option<StoredUser>)>> {
        let Some((grant, user)) = self.look_up::<GrantAndUser>(code_hash.to_owned()).await? else { return Ok(None) };
        Ok(Some((grant.try_into()?, column::one(user)?)))
    }
}

impl Transaction {
    /// Adds a grant.
    pub async fn insert_grant(&self, grant: &Grant) -> Result<()> {
        self.insert_grants(&[grant]).await
    }

    pub(crate) async fn insert_grants(&self, grants: &[&Grant]) -> Result<()> {
        let rows = grants.iter().map(|grant| grants::Model::try_from(*grant)).collect::<Result<Vec<_>>>()?;
        self.execute(WithValues::insert(grants::Entity, rows).unless_taken()).await.map(drop)
    }

    /// Marks a grant's code as used. In a race, exactly one caller gets `true`.
    pub async fn use_code(&self, grant_id: Uuid) -> Result<bool> {
        self.use_codes(&[grant_id]).await
    }

    /// Returns whether all were unused, and none is named twice.
    pub(crate) async fn use_codes(&self, grant_ids: &[Uuid]) -> Result<bool> {
        let head = "UPDATE grants SET code_used = TRUE WHERE NOT code_used AND id IN (";
        let update = WithValues::new(head, grant_ids.iter().map(|id| [(*id).into()]), ")");
        self.execute(update).await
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

impl TryFrom<&Grant> for grants::Model {
    type Error = StoreError;

    fn try_from(grant: &Grant) -> Result<Self> {
        let binding = grant.code.as_ref().map(|code| CodeBindingDocument::store(code.binding.clone()));
        Ok(Self {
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
