//! Managing scopes.

use jargate_jose::JsonObject;
use jargate_oauth::{FieldErrors, Scope, merge_patch, text};
use jargate_store::{EventType, Flag, Queries};
use serde_json::{Value, json};
use tracing::instrument;

use crate::{
    Actor, Admin, Edit, Error, Result, Service,
    change::{Change, change_details},
    first_start::built_in_scopes,
};

const CLIENTS_NAMED: usize = 5;

async fn find(queries: Queries<'_>, scope_id: &str) -> Result<Scope> {
    queries.scopes().await?.into_iter().find(|scope| scope.scope_id == scope_id).ok_or(Error::NotFound("scope"))
}

async fn save(change: Change<'_>, before: &Scope, after: Scope) -> Result<()> {
    let after = after.validate()?;
    if after.scope_id != before.scope_id {
        return Err(Error::invalid("scope_id", "A scope's id cannot be changed"));
    }
    change.put_scope(&after).await?;
    let details = change_details(&after.scope_id, &json!(before), &json!(after), &[]);
    change.commit(EventType::AdminScopeUpdated, details).await
}

impl Service {
    /// All scopes, by id.
    #[instrument(level = "debug", skip_all)]
    pub async fn scopes(&self, _: &Actor) -> Result<Vec<Scope>> {
        Ok(self.read().scopes().await?)
    }

    /// One scope.
    #[instrument(level = "debug", skip_all)]
    pub async fn scope(&self, _: &Actor, scope_id: &str) -> Result<Scope> {
        find(self.read(), scope_id).await
    }

    /// Adds a scope, and returns it as stored.
    #[instrument(level = "debug", skip_all)]
    pub async fn create_scope(&self, admin: Admin<'_>, scope: Scope) -> Result<Scope> {
        let scope = scope.validate()?;
        let change = self.begin_change(admin).await?;
        if change.read().scopes().await?.iter().any(|other| other.scope_id == scope.scope_id) {
            return Err(Error::conflict("scope_id", "There is already a scope with this id"));
        }
        change.put_scope(&scope).await?;
        change
            .commit(EventType::AdminScopeCreated, change_details(&scope.scope_id, &Value::Null, &json!(scope), &[]))
            .await?;
        Ok(scope)
    }

    /// Applies a JSON merge patch. An empty or `null` description is removed.
    #[instrument(level = "debug", skip_all)]
    pub async fn patch_scope(&self, admin: Admin<'_>, scope_id: &str, patch: JsonObject) -> Result<()> {
        let change = self.begin_change(admin).await?;
        let before = find(change.read(), scope_id).await?;
        save(change, &before, merge_patch(&before, patch)?).await
    }

    /// Edits descriptions, by language tag. A conflict is reported under `descriptions.TAG`, and nothing is saved.
    #[instrument(level = "debug", skip_all)]
    pub async fn edit_scope_descriptions(
        &self,
        admin: Admin<'_>,
        scope_id: &str,
        edits: &[(String, Edit<String>)],
    ) -> Result<()> {
        let change = self.begin_change(admin).await?;
        let before = find(change.read(), scope_id).await?;
        let (mut after, mut conflicts) = (before.clone(), FieldErrors::default());
        for (tag, edit) in edits {
            let stored = before.descriptions.get(tag).cloned().unwrap_or_default();
            let merged = conflicts.check(&format!("descriptions.{tag}"), edit.merge(&stored));
            after.descriptions.extend(merged.map(|description| (tag.clone(), description)));
        }
        save(change, &before, conflicts.or(after).map_err(Error::Conflict)?).await
    }

    /// Whether the scope `groups` was added by an administrator before there was a built-in one. It then releases no
    /// claim, and can be deleted.
    #[instrument(level = "debug", skip_all)]
    pub async fn has_custom_groups_scope(&self, _: &Actor) -> Result<bool> {
        Ok(self.read().flag(Flag::CustomGroupsScope).await?)
    }

    /// Lets a [custom](Service::has_custom_groups_scope) scope `groups` release users' groups from now on.
    #[instrument(level = "debug", skip_all)]
    pub async fn make_groups_scope_built_in(&self, admin: Admin<'_>) -> Result<()> {
        let change = self.begin_change(admin).await?;
        if !change.read().flag(Flag::CustomGroupsScope).await? {
            return Ok(());
        }
        change.set_flag(Flag::CustomGroupsScope, false).await?;
        let details = change_details(Scope::GROUPS, &json!({ "built_in": false }), &json!({ "built_in": true }), &[]);
        change.commit(EventType::AdminScopeUpdated, details).await
    }

    /// Deletes a scope that is not built in and that no client has. The built-in `groups` replaces a custom one.
    #[instrument(level = "debug", skip_all)]
    pub async fn delete_scope(&self, admin: Admin<'_>, scope_id: &str) -> Result<()> {
        let change = self.begin_change(admin).await?;
        let scope = find(change.read(), scope_id).await?;
        let is_custom_groups = scope_id == Scope::GROUPS && change.read().flag(Flag::CustomGroupsScope).await?;
        if scope.is_built_in() && !is_custom_groups {
            return Err(Error::conflict("scope_id", "This scope is built in and cannot be deleted"));
        }
        let clients = change.read().clients_with_scope(scope_id, CLIENTS_NAMED as u64).await?;
        check_unused(&clients).map_err(|message| Error::conflict("scope_id", message))?;
        change.delete_scope(scope_id).await?;
        if let Some(built_in) = built_in_scopes().iter().find(|built_in| built_in.scope_id == scope_id) {
            change.put_scope(built_in).await?;
            change.set_flag(Flag::CustomGroupsScope, false).await?;
        }
        change.commit(EventType::AdminScopeDeleted, change_details(scope_id, &json!(scope), &Value::Null, &[])).await
    }
}

/// A scope can be deleted only if there are no `clients` that have it.
pub(crate) fn check_unused(clients: &[impl std::fmt::Display]) -> Result<(), String> {
    if clients.is_empty() {
        return Ok(());
    }
    let named = text::list(clients.iter().take(CLIENTS_NAMED));
    Err(format!("Remove the scope from the clients that have it first, such as {named}"))
}
