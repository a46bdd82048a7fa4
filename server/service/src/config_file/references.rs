//! `{env: NAME}` and `{file: PATH}`, which keep secrets and keys out of the configuration file itself.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

use jargate_jose::{MAX_KEY_FILE_BYTES, read_keys, write_keys};
use jargate_oauth::text;
use serde::Deserialize;
use serde_json::Value;

use super::{document::ConfigDocument, encoding::decode, section::Entry};

const SECRET: &str = "client_secret";
const KEYS: &str = "public_jwk";

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Reference {
    Env(String),
    File(String),
}

impl ConfigDocument {
    /// Replaces each reference by what it names, with paths relative to `directory`. This reads the machine's files
    /// and variables, so it is for the command line only.
    pub fn resolve_references(&mut self, directory: &Path) {
        self.replace_references(|field, reference| match (field, reference) {
            (KEYS, Reference::File(path)) => {
                read_keys(&read(directory, &path)?).map(|keys| write_keys(&keys)).map_err(|error| error.to_string())
            }
            (KEYS, Reference::Env(_)) => Err("Expected the keys themselves, or {file: PATH}".to_owned()),
            (_, Reference::File(path)) => decode(&read(directory, &path)?)
                .map(|secret| secret.trim_end_matches(['\r', '\n']).to_owned())
                .map_err(|_| format!("The file {} is not UTF-8 text", text::quote(&path))),
            // The library's message would show the value.
            (_, Reference::Env(name)) => (std::env::var(&name).ok().filter(|secret| !secret.is_empty()))
                .ok_or_else(|| format!("The variable {} is not set", text::quote(&name))),
        });
    }

    pub(super) fn refuse_references(&mut self) {
        let message = "Files and variables are read only by `jargate config apply`; give the value itself";
        self.replace_references(|_, _| Err(message.to_owned()));
    }

    fn replace_references(&mut self, resolve: impl Fn(&str, Reference) -> Result<String, String>) {
        for (key, entries) in &mut self.root {
            for (index, entry) in entries.as_array_mut().into_iter().flatten().enumerate() {
                for field in [SECRET, KEYS] {
                    let Some(Ok(reference)) = entry.get(field).map(Reference::deserialize) else { continue };
                    entry[field] = resolve(field, reference).map(Value::from).unwrap_or_else(|message| {
                        Entry::new(key, index, entry).add_error(&mut self.errors, field, &message);
                        Value::Null
                    });
                }
            }
        }
    }
}

/// One byte past the limit on key files is enough for either reader to refuse it.
fn read(directory: &Path, path: &str) -> Result<Vec<u8>, String> {
    let (path, mut bytes) = (directory.join(path), Vec::new());
    let unreadable = |error: io::Error| format!("Cannot read {}: {error}", path.display());
    let file = File::open(&path).map_err(unreadable)?;
    file.take(MAX_KEY_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}
