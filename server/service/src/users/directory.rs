//! Finding, adding and changing users.

use jargate_jose::JsonObject;
use jargate_oauth::{FieldErrors, text};
use jargate_store::{EventType, Profile, Store, StoredUser, User, UserFilter};
use serde_json::{Value, json};
use tracing::instrument;
use uuid::Uuid;

use super::{
    audit::{audited, commit},
    fields::UserFields,
};
use crate::{
    Actor, Admin, Clock, Edit, Error, Result,
    change::{Change, Changes, change_details},
    passwords::{self, Passwords},
};

/// The users. Errors are reported under the names of [`UserFields`], and `password`.
pub struct UserDirectory<'a> {
    pub(super) store: &'a Store,
    pub(super) clock: &'a dyn Clock,
    pub(super) passwords: &'a Passwords,
    pub(super) changes: Changes<'a>,
}

/// A patch whose password has been hashed, which is too slow for a transaction.
struct Patch {
    fields: JsonObject,
    password_hash: Option<String>,
    errors: FieldErrors,
}

impl UserDirectory<'_> {
    /// A run of the users that match, by username.
    #[instrument(level = "debug", skip_all)]
    pub async fn find(&self, _: &Actor, filter: UserFilter<'_>, offset: u64, limit: u64) -> Result<Vec<StoredUser>> {
        Ok(self.store.read().find_users(filter, offset, limit).await?)
    }

    /// One user.
    #[instrument(level = "debug", skip_all)]
    pub async fn get(&self, _: &Actor, id: Uuid) -> Result<StoredUser> {
        self.store.read().stored_user(id).await?.ok_or(Error::NotFound("user"))
    }

    /// Adds a local user from their fields and `password`.
    #[instrument(level = "debug", skip_all)]
    pub async fn create(&self, admin: Admin<'_>, mut body: JsonObject) -> Result<StoredUser> {
        body.entry("password").or_insert_with(|| "".into());
        let (fields, password_hash) = self.hash_password(body).await?.apply(&UserFields::default())?;
        let user = User {
            id: Uuid::new_v4(),
            name: String::new(),
            email: None,
            enabled: true,
            password_hash: password_hash.unwrap_or_default(),
            created_at: self.clock.now(),
        };
        let stored = fields.applied_to(StoredUser { user, profile: Profile::default(), external: None });

        let change = self.changes.begin(admin).await?;
        check_name_is_free(&change, &stored.user).await?;
        change.put_stored_user(&stored).await?;
        let details = change_details(&stored.user.name, &Value::Null, &audited(&stored), &[]);
        commit(change, EventType::AdminUserCreated, &stored.user, details).await.map(|()| stored)
    }

    /// Applies a JSON merge patch. A new `password`, like disabling, ends the user's sessions and grants.
    #[instrument(level = "debug", skip_all)]
    pub async fn patch(&self, admin: Admin<'_>, id: Uuid, patch: JsonObject) -> Result<()> {
        let patch = self.hash_password(patch).await?;
        let (change, before) = self.begin_change(admin, id).await?;
        save(change, before, patch).await
    }

    /// Saves the fields in which `edited` differs from `seen`, which a form was made from. A field that someone else
    /// has changed as well is a conflict.
    #[instrument(level = "debug", skip_all)]
    pub async fn edit(&self, admin: Admin<'_>, id: Uuid, seen: &UserFields, edited: &UserFields) -> Result<()> {
        let (change, before) = self.begin_change(admin, id).await?;
        let (own, seen, stored) = (seen.changes_to(edited), json!(seen), json!(UserFields::from(&before)));
        let mut conflicts = FieldErrors::default();
        for (field, new) in &own {
            let edit = Edit { seen: Some(as_text(&seen[field])), new: as_text(new) };
            conflicts.check(field, edit.apply(&as_text(&stored[field])));
        }
        conflicts.or(()).map_err(Error::Conflict)?;
        save(change, before, Patch { fields: own, password_hash: None, errors: FieldErrors::default() }).await
    }

    pub(super) async fn begin_change<'a>(&'a self, admin: Admin<'a>, id: Uuid) -> Result<(Change<'a>, StoredUser)> {
        let change = self.changes.begin(admin).await?;
        // A sign-in through a provider changes a user too, and is no administrative change.
        let user = change.lock_user(id).await?.ok_or(Error::NotFound("user"))?;
        Ok((change, user))
    }

    async fn hash_password(&self, mut fields: JsonObject) -> Result<Patch> {
        let hashed = match fields.remove("password") {
            None => Ok(None),
            Some(Value::String(password)) => self.passwords.hash_new(&password, FieldErrors::default()).await.map(Some),
            Some(_) => Err(Error::invalid("password", "Expected a string")),
        };
        match hashed {
            Ok(password_hash) => Ok(Patch { fields, password_hash, errors: FieldErrors::default() }),
            Err(Error::Invalid(errors)) => Ok(Patch { fields, password_hash: None, errors }),
            Err(error) => Err(error),
        }
    }
}

impl Patch {
    fn apply(mut self, current: &UserFields) -> Result<(UserFields, Option<String>), FieldErrors> {
        match current.patched(self.fields) {
            Ok(fields) => self.errors.or((fields, self.password_hash)),
            Err(errors) => {
                self.errors.merge(errors);
                Err(self.errors)
            }
        }
    }
}

fn as_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => text::list(items.iter().map(as_text)),
        other => other.to_string(),
    }
}

async fn check_name_is_free(change: &Change<'_>, user: &User) -> Result<()> {
    match change.read().user_named(&user.name).await? {
        Some(other) if other.id != user.id => {
            Err(Error::conflict("username", "There is already a user with this name"))
        }
        _ => Ok(()),
    }
}

async fn save(change: Change<'_>, before: StoredUser, patch: Patch) -> Result<()> {
    let (fields, password_hash) = patch.apply(&(&before).into())?;
    let mut after = fields.applied_to(before.clone());
    let secrets = password_hash.is_some().then_some("password");
    if let Some(password_hash) = password_hash {
        if after.external.is_some() {
            return Err(Error::invalid(
                "password",
                "This user signs in at an identity provider, and has no password here",
            ));
        }
        after.user.password_hash = password_hash;
    }
    if after.user.name != before.user.name {
        check_name_is_free(&change, &after.user).await?;
    }
    change.put_stored_user(&after).await?;
    if secrets.is_some() || !after.user.enabled {
        end_access(&change, &after).await?;
    }
    let details = change_details(&after.user.name, &audited(&before), &audited(&after), secrets.as_slice());
    commit(change, EventType::AdminUserUpdated, &after.user, details).await
}

async fn end_access(change: &Change<'_>, StoredUser { user, external, .. }: &StoredUser) -> Result<()> {
    change.end_user_sessions(user.id).await?;
    change.delete_grants_of_user(user.id, None).await?;
    // Failures are counted by name, and a local user may have the same one.
    if external.is_none() {
        passwords::clear_failures::<User>(change, &user.name).await?;
    }
    Ok(())
}
