//! The scopes of a file.

use jargate_oauth::{Scope, merge_patch};
use jargate_store::EventType;
use serde_json::{Value, json};

use super::planner::{Planner, ids};
use crate::{
    config_file::{diff::ConfigAction, section::ConfigKind},
    difference::{change_details, field_changes},
};

impl Planner<'_> {
    /// Returns the scopes as they will be.
    pub(super) fn plan_scopes(&mut self) -> Vec<Scope> {
        let stored = &self.snapshot.scopes;
        let Some(entries) = self.entries(ConfigKind::Scope) else { return stored.clone() };
        let mut all = Vec::new();
        for entry in &entries {
            let scope = entry.read(&mut self.errors, |fields| merge_patch(&Scope::default(), fields)?.validate());
            let Some(scope) = scope else { continue };
            let before = stored.iter().find(|stored| stored.scope_id == scope.scope_id);
            let (action, kind) = match before {
                Some(_) => (ConfigAction::Update, EventType::AdminScopeUpdated),
                None => (ConfigAction::Create, EventType::AdminScopeCreated),
            };
            let (old, new) = (json!(before), json!(scope));
            if self.add_change(ConfigKind::Scope, &scope.scope_id, action, field_changes(&old, &new, &[])) {
                self.add_event(kind, None, change_details(&scope.scope_id, &old, &new, &[]));
                self.plan.scopes.push(scope.clone());
            }
            all.push(scope);
        }
        let listed = ids(&entries);
        for scope in stored.iter().filter(|scope| !listed.contains(scope.scope_id.as_str())) {
            if self.options.prune && !scope.is_built_in() {
                self.add_change(ConfigKind::Scope, &scope.scope_id, ConfigAction::Delete, Vec::new());
                let details = change_details(&scope.scope_id, &json!(scope), &Value::Null, &[]);
                self.add_event(EventType::AdminScopeDeleted, None, details);
                self.plan.deleted_scopes.push(scope.scope_id.clone());
            } else {
                all.push(scope.clone());
            }
        }
        all
    }
}
