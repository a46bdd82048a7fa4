//! Managing console accounts, from the first one on.

use jargate_oauth::{FieldErrors, text};
use jargate_store::{Administrator, EventType, Role};
use jiff::SignedDuration;
use serde_json::{Value, json};
use tracing::instrument;
use uuid::Uuid;

use super::MAX_NAME_LENGTH;
use crate::{
    Actor, Admin, Caller, Edit, Error, Result, Service,
    change::{Change, change_details},
    passwords, secret,
};

const SETUP_LINK_LIFETIME: SignedDuration = SignedDuration::from_hours(24);
const ADMINISTRATOR: &str = "administrator";

fn audited(account: &Administrator) -> Value {
    json!({ "name": account.name, "role": account.role })
}

async fn insert(change: Change<'_>, account: &Administrator) -> Result<()> {
    if change.read().administrator_named(&account.name).await?.is_some() {
        return Err(Error::conflict("name", "There is already an administrator with this name"));
    }
    change.put_administrator(account).await?;
    let details = change_details(&account.name, &Value::Null, &audited(account), &[]);
    change.commit(EventType::AdminAccountCreated, details).await
}

/// Fails if `account` is the only one that can make changes.
async fn check_not_last_admin(change: &Change<'_>, account: &Administrator) -> Result<()> {
    let all = change.read().administrators().await?;
    if account.role == Role::Admin && !all.iter().any(|other| other.role == Role::Admin && other.id != account.id) {
        return Err(Error::conflict("role", "This is the last Admin; give another account the Admin role first"));
    }
    Ok(())
}

impl Service {
    /// A token for the link that creates the first administrator, unless there is one.
    #[instrument(level = "debug", skip_all)]
    pub async fn issue_setup_token(&self) -> Result<Option<String>> {
        if !self.needs_setup().await? {
            return Ok(None);
        }
        let (token, transaction) = (secret::new_secret()?, self.store().begin().await?);
        transaction.put_setup_token(secret::hash(&token), self.now() + SETUP_LINK_LIFETIME).await?;
        transaction.commit().await?;
        Ok(Some(token))
    }

    /// Whether there is no administrator yet.
    #[instrument(level = "debug", skip_all)]
    pub async fn needs_setup(&self) -> Result<bool> {
        Ok(self.read().administrators().await?.is_empty())
    }

    /// Fails with [`Error::Unauthorized`] unless `token` can create the first administrator.
    #[instrument(level = "debug", skip_all)]
    pub async fn check_setup_token(&self, token: &str) -> Result<()> {
        let is_live = self.read().has_setup_token(&secret::hash(token), self.now()).await?;
        if is_live && self.needs_setup().await? { Ok(()) } else { Err(Error::Unauthorized) }
    }

    /// Creates the first administrator and signs them in. Returns the session token.
    #[instrument(level = "debug", skip_all)]
    pub async fn complete_setup(&self, token: &str, name: &str, password: &str, caller: &Caller) -> Result<String> {
        self.check_setup_token(token).await?;
        let account = new_administrator(self, name, password, Role::Admin).await?;
        let actor = Actor { caller: caller.clone(), ..Actor::local("setup link") };
        let change = self.begin_change(Admin(&actor)).await?;
        if !change.read().administrators().await?.is_empty() {
            return Err(Error::Unauthorized);
        }
        insert(change, &account).await?;
        self.console_sign_in().start_session(&account, Value::Null, caller).await
    }

    /// All administrators, by name.
    #[instrument(level = "debug", skip_all)]
    pub async fn administrators(&self, _: &Actor) -> Result<Vec<Administrator>> {
        Ok(self.read().administrators().await?)
    }

    /// One administrator.
    #[instrument(level = "debug", skip_all)]
    pub async fn administrator(&self, _: &Actor, id: Uuid) -> Result<Administrator> {
        self.read().administrator(id).await?.ok_or(Error::NotFound(ADMINISTRATOR))
    }

    /// The administrator with this name.
    #[instrument(level = "debug", skip_all)]
    pub async fn administrator_named(&self, _: &Actor, name: &str) -> Result<Administrator> {
        self.read().administrator_named(name).await?.ok_or(Error::NotFound(ADMINISTRATOR))
    }

