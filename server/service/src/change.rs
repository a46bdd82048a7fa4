//! An administrative change: one transaction, which cannot be committed without its event.

use std::ops::Deref;

use jargate_store::{Event, EventRow, EventType, Settings, Store, Transaction};
use serde_json::Value;

pub(crate) use crate::difference::change_details;
use crate::{
    Admin, Result, Service, configuration_cache::ConfigurationCache, event_log::EventLog, service::Components,
    vault::Vault,
};

/// What an area needs to begin a [`Change`].
#[derive(Clone, Copy)]
pub(crate) struct Changes<'a> {
    store: &'a Store,
    vault: &'a Vault,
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
        let Components { store, vault, event_log, configuration, .. } = &*self.0;
        Changes { store, vault, event_log, configuration }
    }

    pub(crate) async fn begin_change<'a>(&'a self, admin: Admin<'a>) -> Result<Change<'a>> {
        self.changes().begin(admin).await
    }
}

impl<'a> Changes<'a> {
    pub(crate) async fn begin(self, admin: Admin<'a>) -> Result<Change<'a>> {
        let transaction = self.store.begin().await?;
        let settings = transaction.next_revision().await?;
        // So that nothing new is protected with a key that has been rotated out.
        self.vault.check_current(&settings)?;
        Ok(Change { changes: self, admin, transaction, settings })
    }
}

impl Change<'_> {
    /// An event that names whoever makes the change.
    pub(crate) fn event(&self, kind: EventType, details: Value) -> Event {
        self.admin.event(self.changes.event_log, kind, details)
    }

    /// Stores the settings. A later write in the same change starts from them.
    pub(crate) async fn update_settings(&mut self, update: impl FnOnce(&mut Settings)) -> Result<()> {
        update(&mut self.settings);
        Ok(self.transaction.put_settings(&self.settings).await?)
    }

    pub(crate) async fn commit_event(self, event: Event) -> Result<()> {
        self.commit_events(&[event.into()]).await
    }

    pub(crate) async fn commit_events(self, events: &[EventRow]) -> Result<()> {
        self.transaction.append_events(events).await?;
        self.transaction.commit().await?;
        self.changes.configuration.invalidate().await;
        Ok(())
    }

    pub(crate) async fn commit(self, kind: EventType, details: Value) -> Result<()> {
        let event = self.event(kind, details);
        self.commit_event(event).await
    }
}

impl Admin<'_> {
    /// An event that names this administrator.
    pub(crate) fn event(self, log: &EventLog, kind: EventType, details: Value) -> Event {
        let Self(actor) = self;
        Event { event_agent_user: Some(actor.name.clone()), details, ..log.new_event(kind, &actor.caller) }
    }
}

impl Deref for Change<'_> {
    type Target = Transaction;

    fn deref(&self) -> &Transaction {
        &self.transaction
    }
}
