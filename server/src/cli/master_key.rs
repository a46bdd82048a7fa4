//! `jargate master-key`.

use std::path::{Path, PathBuf};

use clap::Subcommand;
use jargate_service::StartError;

use super::{
    output::{Result, print_line},
    settings::Settings,
};

#[derive(Subcommand)]
pub(super) enum MasterKeyCommand {
    /// Make the key in NEW_FILE the master key, also while serving; a missing file is made
    Rotate { new_file: PathBuf },
}

impl MasterKeyCommand {
    pub(super) async fn run(self, settings: &Settings) -> Result {
        let Self::Rotate { new_file } = self;
        settings.database().require_data().await?;
        let rotate =
            settings.with_service(async |service, admin| Ok(service.rotate_master_key(admin, &new_file).await?));
        let outcome = match rotate.await {
            Ok(()) => "is now",
            // A run that was interrupted may have committed, and repeating it is the way to find out.
            Err(error) if is_wrong_key(&*error) && is_master_key(settings, &new_file).await => "is already",
            Err(error) => return Err(error),
        };
        print_line(format!(
            "the master key {outcome} the one in {0}\n\
             restart every server with --master-key-file {0}; until then, a running one can change no setting\n\
             keep the old key for as long as you keep backups from before the rotation",
            new_file.display()
        ))
    }
}

fn is_wrong_key(error: &(dyn std::error::Error + 'static)) -> bool {
    matches!(error.downcast_ref(), Some(StartError::WrongMasterKey(_)))
}

async fn is_master_key(settings: &Settings, file: &Path) -> bool {
    settings.with_master_key_file(file).with_service(async |_, _| Ok(())).await.is_ok()
}
