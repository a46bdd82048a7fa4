//! Managing scopes.

use jargate_jose::JsonObject;
use jargate_oauth::{Scope, merge_patch, text};
use jargate_store::{EventType, Queries};
use serde_json::{Value, json};

use crate::{Actor, Admin, Error, Result, Service, change::describe};

const CLIENTS_NAMED: u64 = 5;

pub(crate) fn built_in() -> [Scope; 3] {
    [
        (Scope::OPENID, "Know who you are", "Weten wie u bent"),
        (Scope::PROFILE, "See your name", "Uw naam zien"),
        (Scope::EMAIL, "See your email address", "Uw e-mailadres zien"),
    ]
    .map(|(id, english, dutch)| Scope {
        scope_id: id.to_owned(),
        descriptions: [("en", english), ("nl", dutch)].map(|(tag, text)| (tag.to_owned(), text.to_owned())).into(),
    })
}

async fn find(queries: Queries<'_>, scope_id: &str) -> Result<Scope> {
    queries.scopes().await?.into_iter().find(|scope| scope.scope_id == scope_id).ok_or(Error::NotFound("scope"))
}

impl Service {
    /// All scopes, by id.
    pub async fn scopes(&self, _: &Actor) -> Result<Vec<Scope>> {
        Ok(self.read().scopes().await?)
    }

    /// One scope.
    pub async fn scope(&self, _: &Actor, scope_id: &str) -> Result<Scope> {
        find(self.read(), scope_id).await
    }

    /// Adds a scope, and returns it as stored.
    pub async fn create_scope(&self, admin: Admin<'_>, scope: Scope) -> Result<Scope> {
        let scope = scope.validate()?;
        let change = self.begin_change(admin).await?;
        if change.read().scopes().await?.iter().any(|other| other.scope_id == scope.scope_id) {
            return Err(Error::conflict("scope_id", "There is already a scope with this id"));
        }
        change.put_scope(&scope).await?;
        change
            .commit(EventType::AdminScopeCreated, describe(&scope.scope_id, &Value::Null, &json!(scope), &[]))
            .await?;
        Ok(scope)
    }

    /// Applies a JSON merge patch. An empty or `null` description is removed.
    pub async fn patch_scope(&self, admin: Admin<'_>, scope_id: &str, patch: JsonObject) -> Result<()> {
        let change = self.begin_change(admin).await?;
        let before = find(change.read(), scope_id).await?;
        let after = merge_patch(&before, patch)?.validate()?;
        if after.scope_id != before.scope_id {
            return Err(Error::invalid("scope_id", "A scope's id cannot be changed"));
        }
        change.put_scope(&after).await?;
        change.commit(EventType::AdminScopeUpdated, describe(scope_id, &json!(before), &json!(after), &[])).await
    }

    /// Deletes a scope that is not built in and that no client has.
    pub async fn delete_scope(&self, admin: Admin<'_>, scope_id: &str) -> Result<()> {
        let change = self.begin_change(admin).await?;
        let scope = find(change.read(), scope_id).await?;
        if scope.is_built_in() {
            return Err(Error::conflict("scope_id", "This scope is part of OpenID Connect and cannot be deleted"));
        }
        let clients = change.read().clients_with_scope(scope_id, CLIENTS_NAMED).await?;
        if !clients.is_empty() {
            let message =
                format!("Remove the scope from the clients that have it first, such as {}", text::list(clients));
            return Err(Error::conflict("scope_id", message));
        }
        change.delete_scope(scope_id).await?;
        change.commit(EventType::AdminScopeDeleted, describe(scope_id, &json!(scope), &Value::Null, &[])).await
    }
}
