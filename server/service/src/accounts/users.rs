//! Managing end users.

use jargate_oauth::{FieldErrors, Scopes, text};
use jargate_store::{Event, EventType, User};
use jiff::Timestamp;
use serde_json::{Value, json};
use tracing::instrument;
use uuid::Uuid;

use super::MAX_NAME_LENGTH;
use crate::{
    Actor, Admin, Error, Result, Service,
    change::{Change, change_details},
    passwords,
};

/// The most users on a page.
pub const USERS_PER_PAGE: usize = 25;

const MAX_EMAIL_LENGTH: usize = 254;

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

/// A user, and what they have open.
#[derive(Clone, Debug)]
pub struct UserDetails {
    pub user: User,
    /// In how many browsers they are signed in.
    pub sessions: u64,
    pub consents: Vec<WithdrawableConsent>,
}

/// What a user has allowed a client.
#[derive(Clone, Debug)]
pub struct WithdrawableConsent {
    pub client_id: String,
    pub client_name: String,
    pub scopes: Scopes,
    pub granted_at: Timestamp,
}

fn email(text: &str) -> Result<Option<String>, String> {
    if text.trim().is_empty() {
        return Ok(None);
    }
    let email = text::name(text, MAX_EMAIL_LENGTH)?;
    let has_both_parts = email.rsplit_once('@').is_some_and(|(local, domain)| !local.is_empty() && !domain.is_empty());
    if !has_both_parts || email.contains(char::is_whitespace) {
        return Err(format!("{} is not an email address such as name@example.com", text::quote(email)));
    }
    Ok(Some(email.to_owned()))
}

fn audited(user: &User) -> Value {
    json!({ "name": user.name, "email": user.email, "enabled": user.enabled })
}

async fn commit(change: Change<'_>, kind: EventType, user: &User, details: Value) -> Result<()> {
    let event = Event { user_id: Some(user.id), ..change.event(kind, details) };
    change.commit_event(event).await
}

impl Service {
    /// The users whose name or email address holds `search`. The first page is 0.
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
    pub async fn user(&self, _: &Actor, id: Uuid) -> Result<UserDetails> {
        let user = self.read().user(id).await?.ok_or(Error::NotFound("user"))?;
        let given = self.read().consents(id).await?;
        let ids: Vec<&str> = given.iter().map(|consent| consent.client_id.as_str()).collect();
        let clients = self.read().clients_with_ids(&ids).await?;
        let consents = given.into_iter().filter_map(|jargate_store::Consent { client_id, scopes, granted_at }| {
            let client_name = clients.iter().find(|stored| stored.client.client_id == client_id)?.client.name.clone();
            Some(WithdrawableConsent { client_id, client_name, scopes, granted_at })
        });
        let consents = consents.collect();
        Ok(UserDetails { user, sessions: self.read().count_user_sessions(id, self.now()).await?, consents })
    }

    /// Adds a user. Faults are reported under `name`, `email` and `password`.
    #[instrument(level = "debug", skip_all)]
    pub async fn create_user(&self, admin: Admin<'_>, new: NewUser<'_>) -> Result<User> {
        let mut errors = FieldErrors::default();
        let name = errors.check("name", text::name(new.name, MAX_NAME_LENGTH)).unwrap_or_default().to_owned();
        let email = errors.check("email", email(new.email)).flatten();
        let password_hash = self.passwords().hash_new(new.password, errors).await?;
        let user = User { id: Uuid::new_v4(), name, email, enabled: true, password_hash, created_at: self.now() };

        let change = self.begin_change(admin).await?;
        if change.read().user_named(&user.name).await?.is_some() {
            return Err(Error::conflict("name", "There is already a user with this name"));
        }
        change.put_user(&user).await?;
        commit(
            change,
            EventType::AdminUserCreated,
            &user,
            change_details(&user.name, &Value::Null, &audited(&user), &[]),
        )
        .await?;
        Ok(user)
    }

