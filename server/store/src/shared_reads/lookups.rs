//! The lookups that protocol requests make.

use sea_orm::{ColumnTrait, ConnectionTrait, DbErr, EntityTrait, JoinType, QueryFilter, QuerySelect};
use uuid::Uuid;

use super::{Lookup, Queue};
use crate::entities::{api_clients, consents, grants, tokens, user_sessions, users};

pub(crate) type SessionAndUser = (user_sessions::Model, Option<users::Model>);
/// By the hash of the grant's code.
pub(crate) type GrantAndUser = (grants::Model, Option<users::Model>);
pub(crate) type TokenAndGrant = (tokens::Model, Option<grants::Model>);

#[derive(Default)]
pub(crate) struct SharedReads {
    sessions: Queue<SessionAndUser>,
    codes: Queue<GrantAndUser>,
    tokens: Queue<TokenAndGrant>,
    consents: Queue<consents::Model>,
    users: Queue<users::Model>,
    api_clients: Queue<api_clients::Model>,
}

impl Lookup for SessionAndUser {
    type Key = String;

    fn queue(reads: &SharedReads) -> &Queue<Self> {
        &reads.sessions
    }

    async fn query(db: &impl ConnectionTrait, keys: Vec<Self::Key>) -> Result<Vec<Self>, DbErr> {
        use user_sessions::{Column, Entity};
        let to_user = Entity::belongs_to(users::Entity).from(Column::AccountId).to(users::Column::Id);
        let found = Entity::find().filter(Column::TokenHash.is_in(keys)).join(JoinType::LeftJoin, to_user.into());
        found.select_also(users::Entity).all(db).await
    }

    fn has_key(&self, hash: &Self::Key) -> bool {
        self.0.token_hash == *hash
    }
}

impl Lookup for GrantAndUser {
    type Key = String;

    fn queue(reads: &SharedReads) -> &Queue<Self> {
        &reads.codes
    }

    async fn query(db: &impl ConnectionTrait, keys: Vec<Self::Key>) -> Result<Vec<Self>, DbErr> {
        use grants::{Column, Entity};
        let to_user = Entity::belongs_to(users::Entity).from(Column::UserId).to(users::Column::Id);
        let found = Entity::find().filter(Column::CodeHash.is_in(keys)).join(JoinType::LeftJoin, to_user.into());
        found.select_also(users::Entity).all(db).await
    }

    fn has_key(&self, hash: &Self::Key) -> bool {
        self.0.code_hash.as_ref() == Some(hash)
    }
}

impl Lookup for TokenAndGrant {
    type Key = String;

    fn queue(reads: &SharedReads) -> &Queue<Self> {
        &reads.tokens
    }

    async fn query(db: &impl ConnectionTrait, keys: Vec<Self::Key>) -> Result<Vec<Self>, DbErr> {
        use tokens::{Column, Entity};
        let to_grant = Entity::belongs_to(grants::Entity).from(Column::GrantId).to(grants::Column::Id);
        let found = Entity::find().filter(Column::TokenHash.is_in(keys)).join(JoinType::LeftJoin, to_grant.into());
        found.select_also(grants::Entity).all(db).await
    }

    fn has_key(&self, hash: &Self::Key) -> bool {
        self.0.token_hash == *hash
    }
}

impl Lookup for consents::Model {
    type Key = (Uuid, String);

    fn queue(reads: &SharedReads) -> &Queue<Self> {
        &reads.consents
    }

    async fn query(db: &impl ConnectionTrait, keys: Vec<Self::Key>) -> Result<Vec<Self>, DbErr> {
        use consents::{Column, Entity};
        let (users, clients): (Vec<_>, Vec<_>) = keys.into_iter().unzip();
        Entity::find().filter(Column::UserId.is_in(users)).filter(Column::ClientId.is_in(clients)).all(db).await
    }

    fn has_key(&self, (user_id, client_id): &Self::Key) -> bool {
        self.user_id == *user_id && self.client_id == *client_id
    }
}

impl Lookup for users::Model {
    type Key = Uuid;

    fn queue(reads: &SharedReads) -> &Queue<Self> {
        &reads.users
    }

    async fn query(db: &impl ConnectionTrait, keys: Vec<Self::Key>) -> Result<Vec<Self>, DbErr> {
        users::Entity::find().filter(users::Column::Id.is_in(keys)).all(db).await
    }

    fn has_key(&self, id: &Self::Key) -> bool {
        self.id == *id
    }
}

impl Lookup for api_clients::Model {
    type Key = String;

    fn queue(reads: &SharedReads) -> &Queue<Self> {
        &reads.api_clients
    }

    async fn query(db: &impl ConnectionTrait, keys: Vec<Self::Key>) -> Result<Vec<Self>, DbErr> {
        api_clients::Entity::find().filter(api_clients::Column::ClientId.is_in(keys)).all(db).await
    }

    fn has_key(&self, id: &Self::Key) -> bool {
        self.client_id == *id
    }
}
