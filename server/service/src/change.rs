//! An administrative change: one transaction, which cannot be committed without its event.

use std::ops::Deref;

use jargate_store::{Event, EventType, Settings, Store, Transaction};
use serde_json::{Map, Value, json};

use crate::{Admin, Result, Service, configuration::ConfigurationCache, event_log::EventLog, service::Components};

/// What an area needs to begin a [`Change`].
#[derive(Clone, Copy)]
pub(crate) struct Changes<'a> {
    store: &'a Store,
    event_log: &'a EventLog,
    configuration: &'a ConfigurationCache,
}

/// Changes are made one after the other, so what one reads stays true until it commits.
pub(crate) struct Change<'a> {
    changes: Changes<'a>,
    admin: Admin<'a>,
    transaction: Transaction,
    /// The settings, with this change's revision.
    pub(crate) settings: Settings,
}

impl Service {
    pub(crate) fn changes(&self) -> Changes<'_> {
        let Components { store, event_log, configuration, .. } = &*self.0;
        Changes { store, event_log, configuration }
    }

    pub(crate) async fn begin_change<'a>(&'a self, admin: Admin<'a>) -> Result<Change<'a>> {
        self.changes().begin(admin).await
    }
}

impl<'a> Changes<'a> {
    pub(crate) async fn begin(self, admin: Admin<'a>) -> Result<Change<'a>> {
        let transaction = self.store.begin().await?;
        let settings = transaction.next_revision().await?;
        Ok(Change { changes: self, admin, transaction, settings })
    }
}

impl Change<'_> {
    /// An event that names whoever makes the change.
    pub(crate) fn event(&self, kind: EventType, details: Value) -> Event {
        let Admin(actor) = self.admin;
        Event {
            event_agent_user: Some(actor.name.clone()),
            details,
            ..self.changes.event_log.new_event(kind, &actor.caller)
        }
    }

    pub(crate) async fn commit(self, kind: EventType, details: Value) -> Result<()> {
        let event = self.event(kind, details);
        self.commit_event(event).await
    }

    pub(crate) async fn commit_event(self, event: Event) -> Result<()> {
        self.transaction.append_events(&[event.into()]).await?;
        self.transaction.commit().await?;
        self.changes.configuration.invalidate().await;
        Ok(())
    }
}

impl Deref for Change<'_> {
    type Target = Transaction;

    fn deref(&self) -> &Transaction {
        &self.transaction
    }
}

/// The `details` of an event about the thing called `name`: `{"name", "changes": {FIELD: {"before", "after"}}}`.
/// `before` or `after` is `null` for a thing that was created or deleted. Of `secrets`, only the fact of the change
/// is told, as `{"secret": true}`.
pub(crate) fn change_details(name: &str, before: &Value, after: &Value, secrets: &[&str]) -> Value {
    let mut changes = Map::new();
    compare("", before, after, &mut changes);
    changes.extend(secrets.iter().map(|field| ((*field).to_owned(), json!({ "secret": true }))));
    json!({ "name": name, "changes": changes })
}

fn compare(path: &str, before: &Value, after: &Value, changes: &mut Map<String, Value>) {
    if before.is_object() || after.is_object() {
        for (field, _) in [after, before].into_iter().filter_map(Value::as_object).flatten() {
            let path = if path.is_empty() { field.clone() } else { format!("{path}.{field}") };
            compare(&path, &before[field], &after[field], changes);
        }
    } else if before != after {
        changes.insert(path.to_owned(), json!({ "before": before, "after": after }));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_changed_is_described() {
        let before = json!({"same": 1, "gone": 2, "nested": {"field": [1]}});
        let after = json!({"same": 1, "nested": {"field": [2]}});
        let changes = json!({
            "nested.field": {"before": [1], "after": [2]},
            "gone": {"before": 2, "after": null},
            "password": {"secret": true},
        });
        assert_eq!(change_details("A", &before, &after, &["password"]), json!({"name": "A", "changes": changes}));
    }
}