    /// Changes a user's email address. An empty one removes it.
    #[instrument(level = "debug", skip_all)]
    pub async fn set_user_email(&self, admin: Admin<'_>, id: Uuid, address: &str) -> Result<()> {
        let email = email(address).map_err(|message| Error::invalid("email", message))?;
        update(self, admin, id, |user| User { email, ..user }).await
    }

    /// Enables or disables a user. Disabling ends their sessions and grants.
    #[instrument(level = "debug", skip_all)]
    pub async fn set_user_enabled(&self, admin: Admin<'_>, id: Uuid, enabled: bool) -> Result<()> {
        update(self, admin, id, |user| User { enabled, ..user }).await
    }

    /// Gives a user a new password, and ends the sessions and grants that the old one opened.
    #[instrument(level = "debug", skip_all)]
    pub async fn reset_user_password(&self, admin: Admin<'_>, id: Uuid, password: &str) -> Result<()> {
        let password_hash = self.passwords().hash_new(password, FieldErrors::default()).await?;
        update(self, admin, id, |user| User { password_hash, ..user }).await
    }

    /// Signs a user out of every browser. Their tokens stay valid.
    #[instrument(level = "debug", skip_all)]
    pub async fn end_user_sessions(&self, admin: Admin<'_>, id: Uuid) -> Result<()> {
        let (change, user) = begin_change(self, admin, id).await?;
        let sessions = change.read().count_user_sessions(id, self.now()).await?;
        change.end_user_sessions(id).await?;
        let details = change_details(&user.name, &json!({ "sessions": sessions }), &json!({ "sessions": 0 }), &[]);
        commit(change, EventType::AdminUserUpdated, &user, details).await
    }

    /// Withdraws what a user allowed a client, and revokes the tokens that came from it.
    #[instrument(level = "debug", skip_all)]
    pub async fn withdraw_consent(&self, admin: Admin<'_>, id: Uuid, client_id: &str) -> Result<()> {
        let (change, user) = begin_change(self, admin, id).await?;
        let consent = change.read().consent(id, client_id).await?.ok_or(Error::NotFound("consent"))?;
        change.delete_consent(id, client_id).await?;
        change.delete_grants_of_user(id, Some(client_id)).await?;
        let details = change_details(&user.name, &json!({ "consent": consent.scopes.to_string() }), &Value::Null, &[]);
        let event = change.event(EventType::AdminUserUpdated, details);
        change.commit_event(Event { user_id: Some(id), client_id: Some(consent.client_id), ..event }).await
    }

    /// Deletes a user with their sessions, consents and grants.
    #[instrument(level = "debug", skip_all)]
    pub async fn delete_user(&self, admin: Admin<'_>, id: Uuid) -> Result<()> {
        let (change, user) = begin_change(self, admin, id).await?;
        change.delete_user(id).await?;
        commit(
            change,
            EventType::AdminUserDeleted,
            &user,
            change_details(&user.name, &audited(&user), &Value::Null, &[]),
        )
        .await
    }
}

async fn begin_change<'a>(service: &'a Service, admin: Admin<'a>, id: Uuid) -> Result<(Change<'a>, User)> {
    let change = service.begin_change(admin).await?;
    let user = change.read().user(id).await?.ok_or(Error::NotFound("user"))?;
    Ok((change, user))
}

async fn update(service: &Service, admin: Admin<'_>, id: Uuid, edit: impl FnOnce(User) -> User) -> Result<()> {
    let (change, before) = begin_change(service, admin, id).await?;
    let after = edit(before.clone());
    let has_new_password = after.password_hash != before.password_hash;
    change.put_user(&after).await?;
    if has_new_password || !after.enabled {
        change.end_user_sessions(id).await?;
        change.delete_grants_of_user(id, None).await?;
        passwords::clear_failures::<User>(&change, &after.name).await?;
    }
    let details = change_details(
        &after.name,
        &audited(&before),
        &audited(&after),
        has_new_password.then_some("password").as_slice(),
    );
    commit(change, EventType::AdminUserUpdated, &after, details).await
}
