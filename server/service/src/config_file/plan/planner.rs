//! The plan, and what every kind adds to it.

use std::collections::BTreeSet;

use jargate_oauth::{EncryptionSettings, FieldErrors, Scope};
use jargate_store::{Event, EventRow, EventType};
use serde_json::Value;

use crate::{
    Admin, Service,
    clients::PreparedClient,
    config_file::{
        diff::{ConfigAction, ConfigChange, ConfigDiff},
        document::ConfigDocument,
        options::ApplyOptions,
        section::{ConfigKind, Entry},
        snapshot::Snapshot,
    },
    difference::FieldChange,
    providers::PreparedProvider,
    server_keys::SigningKeySettings,
};

/// What has to be written for the server to match a file.
#[derive(Default)]
pub(crate) struct Plan {
    pub(crate) diff: ConfigDiff,
    pub(crate) encryption: Option<EncryptionSettings>,
    pub(crate) signing: Option<SigningKeySettings>,
    pub(crate) scopes: Vec<Scope>,
    pub(crate) deleted_scopes: Vec<String>,
    pub(crate) providers: Vec<PreparedProvider>,
    pub(crate) deleted_providers: Vec<String>,
    pub(crate) clients: Vec<PreparedClient>,
    pub(crate) deleted_clients: Vec<String>,
    pub(crate) events: Vec<EventRow>,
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
    pub(super) fn entries(&mut self, kind: ConfigKind) -> Option<Vec<Entry<'a>>> {
        kind.entries(&self.document.root, &mut self.errors)
    }

    /// Returns whether it is a change: an update of no field is none.
    pub(super) fn add_change(
        &mut self,
        kind: ConfigKind,
        id: &str,
        action: ConfigAction,
        mut fields: Vec<FieldChange>,
    ) -> bool {
        fields.retain(|change| Some(change.field()) != kind.id_field());
        let is_change = action != ConfigAction::Update || !fields.is_empty();
        if is_change {
            self.plan.diff.changes.push(ConfigChange { kind, id: id.to_owned(), action, fields });
        } else {
            self.plan.diff.unchanged += 1;
        }
        is_change
    }

    pub(super) fn add_event(&mut self, kind: EventType, client_id: Option<&str>, details: Value) {
        let event = self.admin.event(self.service.event_log(), kind, details);
        self.plan.events.push(Event { client_id: client_id.map(str::to_owned), ..event }.into());
    }
}

pub(super) fn ids<'a>(entries: &[Entry<'a>]) -> BTreeSet<&'a str> {
    entries.iter().filter_map(|entry| entry.id).collect()
}
