//! The identity providers of a file.

use jargate_store::EventType;

use super::planner::{Planner, ids};
use crate::{
    Error, ProviderDraft, Result,
    config_file::{diff::ConfigAction, section::ConfigKind},
    providers::deletion_details,
};

impl Planner<'_> {
    /// Returns the ids that there will be. An entry with an error counts, so that its clients are not blamed for it.
    pub(super) fn plan_providers(&mut self) -> Result<Vec<String>> {
        let stored = &self.snapshot.providers;
        let Some(entries) = self.entries(ConfigKind::Idp) else {
            return Ok(stored.iter().map(|it| it.settings.id.clone()).collect());
        };
        for entry in &entries {
            let Some(draft) = entry.read(&mut self.errors, ProviderDraft::from_json) else { continue };
            let before = stored.iter().find(|it| entry.id == Some(&it.settings.id));
            let prepared = match self.service.identity_providers().prepare(&draft, before) {
                Err(Error::Invalid(errors)) => Err(errors),
                other => Ok(other?),
            };
            let Some(prepared) = entry.check(&mut self.errors, prepared) else { continue };
            let action = if before.is_some() { ConfigAction::Update } else { ConfigAction::Create };
            if self.add_change(ConfigKind::Idp, &prepared.provider.id, action, prepared.field_changes(before)) {
                let (kind, details) = prepared.event(before);
                self.add_event(kind, None, details);
                self.plan.providers.push(prepared);
            }
        }
        let mut all = ids(&entries);
        for provider in stored.iter().map(|it| &it.settings) {
            if self.options.prune && !all.contains(provider.id.as_str()) {
                self.add_change(ConfigKind::Idp, &provider.id, ConfigAction::Delete, Vec::new());
                self.add_event(EventType::AdminIdentityProviderDeleted, None, deletion_details(provider));
                self.plan.deleted_providers.push(provider.id.clone());
            } else {
                all.insert(&provider.id);
            }
        }
        Ok(all.into_iter().map(str::to_owned).collect())
    }
}
