//! Comparing a configuration file with the server. Nothing is written here, so that no lock is held for it.

use std::collections::BTreeSet;

use jargate_oauth::{Client, EncryptionSettings, FieldErrors, Scope, merge_patch};
use jargate_store::{Event, EventRow, EventType};
use serde::Serialize;
use serde_json::{Value, json};

use super::{
    diff::{ConfigAction, ConfigChange, ConfigDiff},
    document::ConfigDocument,
    options::{ApplyOptions, Progress},
    section::{ConfigKind, Entry, check_keys},
    snapshot::Snapshot,
};
use crate::{
    Admin, ClientDraft, Service,
    clients::{ClientValidator, PreparedClient, deletion_details},
    difference::{FieldChange, change_details, field_changes},
    scopes,
    server_keys::{SigningKeySettings, check_encryption},
};

/// What has to be written for the server to match a file.
#[derive(Default)]
pub(super) struct Plan {
    pub(super) diff: ConfigDiff,
    pub(super) encryption: Option<EncryptionSettings>,
    pub(super) signing: Option<SigningKeySettings>,
    pub(super) scopes: Vec<Scope>,
    pub(super) deleted_scopes: Vec<String>,
    pub(super) clients: Vec<PreparedClient>,
    pub(super) deleted_clients: Vec<String>,
    pub(super) events: Vec<EventRow>,
}

pub(super) struct Planner<'a> {
    pub(super) service: &'a Service,
    pub(super) admin: Admin<'a>,
    pub(super) document: &'a ConfigDocument,
    pub(super) snapshot: &'a Snapshot,
    pub(super) options: ApplyOptions<'a>,
    pub(super) errors: FieldErrors,
    pub(super) plan: Plan,
}

impl<'a> Planner<'a> {
    /// Each kind is validated against the others as they will be, so the order in the file does not matter.
    pub(super) async fn plan(mut self) -> Result<Plan, FieldErrors> {
        check_keys(&self.document.root, &mut self.errors);
        let encryption = self.plan_encryption();
        self.plan_signing_keys();
        let scopes = self.plan_scopes();
        let validator = ClientValidator {
            service: self.service,
            scopes: &scopes,
            provider_ids: &self.snapshot.provider_ids,
            encryption,
        };
        let untouched = self.plan_clients(&validator).await;
        self.check_untouched(&untouched, encryption);
        self.plan.diff.revision = self.snapshot.settings.revision;
        self.errors.or(self.plan)
    }

    fn plan_encryption(&mut self) -> EncryptionSettings {
        let before = self.snapshot.settings.encryption;
        self.plan.encryption = self.plan_settings(ConfigKind::TokenEncryption, "Token Encryption", &before, Ok);
        self.plan.encryption.unwrap_or(before)
    }

    fn plan_signing_keys(&mut self) {
        let before = SigningKeySettings::of(&self.snapshot.settings);
        self.plan.signing =
            self.plan_settings(ConfigKind::SigningKeys, "Signing Keys", &before, SigningKeySettings::validate);
    }

    /// The new value of a single object, if it changes.
    fn plan_settings<T: Clone + Default + Serialize + serde::de::DeserializeOwned>(
        &mut self,
        kind: ConfigKind,
        name: &str,
        before: &T,
        validate: impl Fn(T) -> Result<T, FieldErrors>,
    ) -> Option<T> {
        let entry = self.entries(kind)?.pop()?;
        let after = entry.read(&mut self.errors, |fields| validate(merge_patch(&T::default(), fields)?))?;
        let (old, new) = (json!(before), json!(after));
        self.add_change(kind, kind.key(), ConfigAction::Update, field_changes(&old, &new, &[])).then(|| {
            self.add_event(EventType::AdminSettingsUpdated, None, change_details(name, &old, &new, &[]));
            after
        })
    }