    /// Adds an administrator. Faults are reported under `name` and `password`.
    #[instrument(level = "debug", skip_all)]
    pub async fn create_administrator(
        &self,
        admin: Admin<'_>,
        name: &str,
        password: &str,
        role: Role,
    ) -> Result<Administrator> {
        let account = new_administrator(self, name, password, role).await?;
        insert(self.begin_change(admin).await?, &account).await?;
        Ok(account)
    }

    /// Changes a role. The last Admin keeps theirs.
    #[instrument(level = "debug", skip_all)]
    pub async fn set_administrator_role(&self, admin: Admin<'_>, id: Uuid, role: Role) -> Result<()> {
        self.edit_administrator_role(admin, id, Edit::overwrite(role)).await
    }

    /// Like [`Service::set_administrator_role`], but a conflict with another change is reported under `role`.
    #[instrument(level = "debug", skip_all)]
    pub async fn edit_administrator_role(&self, admin: Admin<'_>, id: Uuid, edit: Edit<Role>) -> Result<()> {
        let (change, before) = begin_change(self, admin, id).await?;
        let role = edit.apply(&before.role).map_err(|message| Error::conflict("role", message))?;
        if role != Role::Admin {
            check_not_last_admin(&change, &before).await?;
        }
        let after = Administrator { role, ..before.clone() };
        change.put_administrator(&after).await?;
        change
            .commit(
                EventType::AdminAccountUpdated,
                change_details(&after.name, &audited(&before), &audited(&after), &[]),
            )
            .await
    }

    /// Sets a password, lifts the account's throttling, and ends its sessions other than the caller's.
    #[instrument(level = "debug", skip_all)]
    pub async fn reset_administrator_password(&self, admin: Admin<'_>, id: Uuid, password: &str) -> Result<()> {
        let password_hash = self.passwords().hash_new(password, FieldErrors::default()).await?;
        let (change, before) = begin_change(self, admin, id).await?;
        let account = Administrator { password_hash, ..before };
        change.put_administrator(&account).await?;
        change.end_console_sessions(id, admin.0.session_hash()).await?;
        passwords::clear_failures::<Administrator>(&change, &account.name).await?;
        change
            .commit(
                EventType::AdminAccountUpdated,
                change_details(&account.name, &Value::Null, &Value::Null, &["password"]),
            )
            .await
    }

    /// Changes the caller's own password, which an Operator may do too. Faults are reported under
    /// `current_password` and `password`.
    #[instrument(level = "debug", skip_all)]
    pub async fn change_own_password(&self, actor: &Actor, current: &str, password: &str) -> Result<()> {
        let account = self.administrator(actor, actor.administrator_id().ok_or(Error::Forbidden)?).await?;
        match self.passwords().check(Some(&account), &account.name, current, &actor.caller).await {
            Ok(_) => self.reset_administrator_password(Admin(actor), account.id, password).await,
            Err(Error::Unauthorized) => Err(Error::invalid("current_password", "This is not your current password")),
            Err(error) => Err(error),
        }
    }

    /// Deletes an administrator other than the last Admin.
    #[instrument(level = "debug", skip_all)]
    pub async fn delete_administrator(&self, admin: Admin<'_>, id: Uuid) -> Result<()> {
        let (change, account) = begin_change(self, admin, id).await?;
        check_not_last_admin(&change, &account).await?;
        change.delete_administrator(id).await?;
        change
            .commit(
                EventType::AdminAccountDeleted,
                change_details(&account.name, &audited(&account), &Value::Null, &[]),
            )
            .await
    }
}

async fn begin_change<'a>(service: &'a Service, admin: Admin<'a>, id: Uuid) -> Result<(Change<'a>, Administrator)> {
    let change = service.begin_change(admin).await?;
    let account = change.read().administrator(id).await?.ok_or(Error::NotFound(ADMINISTRATOR))?;
    Ok((change, account))
}

async fn new_administrator(service: &Service, name: &str, password: &str, role: Role) -> Result<Administrator> {
    let mut errors = FieldErrors::default();
    let name = errors.check("name", text::name(name, MAX_NAME_LENGTH)).unwrap_or_default().to_owned();
    let password_hash = service.passwords().hash_new(password, errors).await?;
    Ok(Administrator { id: Uuid::new_v4(), name, role, password_hash, created_at: service.now() })
}
