//! Managing end users.

mod access;
mod audit;
mod directory;
mod fields;

pub use access::{UserDetails, WithdrawableConsent};
pub use directory::UserDirectory;
pub use fields::UserFields;
use jargate_jose::JsonObject;
use jargate_store::User;
use serde_json::Value;
use tracing::instrument;
use uuid::Uuid;

use crate::{Actor, Admin, Error, Result, Service, service::Components};

/// The most users on a page of the console.
pub const USERS_PER_PAGE: usize = 25;

/// A user to be added. An empty `email` means none.
#[derive(Clone, Copy)]
pub struct NewUser<'a> {
    pub name: &'a str,
    pub email: &'a str,
    pub password: &'a str,
}

/// A page of users.
#[derive(Clone, Debug)]
pub struct UserPage {
    pub users: Vec<User>,
    pub has_more: bool,
}

impl Service {
    /// The users, with all of their fields.
    pub fn user_directory(&self) -> UserDirectory<'_> {
        let Components { store, clock, passwords, .. } = &*self.0;
        UserDirectory { store, clock: clock.as_ref(), passwords, changes: self.changes() }
    }

    /// The users whose names or email address hold `search`. The first page is 0.
    #[instrument(level = "debug", skip_all)]
    pub async fn users(&self, _: &Actor, search: &str, page: u32) -> Result<UserPage> {
        let size = USERS_PER_PAGE as u64;
        let mut users = self.read().users(search, u64::from(page) * size, size + 1).await?;
        let has_more = users.len() > USERS_PER_PAGE;
        users.truncate(USERS_PER_PAGE);
        Ok(UserPage { users, has_more })
    }

    /// One user.
    #[instrument(level = "debug", skip_all)]
    pub async fn user(&self, actor: &Actor, id: Uuid) -> Result<UserDetails> {
        let directory = self.user_directory();
        directory.details(directory.get(actor, id).await?.user).await
    }

    /// Adds a user. Faults are reported under `name`, `email` and `password`.
    #[instrument(level = "debug", skip_all)]
    pub async fn create_user(&self, admin: Admin<'_>, new: NewUser<'_>) -> Result<User> {
        let body = object([("username", new.name), ("email", new.email), ("password", new.password)]);
        match self.user_directory().create(admin, body).await {
            Ok(stored) => Ok(stored.user),
            Err(Error::Invalid(errors)) => Err(Error::Invalid(errors.renamed(&[("username", "name")]))),
            Err(Error::Conflict(errors)) => Err(Error::Conflict(errors.renamed(&[("username", "name")]))),
            Err(error) => Err(error),
        }
    }

    /// Changes a user's email address. An empty one removes it.
    #[instrument(level = "debug", skip_all)]
    pub async fn set_user_email(&self, admin: Admin<'_>, id: Uuid, address: &str) -> Result<()> {
        self.user_directory().patch(admin, id, object([("email", address)])).await
    }

    /// Enables or disables a user. Disabling ends their sessions and grants.
    #[instrument(level = "debug", skip_all)]
    pub async fn set_user_enabled(&self, admin: Admin<'_>, id: Uuid, enabled: bool) -> Result<()> {
        self.user_directory().patch(admin, id, object([("enabled", enabled)])).await
    }

    /// Gives a user a new password, and ends the sessions and grants that the old one opened.
    #[instrument(level = "debug", skip_all)]
    pub async fn reset_user_password(&self, admin: Admin<'_>, id: Uuid, password: &str) -> Result<()> {
        self.user_directory().patch(admin, id, object([("password", password)])).await
    }

    /// Signs a user out of every browser. Their tokens stay valid.
    #[instrument(level = "debug", skip_all)]
    pub async fn end_user_sessions(&self, admin: Admin<'_>, id: Uuid) -> Result<()> {
        self.user_directory().end_sessions(admin, id).await
    }

    /// Withdraws what a user allowed a client, and revokes the tokens that came from it.
    #[instrument(level = "debug", skip_all)]
    pub async fn withdraw_consent(&self, admin: Admin<'_>, id: Uuid, client_id: &str) -> Result<()> {
        self.user_directory().withdraw_consent(admin, id, client_id).await
    }

    /// Deletes a user with their sessions, consents and grants.
    #[instrument(level = "debug", skip_all)]
    pub async fn delete_user(&self, admin: Admin<'_>, id: Uuid) -> Result<()> {
        self.user_directory().delete(admin, id).await
    }
}

fn object<const N: usize>(members: [(&str, impl Into<Value>); N]) -> JsonObject {
    members.into_iter().map(|(name, value)| (name.to_owned(), value.into())).collect()
}
