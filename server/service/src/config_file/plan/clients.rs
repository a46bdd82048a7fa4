//! The clients of a file.

use jargate_oauth::Client;
use jargate_store::EventType;

use super::planner::{Planner, ids};
use crate::{
    ClientDraft,
    clients::{ClientValidator, deletion_details},
    config_file::{
        diff::ConfigAction,
        options::Progress,
        section::{ConfigKind, Entry},
    },
};

impl<'a> Planner<'a> {
    /// Returns the clients that stay although the file leaves them out.
    pub(super) async fn plan_clients(&mut self, validator: &ClientValidator<'_>) -> Vec<&'a Client> {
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
}