    /// Returns the scopes as they will be.
    fn plan_scopes(&mut self) -> Vec<Scope> {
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

    /// Returns the clients that stay although the file leaves them out.
    async fn plan_clients(&mut self, validator: &ClientValidator<'_>) -> Vec<&'a Client> {
        let stored = self.snapshot.clients.values().map(|stored| &stored.client);
        let Some(entries) = self.entries(ConfigKind::WebClient) else { return stored.collect() };
        for (done, entry) in (1..).zip(&entries) {
            self.plan_client(entry, validator);
            (self.options.progress)(Progress::Validating { done, total: entries.len() });
            tokio::task::yield_now().await;
        }
        let listed = ids(&entries);
        let left_out = stored.filter(|client| !listed.contains(client.client_id.as_str()));
        if !self.options.prune {
            return left_out.collect();
        }
        for client in left_out {
            self.add_change(ConfigKind::WebClient, &client.client_id, ConfigAction::Delete, Vec::new());
            self.add_event(EventType::AdminClientDeleted, Some(&client.client_id), deletion_details(client));
            self.plan.deleted_clients.push(client.client_id.clone());
        }
        Vec::new()
    }

    fn plan_client(&mut self, entry: &Entry<'_>, validator: &ClientValidator<'_>) -> Option<()> {
        let draft = entry.read(&mut self.errors, ClientDraft::from_json)?;
        let before = entry.id.and_then(|id| self.snapshot.clients.get(id));
        let prepared = entry.check(&mut self.errors, validator.prepare(&draft, before))?;
        let action = if before.is_some() { ConfigAction::Update } else { ConfigAction::Create };
        let client_id = &prepared.client.client_id;
        if self.add_change(ConfigKind::WebClient, client_id, action, prepared.field_changes(before)) {
            let (kind, details) = prepared.event(before);
            self.add_event(kind, Some(client_id), details);
            self.plan.clients.push(prepared);
        }
        Some(())
    }

    /// Nothing may be taken away that a client outside the file needs.
    fn check_untouched(&mut self, clients: &[&Client], encryption: EncryptionSettings) {
        let ids = |wanted: &dyn Fn(&Client) -> bool| -> Vec<&str> {
            clients.iter().filter(|client| wanted(client)).map(|client| client.client_id.as_str()).collect()
        };
        if let Err(errors) = check_encryption(encryption, &ids(&|client| client.jar_require_encryption)) {
            let key = ConfigKind::TokenEncryption.key();
            errors.iter().for_each(|(field, message)| self.errors.add(&format!("{key}.{field}"), message));
        }
        for id in &self.plan.deleted_scopes {
            let in_use = scopes::check_unused(&ids(&|client| client.scopes().any(|own| own == id)));
            self.errors.check(&format!("{}.{id}", ConfigKind::Scope.key()), in_use);
        }
    }

    fn entries(&mut self, kind: ConfigKind) -> Option<Vec<Entry<'a>>> {
        kind.entries(&self.document.root, &mut self.errors)
    }

    /// Returns whether it is a change: an update of no field is none.
    fn add_change(&mut self, kind: ConfigKind, id: &str, action: ConfigAction, mut fields: Vec<FieldChange>) -> bool {
        fields.retain(|change| Some(change.field()) != kind.id_field());
        let is_change = action != ConfigAction::Update || !fields.is_empty();
        if is_change {
            self.plan.diff.changes.push(ConfigChange { kind, id: id.to_owned(), action, fields });
        } else {
            self.plan.diff.unchanged += 1;
        }
        is_change
    }

    fn add_event(&mut self, kind: EventType, client_id: Option<&str>, details: Value) {
        let event = self.admin.event(self.service.event_log(), kind, details);
        self.plan.events.push(Event { client_id: client_id.map(str::to_owned), ..event }.into());
    }
}

fn ids<'a>(entries: &[Entry<'a>]) -> BTreeSet<&'a str> {
    entries.iter().filter_map(|entry| entry.id).collect()
}
