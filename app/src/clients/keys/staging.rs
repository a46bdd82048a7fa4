//! The keys of a form that is not saved yet. They travel in hidden fields, so the server keeps nothing.

use jargate_jose::{KeyError, PublicKey, read_keys, write_keys};

/// The keys in the hidden fields. They came from the browser, so they are read like any upload.
pub fn restore(staged: &[String]) -> Result<Vec<PublicKey>, KeyError> {
    Ok(staged.iter().map(|key| read_keys(key.as_bytes())).collect::<Result<Vec<_>, _>>()?.concat())
}

/// `keys` with those in `file`. Reading them back as one set drops repeats and applies the limits.
pub fn add(keys: &[PublicKey], file: &[u8]) -> Result<Vec<PublicKey>, KeyError> {
    read_keys(write_keys(&[keys, &read_keys(file)?].concat()).as_bytes())
}
