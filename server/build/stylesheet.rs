//! Joins a stylesheet with the files that it imports, so that a page needs one request.

use std::{fs, path::Path};

use crate::Result;

/// Replaces each line `@import "NAME";` by that file, and drops indentation and empty lines.
pub(crate) fn bundle(path: &Path) -> Result<Vec<u8>> {
    let source = fs::read_to_string(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let mut bundled = Vec::new();
    for line in source.lines().map(str::trim).filter(|line| !line.is_empty()) {
        match line.strip_prefix("@import \"").and_then(|rest| rest.strip_suffix("\";")) {
            Some(import) => bundled.extend(bundle(&path.with_file_name(import))?),
            None => bundled.extend(line.bytes().chain([b'\n'])),
        }
    }
    Ok(bundled)
}
