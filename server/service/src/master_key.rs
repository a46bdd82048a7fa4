//! Rotating the master key.

use std::{fs::File, path::Path};

use jargate_store::EventType;
use serde_json::Value;
use tracing::instrument;

use crate::{
    Admin, Service, StartError,
    change::change_details,
    vault::{MasterKey, Vault},
};

impl Service {
    /// Makes the key in `file` the master key, in one transaction. The file is made first if it is missing.
    ///
    /// A process that has the old key, this one included, keeps serving and can change no setting.
    #[instrument(level = "debug", skip_all)]
    pub async fn rotate_master_key(&self, admin: Admin<'_>, file: &Path) -> Result<(), StartError> {
        let next = Vault::new(&MasterKey::open(file, true)?, &[])?;
        let retired = self.vault().wrap_for(&next)?.ok_or_else(|| StartError::UsedMasterKey(file.to_owned()))?;
        // Another program may have only just written it. A read-only mount can refuse this, and has no need of it.
        if file.is_file() {
            let _ = File::open(file).and_then(|file| file.sync_all());
        }

        let mut change = self.begin_change(admin).await?;
        change.put_retired_data_keys(retired).await?;
        change.update_settings(|settings| next.check().clone_into(&mut settings.master_key_check)).await?;
        let details = change_details("Encryption at rest", &Value::Null, &Value::Null, &["master_key"]);
        Ok(change.commit(EventType::AdminSettingsUpdated, details).await?)
    }
}
