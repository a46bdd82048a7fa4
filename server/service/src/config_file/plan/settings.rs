//! The kinds that are a single object.

use jargate_oauth::{EncryptionSettings, FieldErrors, merge_patch};
use jargate_store::EventType;
use serde::{Serialize, de::DeserializeOwned};
use serde_json::json;

use super::planner::Planner;
use crate::{
    config_file::{diff::ConfigAction, section::ConfigKind},
    difference::{change_details, field_changes},
    server_keys::SigningKeySettings,
};

impl Planner<'_> {
    pub(super) fn plan_encryption(&mut self) -> EncryptionSettings {
        let before = self.snapshot.settings.encryption;
        self.plan.encryption = self.plan_settings(ConfigKind::TokenEncryption, "Token Encryption", &before, Ok);
        self.plan.encryption.unwrap_or(before)
    }

    pub(super) fn plan_signing_keys(&mut self) {
        let before = SigningKeySettings::of(&self.snapshot.settings);
        self.plan.signing =
            self.plan_settings(ConfigKind::SigningKeys, "Signing Keys", &before, SigningKeySettings::validate);
    }

    /// The new value of a single object, if it changes.
    fn plan_settings<T: Clone + Default + Serialize + DeserializeOwned>(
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
}
