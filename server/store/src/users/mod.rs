//! End users: local ones, and those of outside providers.

mod external;
mod row;
mod search;
mod user;

use std::collections::{BTreeMap, BTreeSet};

pub use external::ExternalUser;
use jargate_oauth::text::unicode;
use sea_orm::{ColumnTrait, EntityTrait, QueryFilter, QuerySelect};
pub use search::UserFilter;
pub use user::{ExternalId, LOCAL_PROVIDER, Profile, StoredUser, User};
use uuid::Uuid;

use crate::{
    Queries, Transaction, column,
    entities::{
        user_groups,
        users::{Column, Entity, Model},
    },
    error::Result,
};

impl Queries<'_> {
    /// The user with this id.
    pub async fn user(&self, id: Uuid) -> Result<Option<User>> {
        Ok(self.stored_user(id).await?.map(|stored| stored.user))
    }

    /// The user with this id, with their profile.
    pub async fn stored_user(&self, id: Uuid) -> Result<Option<StoredUser>> {
        column::one(self.look_up::<Model>(id).await?)
    }

    /// The local user with this name, in any letter case and Unicode form.
    pub async fn user_named(&self, name: &str) -> Result<Option<User>> {
        let local = Entity::find().filter(Column::IdentityProviderId.eq(LOCAL_PROVIDER));
        for form in unicode::forms(&row::unique_name(name, LOCAL_PROVIDER)) {
            if let Some(row) = local.clone().filter(Column::FoldedName.eq(form)).one(&self.db).await? {
                return Ok(Some(StoredUser::try_from(row)?.user));
            }
        }
        Ok(None)
    }
}

impl Transaction {
    /// Adds a local user, or replaces the user with their id, whose profile and provider stay.
    pub async fn put_user(&self, user: &User) -> Result<()> {
        let (profile, external) =
            self.lock_user(user.id).await?.map(|it| (it.profile, it.external)).unwrap_or_default();
        self.put_stored_user(&StoredUser { user: user.clone(), profile, external }).await
    }

    /// Adds a user, or replaces the one with their id.
    pub async fn put_stored_user(&self, stored: &StoredUser) -> Result<()> {
        let user_id = stored.user.id;
        self.put(Entity, Model::try_from(stored)?).await?;
        user_groups::Entity::delete_many().filter(user_groups::Column::UserId.eq(user_id)).exec(&self.db).await?;
        let groups =
            stored.profile.groups.iter().map(|name| user_groups::Model { user_id, name: column::without_nul(name) });
        let insert = user_groups::Entity::insert_many(groups.map(user_groups::ActiveModel::from));
        insert.on_conflict_do_nothing().exec_without_returning(&self.db).await?;
        Ok(())
    }

    /// The user with this id. Nobody else can change them until the commit.
    pub async fn lock_user(&self, id: Uuid) -> Result<Option<StoredUser>> {
        column::one(Entity::find_by_id(id).lock_exclusive().one(&self.db).await?)
    }

    /// Whether the user is still enabled and has the same password. If so, that stays true until the commit.
    pub async fn hold_user(&self, user: &User) -> Result<bool> {
        self.hold_users(&[user]).await
    }

    /// [`Transaction::hold_user`] for all of them.
    pub(crate) async fn hold_users(&self, users: &[&User]) -> Result<bool> {
        if users.is_empty() {
            return Ok(true);
        }
        let ids: BTreeSet<Uuid> = users.iter().map(|user| user.id).collect();
        let rows = Entity::find().filter(Column::Id.is_in(ids)).lock_shared().all(&self.db).await?;
        let rows: BTreeMap<Uuid, Model> = rows.into_iter().map(|row| (row.id, row)).collect();
        let holds =
            |user: &&User| rows.get(&user.id).is_some_and(|row| row.enabled && row.password_hash == user.password_hash);
        Ok(users.iter().all(holds))
    }

    /// Deletes a user with their sessions, consents and grants.
    pub async fn delete_user(&self, id: Uuid) -> Result<()> {
        Entity::delete_by_id(id).exec(&self.db).await?;
        Ok(())
    }
}
