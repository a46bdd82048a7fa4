//! `jargate backup` and `jargate restore`.

use std::{
    fs::File,
    io::{self, BufReader, BufWriter},
    path::Path,
};

use tempfile::NamedTempFile;

use super::{
    output::{Result, print_line},
    settings::Settings,
};

/// The file appears whole or not at all, for its owner alone, and never in place of another.
pub(super) async fn backup(settings: &Settings, path: &Path) -> Result {
    let unwritable = |error: io::Error| format!("cannot write {}: {error}", path.display());
    if path.exists() {
        return Err(format!("{} exists; a backup replaces no file", path.display()).into());
    }
    let directory = std::path::absolute(path).map_err(unwritable)?.parent().map(Path::to_owned).unwrap_or_default();
    let mut out = BufWriter::new(NamedTempFile::new_in(directory).map_err(unwritable)?);

    let rows = settings.database().backup(&mut out).await?;

    let file = out.into_inner().map_err(|error| unwritable(error.into_error()))?;
    file.as_file().sync_all().map_err(unwritable)?;
    file.persist_noclobber(path).map_err(|lost| unwritable(lost.error))?;
    print_line(format!("wrote {rows} rows to {}; keep the master key too, as it is not in the backup", path.display()))
}

pub(super) async fn restore(settings: &Settings, path: &Path) -> Result {
    let file = File::open(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    settings.create_database_file()?;
    let database = settings.database();
    let rows = database.restore(BufReader::new(file)).await?;
    print_line(format!(
        "restored {rows} rows into {}; serve them with the master key that was in use at the time of the backup",
        database.location()?
    ))
}
