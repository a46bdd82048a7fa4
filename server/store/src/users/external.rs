//! The users of outside providers.

use jiff::Timestamp;
use sea_orm::{ColumnTrait, EntityTrait, IntoActiveModel, QueryFilter, QuerySelect, Select, sea_query::OnConflict};
use uuid::Uuid;

use super::{
    row::unique_name,
    user::{ExternalId, Profile, StoredUser, User},
};
use crate::{
    Queries, StoreError, Transaction, column,
    entities::users::{Column, Entity, Model},
    error::Result,
};

/// A user as their provider describes them at a sign-in.
#[derive(Clone, Debug)]
pub struct ExternalUser {
    pub id: ExternalId,
    pub username: String,
    pub email: Option<String>,
    pub profile: Profile,
}

fn by_subject(issuer: &str, subject: &str) -> Select<Entity> {
    Entity::find().filter(Column::Issuer.eq(issuer)).filter(Column::Subject.eq(subject))
}

impl Queries<'_> {
    /// The user whom `issuer` knows as `subject`.
    pub async fn external_user(&self, issuer: &str, subject: &str) -> Result<Option<StoredUser>> {
        column::one(by_subject(issuer, subject).one(&self.db).await?)
    }
}

impl Transaction {
    /// Adds a provider's user, or refreshes the one with this issuer and subject, who keeps their id and stays enabled
    /// or disabled.
    pub async fn sync_external_user(&self, external: ExternalUser, now: Timestamp) -> Result<StoredUser> {
        let ExternalUser { id, username, email, profile } = external;
        let known = self.lock_or_add(&id, now).await?;
        self.free_name(&username, &id.provider_id, known.id).await?;
        let stored = StoredUser { user: User { name: username, email, ..known }, profile, external: Some(id) };
        self.put_stored_user(&stored).await?;
        Ok(stored)
    }

    /// A new user starts with their id for a name, so that only the subject can clash, in a race with themselves.
    async fn lock_or_add(&self, external: &ExternalId, created_at: Timestamp) -> Result<User> {
        let id = Uuid::new_v4();
        let user =
            User { id, name: id.to_string(), email: None, enabled: true, password_hash: String::new(), created_at };
        let row = Model::try_from(&StoredUser { user, profile: Profile::default(), external: Some(external.clone()) })?;
        let unless_known = OnConflict::columns([Column::Issuer, Column::Subject]).do_nothing().to_owned();
        Entity::insert(row.into_active_model()).on_conflict(unless_known).exec_without_returning(&self.db).await?;
        let row = by_subject(&external.issuer, &external.subject).lock_exclusive().one(&self.db).await?;
        let row = row.ok_or_else(|| StoreError::corrupt("a user was deleted while they signed in"))?;
        Ok(StoredUser::try_from(row)?.user)
    }

    /// A provider can give a name to someone else. Whoever had it is called `name (id)` until they next sign in.
    async fn free_name(&self, name: &str, provider_id: &str, new_owner: Uuid) -> Result<()> {
        let named = Entity::find().filter(Column::FoldedName.eq(unique_name(name, provider_id)));
        let row = named.filter(Column::Id.ne(new_owner)).lock_exclusive().one(&self.db).await?;
        let Some(mut former) = column::one::<_, StoredUser>(row)? else { return Ok(()) };
        former.user.name = format!("{} ({})", former.user.name, former.user.id);
        self.put_stored_user(&former).await
    }
}
