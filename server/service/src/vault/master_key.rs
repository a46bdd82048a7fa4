//! The master key and its file.

use std::{
    fs,
    io::{self, Write},
    path::Path,
};

use aws_lc_rs::hmac::{self, HMAC_SHA256};
use base64::{
    Engine,
    prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD},
};
use zeroize::Zeroizing;

use crate::{StartError, secret};

const MASTER_KEY_BYTES: usize = 32;

/// It is used only to derive other keys, none of which leads back to it.
pub(crate) struct MasterKey(hmac::Key);

impl MasterKey {
    /// Reads the file. A missing one is made, unless the database already depends on one.
    pub(crate) fn open(path: &Path, may_create: bool) -> Result<Self, StartError> {
        let file_error = |cause| StartError::MasterKeyFile { path: path.to_owned(), cause };
        if !path.try_exists().map_err(file_error)? {
            if !may_create {
                return Err(StartError::MissingMasterKey(path.to_owned()));
            }
            create(path, &Zeroizing::new(secret::random()?)).map_err(file_error)?;
        }
        let text = Zeroizing::new(fs::read(path).map_err(file_error)?);
        match BASE64_STANDARD.decode(text.trim_ascii()).map(Zeroizing::new) {
            Ok(bytes) if bytes.len() == MASTER_KEY_BYTES => Ok(Self::new(&bytes)),
            _ => Err(StartError::MalformedMasterKey(path.to_owned())),
        }
    }

    pub(super) fn new(bytes: &[u8]) -> Self {
        Self(hmac::Key::new(HMAC_SHA256, bytes))
    }

    /// The master key is uniformly random, so HMAC alone is a sound derivation (RFC 5869 section 3.3).
    pub(super) fn derive(&self, purpose: &str) -> hmac::Tag {
        hmac::sign(&self.0, purpose.as_bytes())
    }

    /// A value that identifies the key and tells nothing about it.
    pub(super) fn check(&self) -> String {
        BASE64_URL_SAFE_NO_PAD.encode(self.derive("check"))
    }
}

/// Writes the file whole or not at all, for its owner alone. Of processes that start together, the first wins.
fn create(path: &Path, key: &[u8; MASTER_KEY_BYTES]) -> io::Result<()> {
    let directory = path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file = tempfile::NamedTempFile::new_in(directory)?;
    writeln!(file, "{}", *Zeroizing::new(BASE64_STANDARD.encode(key)))?;
    file.as_file().sync_all()?;
    match file.persist_noclobber(path) {
        Err(lost) if lost.error.kind() != io::ErrorKind::AlreadyExists => Err(lost.error),
        _ if cfg!(unix) => fs::File::open(directory)?.sync_all(),
        _ => Ok(()),
    }
}
