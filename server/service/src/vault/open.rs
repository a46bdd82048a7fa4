//! Opening the vault of a database.

use std::path::Path;

use jargate_store::Store;

use super::{MasterKey, Vault};
use crate::StartError;

impl Vault {
    /// Reads the master key and checks that it is the database's. For a new database, a missing one is made.
    pub(crate) async fn open(store: &Store, file: &Path) -> Result<Self, StartError> {
        let settings = store.read().settings().await?;
        let master = MasterKey::open(file, settings.is_none())?;
        if settings.is_some_and(|settings| settings.master_key_check != master.check()) {
            return Err(StartError::WrongMasterKey(file.to_owned()));
        }
        // Read after the check, so that a rotation in between fails the start instead of hiding a generation.
        Ok(Self::new(&master, &store.read().retired_data_keys().await?)?)
    }
}
