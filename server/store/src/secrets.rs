//! The secret that a client had before a rotation, and when each secret was last used.

use std::collections::{BTreeMap, HashMap};

use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect, QueryTrait, sea_query::Expr};

use crate::{
    Queries, StoreError, Transaction, column,
    entities::{
        api_clients, clients,
        previous_secrets::{Column, Entity, Model},
        secret_uses,
    },
    error::Result,
};

/// The two kinds of client that have a secret.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClientKind {
    Web,
    Api,
}

/// A secret that works beside its successor for a while. A client has at most one.
#[derive(Clone, Debug)]
pub struct PreviousSecret {
    pub hash: String,
    pub expires_at: Timestamp,
}

impl ClientKind {
    fn id_column(self) -> Column {
        match self {
            Self::Web => Column::WebClientId,
            Self::Api => Column::ApiClientId,
        }
    }
}

impl Queries<'_> {
    /// A client's previous secret, also if it has expired since the last sweep.
    pub async fn previous_secret(&self, kind: ClientKind, client_id: &str) -> Result<Option<PreviousSecret>> {
        column::one(Entity::find().filter(kind.id_column().eq(column::without_nul(client_id))).one(&self.db).await?)
    }

    /// The previous secrets of all API clients, by client id.
    pub async fn previous_api_secrets(&self) -> Result<HashMap<String, PreviousSecret>> {
        let rows = Entity::find().filter(Column::ApiClientId.is_not_null()).all(&self.db).await?;
        rows.into_iter().map(|row| Ok((row.api_client_id.clone().unwrap_or_default(), row.try_into()?))).collect()
    }

    /// When the secret with this hash was last used.
    pub async fn secret_use(&self, hash: &str) -> Result<Option<Timestamp>> {
        let row = secret_uses::Entity::find_by_id(hash).one(&self.db).await?;
        row.map(|row| column::time(row.used_at)).transpose()
    }
}

impl Transaction {
    /// Gives a client a new secret, and `previous` in place of any previous one.
    pub async fn replace_secret(
        &self,
        kind: ClientKind,
        client_id: &str,
        hash: &str,
        previous: Option<PreviousSecret>,
    ) -> Result<()> {
        let (id, hash) = (Some(client_id.to_owned()), Expr::value(hash));
        let (web_client_id, api_client_id) = match kind {
            ClientKind::Web => {
                let client = clients::Entity::update_many().filter(clients::Column::ClientId.eq(client_id));
                client.col_expr(clients::Column::SecretHash, hash).exec(&self.db).await?;
                (id, None)
            }
            ClientKind::Api => {
                let client = api_clients::Entity::update_many().filter(api_clients::Column::ClientId.eq(client_id));
                client.col_expr(api_clients::Column::SecretHash, hash).exec(&self.db).await?;
                (None, id)
            }
        };
        self.delete_previous_secrets(kind, &[client_id]).await?;
        let Some(PreviousSecret { hash: secret_hash, expires_at }) = previous else { return Ok(()) };
        let expires_at = expires_at.as_millisecond();
        self.put(Entity, Model { secret_hash, expires_at, web_client_id, api_client_id }).await
    }

    /// Deletes the previous secrets of up to some hundreds of clients.
    pub async fn delete_previous_secrets(&self, kind: ClientKind, client_ids: &[&str]) -> Result<()> {
        Entity::delete_many().filter(kind.id_column().is_in(client_ids.iter().copied())).exec(&self.db).await?;
        Ok(())
    }

    /// Records uses by the secret's hash, unless a later one is known. The order keeps replicas from deadlocking.
    pub async fn put_secret_uses(&self, uses: &BTreeMap<String, Timestamp>) -> Result<()> {
        use secret_uses::{Column, Entity, Model};
        for (hash, time) in uses {
            let used_at = time.as_millisecond();
            self.upsert(Entity, Model { secret_hash: hash.clone(), used_at }, |clause| {
                clause.value(Column::UsedAt, Expr::value(used_at)).action_and_where(Column::UsedAt.lt(used_at))
            })
            .await?;
        }
        Ok(())
    }

    /// Deletes the previous secrets that expired before `now`, and the uses of secrets that no client has.
    pub(crate) async fn delete_ended_secrets(&self, now: Timestamp) -> Result<u64> {
        let expired = Entity::delete_many().filter(Column::ExpiresAt.lt(now.as_millisecond())).exec(&self.db).await?;
        let kept = [
            hashes::<clients::Entity>(clients::Column::SecretHash),
            hashes::<api_clients::Entity>(api_clients::Column::SecretHash),
            hashes::<Entity>(Column::SecretHash),
        ];
        let unused = kept.into_iter().fold(secret_uses::Entity::delete_many(), |uses, kept| {
            uses.filter(secret_uses::Column::SecretHash.not_in_subquery(kept))
        });
        Ok(expired.rows_affected + unused.exec(&self.db).await?.rows_affected)
    }
}

fn hashes<E: EntityTrait>(column: E::Column) -> sea_orm::sea_query::SelectStatement {
    E::find().select_only().column(column).filter(column.is_not_null()).into_query()
}

impl TryFrom<Model> for PreviousSecret {
    type Error = StoreError;

    fn try_from(row: Model) -> Result<Self> {
        Ok(Self { hash: row.secret_hash, expires_at: column::time(row.expires_at)? })
    }
}
